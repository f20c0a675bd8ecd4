#include "core/base/instant.h"

#include "core/base/decimal.h"

#include <QDateTime>

namespace meterbook {
namespace {

constexpr std::int64_t julianDayOfEpoch = 2'440'588;
constexpr std::int64_t millisOfYear10000 = 253'402'300'800'000;

/// Reads the fields of a timestamp from left to right. QDateTime is too slow for a call on every log line.
class TimeText {
public:
    explicit TimeText(std::string_view text) : m_rest(text) {}

    [[nodiscard]] bool atEnd() const { return m_rest.empty(); }
    [[nodiscard]] bool failed() const { return m_failed; }
    [[nodiscard]] bool atDigit() const { return !atEnd() && m_rest[0] >= '0' && m_rest[0] <= '9'; }

    bool skip(char wanted) {
        const bool found = m_rest.starts_with(wanted);
        m_rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    bool skip(std::string_view word) {
        const bool found = m_rest.starts_with(word);
        m_rest.remove_prefix(found ? word.size() : 0);
        return found;
    }

    void expect(char wanted) { m_failed = !skip(wanted) || m_failed; }

    int number(int digits, int most) {
        int value = 0;
        for (int i = 0; i < digits; ++i) {
            if (!atDigit()) {
                m_failed = true;
                return 0;
            }
            value = (value * 10) + (m_rest[0] - '0');
            m_rest.remove_prefix(1);
        }
        m_failed = m_failed || value > most;
        return value;
    }

private:
    std::string_view m_rest;
    bool m_failed = false;
};

std::chrono::milliseconds readTimeOfDay(TimeText& text) {
    std::chrono::milliseconds time = std::chrono::hours(text.number(2, 23));
    text.expect(':');
    time += std::chrono::minutes(text.number(2, 59));
    if (text.skip(':')) {
        time += std::chrono::seconds(std::min(text.number(2, 60), 59)); // A leap second stays in its day.
        if (text.skip('.') || text.skip(',')) {
            for (int weight = 100; text.atDigit(); weight /= 10) {
                time += std::chrono::milliseconds(text.number(1, 9) * weight);
            }
        }
    }
    return time;
}

std::optional<std::chrono::minutes> readOffset(TimeText& text) {
    text.skip(' ');
    if (text.skip('Z') || text.skip('z') || text.skip("UTC")) {
        return std::chrono::minutes(0);
    }
    const bool west = text.skip('-');
    if (!west && !text.skip('+')) {
        return std::nullopt;
    }
    int minutes = text.number(2, 18) * 60;
    if (text.skip(':') || text.atDigit()) {
        minutes += text.number(2, 59);
    }
    text.skip(" UTC");
    return std::chrono::minutes(west ? -minutes : minutes);
}

std::optional<Instant> parseUnixTime(std::string_view text) {
    const std::optional<ScaledDecimal> micros = parseDecimal(text, 6);
    if (!micros || micros->units <= 0) {
        return std::nullopt;
    }
    // The unit shows in the size: 10^11 seconds is the year 5138, and 10^11 milliseconds is 1973.
    Int128 millis = micros->units / 1000;
    for (int unit = 0; unit < 3 && millis >= powerOfTen(14); ++unit) {
        millis /= 1000;
    }
    if (millis >= millisOfYear10000) {
        return std::nullopt;
    }
    return instantFromMillis(static_cast<std::int64_t>(millis));
}

} // namespace

Instant currentInstant() {
    return std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now());
}

std::optional<WrittenTime> parseWrittenTime(std::string_view text) {
    TimeText fields(text);
    const std::chrono::year year(fields.number(4, 9999));
    fields.expect('-');
    const int month = fields.number(2, 12);
    fields.expect('-');
    const std::chrono::year_month_day date = year / month / fields.number(2, 31);
    if (fields.failed() || !date.ok() || year < std::chrono::year(1)) {
        return std::nullopt;
    }
    WrittenTime time{.clock = std::chrono::sys_days(date)};
    if (fields.skip('T') || fields.skip('t') || fields.skip(' ')) {
        time.clock += readTimeOfDay(fields);
        time.offset = readOffset(fields);
    }
    if (fields.failed() || !fields.atEnd()) {
        return std::nullopt;
    }
    return time;
}

std::optional<Instant> parseInstant(std::string_view text) {
    if (const std::optional<WrittenTime> time = parseWrittenTime(text)) {
        return time->instant();
    }
    return parseUnixTime(text);
}

std::string formatInstant(Instant instant) {
    const std::int64_t millis = toMillis(instant);
    return QDateTime::fromMSecsSinceEpoch(millis, Qt::UTC)
        .toString(millis % 1000 == 0 ? Qt::ISODate : Qt::ISODateWithMs)
        .toStdString();
}

std::optional<QDate> parseDate(std::string_view text) {
    const std::optional<WrittenTime> time =
        text.size() == std::string_view("YYYY-MM-DD").size() ? parseWrittenTime(text) : std::nullopt;
    return time ? std::optional(utcDate(time->clock)) : std::nullopt;
}

std::string formatDate(QDate date) {
    // QDate::toString is too slow for a call on every row of a report.
    const std::chrono::year_month_day day{
        std::chrono::sys_days(std::chrono::days(date.isValid() ? dayNumber(date) : 0))};
    const int year = static_cast<int>(day.year());
    if (!date.isValid() || year < 1000 || year > 9999) {
        return date.toString(Qt::ISODate).toStdString();
    }
    const unsigned digits = (static_cast<unsigned>(year) * 10'000) +
                            (static_cast<unsigned>(day.month()) * 100) + static_cast<unsigned>(day.day());
    return std::to_string(digits).insert(6, 1, '-').insert(4, 1, '-');
}

std::string formatOffset(std::chrono::minutes offset) {
    const auto minutes = static_cast<int>(std::abs(offset.count()));
    return QString::asprintf("%c%02d:%02d", offset.count() < 0 ? '-' : '+', minutes / 60, minutes % 60)
        .toStdString();
}

std::int64_t dayNumber(QDate date) {
    return date.toJulianDay() - julianDayOfEpoch;
}

QDate dateFromDayNumber(std::int64_t day) {
    return QDate::fromJulianDay(day + julianDayOfEpoch);
}

QDate utcDate(Instant instant) {
    return dateFromDayNumber(utcDayNumber(instant));
}

Instant utcMidnight(QDate date) {
    return std::chrono::sys_days(std::chrono::days(dayNumber(date)));
}

} // namespace meterbook
