#include "core/summary/period.h"

#include "core/text/local_forms.h"

namespace meterbook {

SummaryPeriod summaryPeriod(DaySpan days, QDate today, std::optional<CalendarUnit> meant) {
    for (const CalendarUnit unit :
         {CalendarUnit::Month, CalendarUnit::Quarter, CalendarUnit::Week, CalendarUnit::Year}) {
        const DaySpan whole = calendarUnitAround(days.first, unit);
        const bool isSoFar = days.last == today && today < whole.last && meant.value_or(unit) == unit;
        if (whole.first == days.first && (whole.last == days.last || isSoFar)) {
            return {whole, unit};
        }
    }
    return {.days = days};
}

NamedRange usualSummaryRange(QDate today) {
    constexpr int firstDays = 3;
    return today.day() <= firstDays ? NamedRange::LastMonth : NamedRange::ThisMonth;
}

std::string periodTitle(const SummaryPeriod& period) {
    const QDate first = period.days.first;
    switch (period.unit.value_or(CalendarUnit::Day)) {
    case CalendarUnit::Week:
        return phrase("Week of %1", dateText(first, DateForm::DayAndYear));
    case CalendarUnit::Month:
        return monthTitle(Month::of(first));
    case CalendarUnit::Quarter:
        return phrase("Q%1 %2", std::to_string((first.month() + 2) / 3), std::to_string(first.year()));
    case CalendarUnit::Year:
        return std::to_string(first.year());
    case CalendarUnit::Day:
        break;
    }
    return daySpanText(period.days);
}

std::string daySpanText(DaySpan days) {
    const QString last = dateText(days.last, DateForm::DayAndYear);
    const DateForm ofFirst = days.first.year() == days.last.year() ? DateForm::Day : DateForm::DayAndYear;
    return (days.first == days.last ? last : dateText(days.first, ofFirst) + " – " + last).toStdString();
}

} // namespace meterbook
