#include "app/cli/colours.h"

#include "app/cli/invocation.h"

namespace meterbook::cli {
namespace {

struct ColouredStreams {
    bool out = false;
    bool err = false;
};

ColouredStreams& colouredStreams() {
    thread_local ColouredStreams streams;
    return streams;
}

} // namespace

Colours::Colours(const Surroundings& surroundings) {
    const bool isWanted = surroundings.environment.value("NO_COLOR").isEmpty() &&
                          surroundings.environment.value("TERM", "dumb") != "dumb";
    colouredStreams() = {isWanted && surroundings.isOutputATerminal, isWanted && surroundings.showsProgress};
}

Colours::~Colours() {
    colouredStreams() = {};
}

std::string inked(Ink ink, const std::string& text) {
    constexpr std::array codes = {"\033[1m", "\033[2m", "\033[33m", "\033[1;31m"};
    const bool isColoured = ink <= Ink::Rule ? colouredStreams().out : colouredStreams().err;
    return isColoured ? codes.at(static_cast<std::size_t>(ink)) + text + "\033[0m" : text;
}

} // namespace meterbook::cli
