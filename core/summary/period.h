// The period of a summary: its days to their end, which may lie ahead, and what people call them.
#pragma once

#include "core/reports/named_range.h"

namespace meterbook {

struct SummaryPeriod {
    DaySpan days;
    std::optional<CalendarUnit> unit; ///< If they are one whole week, month, quarter or year.
};

/// Days that run from the start of a month, quarter, week or year up to today stand for all of that. Where
/// several fit, as in October, `meant` says which.
[[nodiscard]] SummaryPeriod summaryPeriod(DaySpan days, QDate today, std::optional<CalendarUnit> meant = {});

/// This month, or in its first days, when there is little to tell, the last.
[[nodiscard]] NamedRange usualSummaryRange(QDate today);

/// "March 2026", "Q1 2026", "Week of Mar 2, 2026", or else its days.
[[nodiscard]] std::string periodTitle(const SummaryPeriod& period);
/// "Mar 2 – Mar 8, 2026".
[[nodiscard]] std::string daySpanText(DaySpan days);

} // namespace meterbook
