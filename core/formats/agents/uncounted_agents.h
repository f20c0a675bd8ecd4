// Some agents log no exact counts, and an estimate never enters the book.
#pragma once

#include <string_view>

namespace meterbook {

/// Why a log that starts with this text cannot be counted. Empty unless it is such an agent's.
[[nodiscard]] std::string_view whyUncounted(std::string_view start);

} // namespace meterbook
