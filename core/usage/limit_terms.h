// What all who handle readings of limits agree on.
#pragma once

#include "core/usage/agent_notes.h"

namespace meterbook {

inline constexpr std::int64_t onePercent = 100; ///< In hundredths.
inline constexpr std::int64_t wholeLimit = 100 * onePercent;
inline constexpr std::int64_t fiveHoursInMinutes = 300;
inline constexpr std::int64_t weekInMinutes = 10'080;

/// A window's stated reset drifts, and a message rounds it. An unstated one is Instant().
[[nodiscard]] constexpr bool isSameReset(Instant left, Instant right) {
    return std::chrono::abs(left - right) <= std::chrono::minutes(5);
}

/// Of two readings of one limit.
[[nodiscard]] inline bool repeatsReading(const LimitReading& left, const LimitReading& right) {
    return left.usedHundredths == right.usedHundredths && isSameReset(left.resetsAt, right.resetsAt) &&
           left.plan == right.plan;
}

} // namespace meterbook
