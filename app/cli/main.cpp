#include "app/cli/command_line.h"
#include "core/pricing/catalogue.h"

#include <unistd.h>

#include <future>
#include <iostream>

int main(int argc, char** argv) {
    // Nearly every command needs the cards, and another core can parse them while this one opens the book.
    const auto parsing = std::async(std::launch::async, [] { return meterbook::builtInCards().size(); });
    const meterbook::cli::Surroundings surroundings{.in = &std::cin,
                                                    .out = &std::cout,
                                                    .err = &std::cerr,
                                                    .environment = QProcessEnvironment::systemEnvironment(),
                                                    .now = meterbook::currentInstant(),
                                                    .showsProgress = isatty(STDERR_FILENO) == 1,
                                                    .isInputATerminal = isatty(STDIN_FILENO) == 1,
                                                    .isOutputATerminal = isatty(STDOUT_FILENO) == 1};
    return static_cast<int>(meterbook::cli::runCommandLine({argv + 1, argv + argc}, surroundings));
}
