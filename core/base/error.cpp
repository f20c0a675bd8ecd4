#include "core/base/error.h"

namespace meterbook {

std::string Error::text() const {
    const std::string cause = message + (flag.empty() ? "" : " See " + flag + ".");
    if (file.empty()) {
        return line > 0 ? "line " + std::to_string(line) + ": " + cause : cause;
    }
    return file + (line > 0 ? ":" + std::to_string(line) : std::string()) + ": " + cause;
}

} // namespace meterbook
