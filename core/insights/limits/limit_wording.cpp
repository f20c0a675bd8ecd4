#include "core/insights/limits/limit_wording.h"

#include "core/base/apportion.h"
#include "core/text/figures.h"
#include "core/text/local_forms.h"

namespace meterbook {
namespace {

std::string windowLengthText(std::int64_t minutes) {
    constexpr std::int64_t day = 1440;
    if (minutes == weekInMinutes) {
        return phrase("weekly");
    }
    if (minutes % 60 != 0) {
        return phrase("%1-minute", grouped(minutes));
    }
    return minutes % day == 0 ? phrase("%1-day", grouped(minutes / day))
                              : phrase("%1-hour", grouped(minutes / 60));
}

std::string shortWindowName(const LimitWindow& window) {
    std::string length = window.minutes == 0 ? phrase("limit") : phrase("%1h", grouped(window.minutes / 60));
    if (window.minutes == weekInMinutes) {
        length = phrase("week");
    }
    return window.name.empty() ? length : window.name + " " + length;
}

std::string percentWorthText(const PercentWorth& worth) {
    return spendText(worth.amount()) + worth.totals.costMark();
}

/// A difference that the rounding of readings could make is none.
std::string worthChangeText(const PercentWorth& before, const PercentWorth& last) {
    if (last.low() <= before.high() && before.low() <= last.high()) {
        return phrase("The last two do not differ by more than the readings' rounding.");
    }
    const std::string change =
        percent(shareOf((last.amount() - before.amount()).magnitude(), before.amount()), 0);
    return (last.amount() < before.amount() ? phrase("The last is %1 less than the one before.", change)
                                            : phrase("The last is %1 more than the one before.", change)) +
           " " + phrase("Another plan, other models or use elsewhere can do that, as can a changed limit.");
}

} // namespace

std::string shortLimitTitle(const LimitWindow& window) {
    std::string owner = window.provider == "openai" ? "Codex" : "Claude";
    if (!window.name.empty()) {
        owner += " (" + window.name + ")";
    }
    return window.minutes == 0 ? owner : owner + " " + windowLengthText(window.minutes);
}

std::string limitTitle(const LimitWindow& window) {
    return phrase("%1 limit", shortLimitTitle(window));
}

std::string usedText(std::int64_t hundredths) {
    return hundredths > 0 && hundredths < onePercent ? "<1%" : grouped(hundredths / onePercent) + "%";
}

std::string momentText(Instant time, const Zone& zone, Instant now) {
    time = std::chrono::round<std::chrono::minutes>(time);
    const QDate day = zone.dateOf(time);
    const QDate today = zone.dateOf(now);
    std::string clock = formatInstant(time + zone.offsetAt(time)).substr(std::size("2026-03-01"), 5);
    if (day == today) {
        return clock;
    }
    if (day > today && today.daysTo(day) < 7) {
        return phrase("%1 %2", dateText(day, DateForm::Weekday), clock);
    }
    return phrase("%1, %2", dateText(day, day.year() == today.year() ? DateForm::Day : DateForm::DayAndYear),
                  clock);
}

std::string resetText(const LimitWindow& window, const Zone& zone, Instant now) {
    if (!window.resetsAt) {
        return window.isOpenAt(now) ? phrase("Its reset is not stated") : phrase("Has reset");
    }
    const std::string moment = momentText(*window.resetsAt, zone, now);
    return window.isOpenAt(now) ? phrase("Resets %1", moment) : phrase("Has reset (%1)", moment);
}

std::string paceText(const LimitWindow& window, const Zone& zone, Instant now) {
    const std::optional<Instant> end = projectedEnd(window, now);
    if (!end) {
        return {};
    }
    return window.isOpenAt(*end)
               ? phrase("Projected to run out at this pace: %1", momentText(*end, zone, now))
               : phrase("Projected to last at this pace");
}

std::string stateSentence(const LimitWindow& window, const Zone& zone, Instant now) {
    const std::string pace = paceText(window, zone, now);
    const std::string used = usedText(window.used());
    const std::string age = timeAgo(window.seenAt(), now);
    return (window.isOpenAt(now) ? phrase("%1 used, as read %2.", used, age)
                                 : phrase("The last reading was %1, %2.", used, age)) +
           " " + resetText(window, zone, now) + "." + (pace.empty() ? "" : " " + pace + ".");
}

std::string limitSentence(const LimitWindow& window, const Zone& zone, Instant now) {
    return limitTitle(window) + ": " + stateSentence(window, zone, now);
}

std::string shortLimitsText(std::span<const LimitWindow> windows, const Zone& zone, Instant now) {
    constexpr std::int64_t nearlyUsed = 80 * onePercent;
    std::vector<std::string> parts;
    for (const LimitWindow& each : windows) {
        std::string text = shortWindowName(each) + " " + usedText(each.used());
        if (each.used() >= nearlyUsed && each.resetsAt) {
            text = phrase("%1, resets %2", text, momentText(*each.resetsAt, zone, now));
        }
        const bool isOld = now - each.seenAt() >= std::chrono::hours(1);
        parts.push_back(isOld ? phrase("%1 (%2)", text, timeAgo(each.seenAt(), now)) : text);
    }
    return joined(parts, " · ");
}

std::vector<std::string> partTexts(const QuotaUse& use) {
    std::vector<Int128> parts;
    parts.reserve(use.sessions.size() + 1);
    for (const SessionQuota& each : use.sessions) {
        parts.push_back(each.used.value_or(0));
    }
    parts.push_back(use.unexplained);
    std::vector<std::string> texts;
    for (const Int128 whole : apportion(parts, onePercent, use.window.used() / onePercent)) {
        const bool isKnown = texts.size() == use.sessions.size() || use.sessions[texts.size()].used;
        texts.push_back(
            isKnown ? usedText(std::max<std::int64_t>(1, static_cast<std::int64_t>(whole) * onePercent))
                    : std::string(noFigure));
    }
    return texts;
}

std::string unexplainedTitle() {
    return phrase("Not explained by requests here");
}

std::string partsNote(const QuotaUse& use) {
    if (use.sessions.empty()) {
        return phrase(
            "The book has none of this plan's requests from this window. Another device may have used it.");
    }
    if (!use.window.name.empty()) {
        return phrase(
            "These sessions ran in this window. No log says which requests count against this limit.");
    }
    if (std::ranges::none_of(use.sessions, [](const SessionQuota& each) { return each.used.has_value(); })) {
        return phrase(
            "These sessions ran in this window. There are too few readings to tell what each used, and "
            "what was used elsewhere, such as on another device.");
    }
    return phrase(
        "The parts are estimates: each rise of the reading is shared by cost among the requests before "
        "it. What they cannot explain may be from another device.");
}

std::vector<std::string> worthSentences(const QuotaUse& use, const LimitsReport& report, const Zone& zone) {
    std::vector<std::string> sentences;
    if (use.worth) {
        sentences.push_back(phrase("1% is worth about %1 at API prices, measured over %2 of this window.",
                                   percentWorthText(*use.worth), usedText(use.worth->rise)));
    } else if (use.window.name.empty()) {
        sentences.push_back(
            use.lacksPrices ? phrase("What 1% is worth is not known: some of its requests have no price.")
                            : phrase("What 1% is worth is not known: that takes requests between readings "
                                     "that rise by 10%."));
    }
    std::vector<std::string> weeks;
    std::vector<PercentWorth> worths;
    for (const QuotaUse& week : report.weeks) {
        if (week.worth && week.window.isOfSameLimit(use.window)) {
            worths.push_back(*week.worth);
            weeks.push_back(phrase("%1 from %2", percentWorthText(*week.worth),
                                   dateText(zone.dateOf(week.window.start), DateForm::Day)));
        }
    }
    if (weeks.size() > (use.worth ? 1U : 0U)) {
        sentences.push_back(phrase("Week by week, 1% was worth %1.", joined(weeks)));
    }
    if (worths.size() > 1) {
        sentences.push_back(worthChangeText(worths[worths.size() - 2], worths.back()));
    }
    return sentences;
}

} // namespace meterbook
