#include "core/formats/agents/claude_limits.h"

#include "core/base/strings.h"
#include "core/formats/agents/limit_fields.h"

#include <QLocale>
#include <QRegularExpression>

namespace meterbook {
namespace {

using ClockResolver = std::function<Instant(Instant)>;

bool isStatedDay(QDate day, const QRegularExpressionMatch& stated) {
    const auto allows = [&](const char* group, const char* form) {
        const QString word = stated.captured(group);
        return word.isEmpty() || word.compare(QLocale::c().toString(day, form), Qt::CaseInsensitive) == 0;
    };
    return allows("weekday", "ddd") && allows("month", "MMM") && allows("day", "d");
}

/// The first time after `seenAt` at which the clock and the calendar read so.
Instant nextStatedTime(const QRegularExpressionMatch& stated, Instant seenAt, const ClockResolver& resolve) {
    constexpr int mostDaysAhead = 32;
    const bool isAfternoon = stated.captured("half").compare("pm", Qt::CaseInsensitive) == 0;
    const auto timeOfDay =
        std::chrono::hours((stated.captured("hour").toInt() % 12) + (isAfternoon ? 12 : 0)) +
        std::chrono::minutes(stated.captured("minute").toInt());
    for (int ahead = -1; ahead <= mostDaysAhead; ++ahead) {
        const QDate day = utcDate(seenAt).addDays(ahead);
        if (const Instant time = resolve(utcMidnight(day) + timeOfDay);
            isStatedDay(day, stated) && time + std::chrono::minutes(1) > seenAt) {
            return time;
        }
    }
    return {};
}

/// From "…|1760000000", "resets 4pm (Europe/Berlin)" or "resets Oct 9 at 10:30am".
Instant resetInMessage(const QString& text, Instant seenAt, const RecordSink& sink) {
    if (text.contains('|')) {
        return parseInstant(text.section('|', 1, 1).trimmed().toStdString()).value_or(Instant());
    }
    static const QRegularExpression form(
        R"(resets? (?:(?<weekday>mon|tue|wed|thu|fri|sat|sun)\w*,? )?(?:(?<month>[a-z]{3})\w* (?<day>\d\d?),? )?)"
        R"((?:\d{4},? )?(?:at )?(?<hour>1[0-2]|0?[1-9])(?::(?<minute>[0-5]\d))?\W?(?<half>[ap]m)(?: \((?<zone>[^)]+)\))?)",
        QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch stated = form.match(text);
    if (!stated.hasMatch()) {
        return {};
    }
    if (stated.captured("zone").isEmpty()) {
        return nextStatedTime(stated, seenAt, [&](Instant clock) {
            UsageRecord dated;
            sink.setTime(dated, {.clock = clock}, true, true);
            return dated.time;
        });
    }
    const Result<Zone> zone = Zone::named(stated.captured("zone").toStdString());
    return zone ? nextStatedTime(stated, seenAt,
                                 [&](Instant clock) { return zone->resolve({.clock = clock}); })
                : Instant();
}

/// By a message's words, or by a type such as "seven_day_opus".
void nameReachedLimit(const std::string& words, LimitReading& reading) {
    const auto has = [&](std::string_view word) { return holdsInAnyCase(words, word); };
    if (has("weekly") || has("seven_day")) {
        reading.windowMinutes = weekInMinutes;
    } else if (has("session limit") || has("5-hour") || has("five_hour")) {
        reading.windowMinutes = fiveHoursInMinutes;
    }
    for (const char* const name : {"opus", "sonnet", "overage"}) {
        reading.name = has(name) ? name : reading.name;
    }
}

} // namespace

void readLimitReached(Json line, RecordSink& sink) {
    const Json quota = line.firstOf({"quotaLimits", "rate_limit_info"});
    const bool isRefused = quota["status"].is("rejected");
    if (!isRefused && !(line["isApiErrorMessage"].isTrue() && line["message"]["model"].is("<synthetic>"))) {
        return;
    }
    const Json content = line["message"]["content"];
    const QString text =
        toQString((content.isArray() && !content.isEmpty() ? (*content.begin())["text"] : content).text());
    static const QRegularExpression reached(R"(^(?:You.ve hit your [\w -]*limit|[\w -]*limit reached))");
    const QString words = reached.match(text).captured();
    const std::optional<Instant> seenAt =
        parseInstant(line.firstOf({"timestamp", "_audit_timestamp"}).text());
    if (!seenAt || (!isRefused && words.isEmpty())) {
        return;
    }
    LimitReading reading{.provider = "anthropic",
                         .usedHundredths = wholeLimit,
                         .resetsAt = isRefused ? resetIn(quota["resetsAt"]) : Instant(),
                         .seenAt = *seenAt,
                         .session = line.firstOf({"sessionId", "session_id"}).text()};
    if (reading.resetsAt == Instant()) {
        reading.resetsAt = resetInMessage(text, *seenAt, sink);
    }
    nameReachedLimit(
        isRefused && quota["rateLimitType"] ? quota["rateLimitType"].text() : words.toStdString(), reading);
    if (reading.resetsAt > *seenAt && isPlausible(reading.resetsAt)) {
        sink.add(std::move(reading));
    }
}

} // namespace meterbook
