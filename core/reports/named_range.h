// Days as people name them: "last week", "7d" and "yesterday".
#pragma once

#include "core/reports/filter.h"

namespace meterbook {

/// The window's settings store the numbers: add only at the end.
enum class NamedRange : std::uint8_t {
    Today,
    Last7Days,
    Last30Days,
    Last90Days,
    ThisMonth,
    LastMonth,
    AllTime,
    Yesterday,
    ThisWeek,
    LastWeek,
    ThisQuarter,
    LastQuarter
};

enum class CalendarUnit : std::uint8_t { Day, Week, Month, Quarter, Year };

struct NamedRangeSpec {
    NamedRange range;
    std::string_view name; ///< As it is typed.
    const char* title;
    CalendarUnit unit;
    int count; ///< How many of the unit it spans. 0 for no bounds.
    int back;  ///< By how many of the unit it ends before the present one.
};

/// In the order of a menu.
// clang-format off
inline constexpr std::array namedRanges = std::to_array<NamedRangeSpec>({
    {NamedRange::Today,       "today",        translatable("Today"),        CalendarUnit::Day,      1, 0},
    {NamedRange::Yesterday,   "yesterday",    translatable("Yesterday"),    CalendarUnit::Day,      1, 1},
    {NamedRange::ThisWeek,    "this-week",    translatable("This week"),    CalendarUnit::Week,     1, 0},
    {NamedRange::LastWeek,    "last-week",    translatable("Last week"),    CalendarUnit::Week,     1, 1},
    {NamedRange::ThisMonth,   "this-month",   translatable("This month"),   CalendarUnit::Month,    1, 0},
    {NamedRange::LastMonth,   "last-month",   translatable("Last month"),   CalendarUnit::Month,    1, 1},
    {NamedRange::ThisQuarter, "this-quarter", translatable("This quarter"), CalendarUnit::Quarter,  1, 0},
    {NamedRange::LastQuarter, "last-quarter", translatable("Last quarter"), CalendarUnit::Quarter,  1, 1},
    {NamedRange::Last7Days,   "last-7-days",  translatable("Last 7 days"),  CalendarUnit::Day,      7, 0},
    {NamedRange::Last30Days,  "last-30-days", translatable("Last 30 days"), CalendarUnit::Day,     30, 0},
    {NamedRange::Last90Days,  "last-90-days", translatable("Last 90 days"), CalendarUnit::Day,     90, 0},
    {NamedRange::AllTime,     "all-time",     translatable("All time"),     CalendarUnit::Day,      0, 0},
});
// clang-format on

[[nodiscard]] const NamedRangeSpec& specOf(NamedRange range);
/// "last-week", also with a space or capitals.
[[nodiscard]] Result<NamedRange> rangeNamed(std::string_view name);
/// One that has not ended yet stops at today. A week starts on Monday.
[[nodiscard]] Filter daysOf(NamedRange range, QDate today);

/// The whole week, month or other unit that holds the day.
[[nodiscard]] DaySpan calendarUnitAround(QDate day, CalendarUnit unit);

/// The days that "the last …" means: "7d", "2 weeks" or "3m" end with today, and a bare "week", "month",
/// "quarter" or "year" is the calendar's last whole one.
[[nodiscard]] Result<Filter> parseLast(std::string_view text, QDate today);

/// The text with its date in place of a leading "today", "yesterday" or "tomorrow", which a time may follow.
[[nodiscard]] std::string withDayAsDate(std::string_view text, QDate today);

} // namespace meterbook
