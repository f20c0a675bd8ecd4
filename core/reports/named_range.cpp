#include "core/reports/named_range.h"

#include "core/reports/dimension.h"
#include "core/text/spelling.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

QDate unitsBefore(QDate day, CalendarUnit unit, int count) {
    switch (unit) {
    case CalendarUnit::Day:
        return day.addDays(-count);
    case CalendarUnit::Week:
        return day.addDays(qint64{-7} * count);
    case CalendarUnit::Month:
        return day.addMonths(-count);
    case CalendarUnit::Quarter:
        return day.addMonths(-3 * count);
    case CalendarUnit::Year:
        break;
    }
    return day.addYears(-count);
}

QDate startOfUnit(QDate day, CalendarUnit unit) {
    switch (unit) {
    case CalendarUnit::Day:
        return day;
    case CalendarUnit::Week:
        return firstDayOf(TimeUnit::Week, day);
    case CalendarUnit::Month:
        return firstDayOf(TimeUnit::Month, day);
    case CalendarUnit::Quarter:
        return {day.year(), day.month() - ((day.month() - 1) % 3), 1};
    case CalendarUnit::Year:
        break;
    }
    return {day.year(), 1, 1};
}

Filter calendarDays(CalendarUnit unit, int count, int back, QDate today) {
    const QDate present = startOfUnit(today, unit);
    return {.from = unitsBefore(present, unit, back + count - 1),
            .to = std::min(today, unitsBefore(present, unit, back - 1).addDays(-1))};
}

std::optional<CalendarUnit> calendarUnitNamed(const QString& word) {
    constexpr std::array spellings = {"d day days", "w wk wks week weeks", "m mo mos month months",
                                      "q quarter quarters", "y yr yrs year years"};
    for (std::size_t i = 0; i < spellings.size(); ++i) {
        if (QString(spellings.at(i)).split(' ').contains(word)) {
            return static_cast<CalendarUnit>(i);
        }
    }
    return std::nullopt;
}

} // namespace

const NamedRangeSpec& specOf(NamedRange range) {
    return *std::ranges::find(namedRanges, range, &NamedRangeSpec::range);
}

Result<NamedRange> rangeNamed(std::string_view name) {
    std::string typed = asciiLower(trimmed(name));
    std::ranges::replace_if(typed, [](char each) { return each == ' ' || each == '_'; }, '-');
    std::vector<std::string_view> known;
    for (const NamedRangeSpec& each : namedRanges) {
        if (each.name == typed) {
            return each.range;
        }
        known.push_back(each.name);
    }
    return fail(notOneOf(name, known));
}

Filter daysOf(NamedRange range, QDate today) {
    const NamedRangeSpec& spec = specOf(range);
    return spec.count == 0 ? Filter() : calendarDays(spec.unit, spec.count, spec.back, today);
}

DaySpan calendarUnitAround(QDate day, CalendarUnit unit) {
    const QDate first = startOfUnit(day, unit);
    return {first, unitsBefore(first, unit, -1).addDays(-1)};
}

Result<Filter> parseLast(std::string_view text, QDate today) {
    static const QRegularExpression form(R"(\A([0-9]{1,5})?[ -]?([a-z]*)\z)");
    const QRegularExpressionMatch parts = form.match(toQString(asciiLower(trimmed(text))));
    const QString word = parts.captured(2);
    const int count = parts.captured(1).toInt();
    if (QStringList{"h", "hr", "hrs", "hour", "hours"}.contains(word)) {
        return fail("ranges are of whole days. 1d is today, and 2d is today and yesterday.");
    }
    const std::optional<CalendarUnit> unit = word.isEmpty() ? CalendarUnit::Day : calendarUnitNamed(word);
    if (unit && parts.captured(1).isEmpty() && word.size() > 2 && !word.endsWith('s')) {
        return calendarDays(*unit, 1, 1, today);
    }
    if (!unit || count == 0) {
        return fail(quote(text) + " is not a length such as 7d, 2w or 3m, nor week, month, quarter or year.");
    }
    return Filter{.from = std::max(unitsBefore(today, *unit, count).addDays(1), utcDate(firstPlausible)),
                  .to = today};
}

std::string withDayAsDate(std::string_view text, QDate today) {
    const std::string lower = asciiLower(trimmed(text));
    for (int offset = -1; const std::string_view word : {"yesterday", "today", "tomorrow"}) {
        if (lower.starts_with(word)) {
            const std::string date =
                formatDate(today.addDays(offset)).append(trimmed(text).substr(word.size()));
            return parseWrittenTime(date) ? date : std::string(text);
        }
        ++offset;
    }
    return std::string(text);
}

} // namespace meterbook
