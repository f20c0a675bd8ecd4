// Codex's logs with readings of its limits. Each line ends in a newline.
#pragma once

#include <string>

namespace meterbook::test {

/// Thursday 16 April 2026 at 00:00 UTC, so that the week starts on the 9th.
inline constexpr long long weeksReset = 1'776'297'600;

/// A request on gpt-5, at $1.25 for a million tokens of input, with these `rate_limits`.
[[nodiscard]] std::string codexTurn(const std::string& time, long long input, const std::string& limits);
[[nodiscard]] std::string weekAt(int percent, long long resetsAt = weeksReset);

} // namespace meterbook::test
