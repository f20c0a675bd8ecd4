// Reading a book into a trace, as finely as its size allows, and finding its causes.
#pragma once

#include "core/insights/causes/diagnosis.h"

namespace meterbook {

/// How many requests may be read one by one. Beyond that the sums by day stand in.
enum class Effort : std::uint8_t {
    Glance, ///< For a page that asks at each refresh.
    Full
};

/// The filter must have both of its days.
[[nodiscard]] Diagnosis diagnose(Book& book, const Filter& filter, const Zone& zone, Instant now,
                                 Effort effort);

/// The filter with the days that it lacks: the book's first and last.
[[nodiscard]] Filter withBothDays(Book& book, Filter filter, const Zone& zone, Instant now);

/// The runaway calls of the filter's days, dearest first.
[[nodiscard]] std::vector<Cause> findRunawayCalls(Book& book, const Filter& filter, const Zone& zone,
                                                  Instant now, Effort effort = Effort::Full);

} // namespace meterbook
