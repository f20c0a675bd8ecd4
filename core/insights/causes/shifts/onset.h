// The hour at which a shift began, from the calls of the days around its first.
#pragma once

#include "core/insights/causes/shifts/shift.h"

namespace meterbook::causes {

inline constexpr int hoursInDay = 24;

/// A level that rose from nothing is taken to have been this many times smaller.
inline constexpr double largestRatio = 50;

struct Onset {
    int day = 0;  ///< Counted from the first of the hours given.
    int hour = 0; ///< 0 unless the calls tell it to within a few hours.
};

/// `hours` has whole days, and expects what they would have seen with no shift.
[[nodiscard]] Onset likeliestOnset(const Series& hours, const Shift& shift);

} // namespace meterbook::causes
