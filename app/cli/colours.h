// Colour in a terminal, and when to use it.
#pragma once

#include <QtGlobal>

#include <string>

namespace meterbook::cli {

enum class Ink : std::uint8_t { Heading, Rule, Warning, Error };

struct Surroundings;

/// While one lives, this thread's text for a terminal is coloured, unless NO_COLOR is set or the terminal is
/// dumb.
class Colours {
public:
    explicit Colours(const Surroundings& surroundings);
    ~Colours();
    Q_DISABLE_COPY(Colours)
};

/// Headings and rules are for stdout, and the rest for stderr.
[[nodiscard]] std::string inked(Ink ink, const std::string& text);

} // namespace meterbook::cli
