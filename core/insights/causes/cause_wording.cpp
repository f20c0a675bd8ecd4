#include "core/insights/causes/cause_wording.h"

#include "core/reports/wording.h"
#include "core/text/local_forms.h"
#include "core/text/presentation.h"

#include <cmath>

namespace meterbook {
namespace {

/// To three digits, since it is a mean.
std::string roughCount(double count) {
    const double unit = std::pow(10, std::max(0.0, std::floor(std::log10(std::max(1.0, count))) - 2));
    return grouped(std::llround(std::round(count / unit) * unit));
}

std::string lengthOfTime(std::chrono::seconds time) {
    using namespace std::chrono;
    if (time < minutes(2)) {
        return counted(std::max<std::int64_t>(1, time.count()), "second");
    }
    if (time < hours(2)) {
        return counted(round<minutes>(time).count(), "minute");
    }
    return time < days(2) ? counted(round<hours>(time).count(), "hour")
                          : counted(round<days>(time).count(), "day");
}

std::string startText(const Cause& cause) {
    std::string day = dayInSentence(cause.since);
    if (cause.hour.empty()) {
        return day;
    }
    const std::string clock = cause.hour.substr(cause.hour.find('T') + 1, 5);
    return cause.kind == CauseKind::Runaway ? phrase("%1 from %2", day, clock)
                                            : phrase("%1 around %2", day, clock);
}

std::string spanText(const std::string& start, QDate since, std::optional<QDate> reached,
                     std::optional<QDate> until) {
    if (reached) {
        const std::string steps = phrase("in steps between %1 and %2", start, dayInSentence(*reached));
        return until ? phrase("%1, until %2", steps, dayInSentence(*until)) : steps;
    }
    if (!until) {
        return phrase("on %1", start);
    }
    return until == since ? phrase("for one day, on %1", start)
                          : phrase("between %1 and %2", start, dayInSentence(*until));
}

std::string priceStep(double before, double after) {
    return percent(before > 0 ? std::round(std::abs((after / before) - 1) * 100) / 100 : 1, 0);
}

std::string stepText(CauseKind kind, const CauseStep& step, const std::string& when) {
    const bool isUp = step.after > step.before;
    if (kind == CauseKind::Price) {
        const std::string share = priceStep(step.before, step.after);
        return isUp ? phrase("up by %1 %2", share, when) : phrase("down by %1 %2", share, when);
    }
    const auto figure = [&](double level) {
        return kind == CauseKind::Cache ? percent(level, 0) : roughCount(level);
    };
    return isUp ? phrase("up from %1 to %2 %3", figure(step.before), figure(step.after), when)
                : phrase("down from %1 to %2 %3", figure(step.before), figure(step.after), when);
}

/// When it began, and each step that it took after that.
std::string whenText(const Cause& cause) {
    const auto endOf = [&](std::size_t stepsTold) {
        return stepsTold == cause.laterSteps.size() ? cause.until : std::nullopt;
    };
    std::string text = cause.isGradual && !cause.reached
                           ? phrase("gradually, around %1", dayInSentence(cause.since))
                           : spanText(startText(cause), cause.since, cause.reached, endOf(0));
    for (std::size_t told = 0; const CauseStep& step : cause.laterSteps) {
        const std::string when = spanText(dayInSentence(step.since), step.since, step.reached, endOf(++told));
        text = phrase("%1, then went %2", text, stepText(cause.kind, step, when));
    }
    return text;
}

std::string runawayStory(const Cause& cause) {
    LabelValues place = cause.labels;
    const auto hasSession =
        std::erase_if(place, [](const auto& each) { return each.first == Label::Session; }) > 0;
    if (const auto work = std::ranges::find_if(
            cause.shared,
            [](const auto& each) { return each.first == Label::Feature || each.first == Label::Project; });
        place.empty() && work != cause.shared.end()) {
        place.push_back(*work);
    }
    std::string who = place.empty() ? phrase("Something") : capitalized(sliceText(place));
    if (hasSession) {
        who = place.empty() ? phrase("One session") : phrase("One session of %1", sliceText(place));
    }
    const std::string calls = counted(cause.calls, "call");
    return cause.hasOneSize
               ? phrase("%1 made %2 of the same size in %3 on %4", who, calls, lengthOfTime(cause.duration),
                        startText(cause))
               : phrase("%1 made %2 in %3 on %4", who, calls, lengthOfTime(cause.duration), startText(cause));
}

std::string volumeStory(const Cause& cause, const std::string& of) {
    if (cause.before == 0 && cause.after == 0) {
        return cause.isRise ? phrase("Reported usage%1 rose %2", of, whenText(cause))
                            : phrase("Reported usage%1 fell %2", of, whenText(cause));
    }
    const std::string before = roughCount(cause.before);
    const std::string after = roughCount(cause.after);
    return cause.after > cause.before
               ? phrase("Requests%1 rose from %2 to %3 a day %4", of, before, after, whenText(cause))
               : phrase("Requests%1 fell from %2 to %3 a day %4", of, before, after, whenText(cause));
}

std::string sizeStory(const std::string& subject, const Cause& cause) {
    const std::string before = roughCount(cause.before);
    const std::string after = roughCount(cause.after);
    return cause.after > cause.before
               ? phrase("%1 grew from %2 to %3 tokens a request %4", subject, before, after, whenText(cause))
               : phrase("%1 shrank from %2 to %3 tokens a request %4", subject, before, after,
                        whenText(cause));
}

} // namespace

std::string sliceText(const LabelValues& labels) {
    std::vector<std::string> parts;
    for (const auto& [label, value] : labels) {
        parts.push_back(value.empty() ? phrase("usage with no %1", wordFor(label))
                                      : wordFor(label) + " " + value);
    }
    if (parts.size() < 2) {
        return joined(parts);
    }
    const std::string last = parts.back();
    parts.pop_back();
    return phrase("%1 and %2", joined(parts), last);
}

std::string causeTitle(CauseKind kind) {
    constexpr std::array<std::string_view, causeKindNames.size()> titles = {
        translatable("Volume"), translatable("Model mix"),     translatable("Prompt size"),
        translatable("Cache"),  translatable("Output length"), translatable("Reasoning"),
        translatable("Price"),  translatable("Runaway")};
    return phrase(titles.at(static_cast<std::size_t>(kind)));
}

std::string causeText(const Cause& cause) {
    LabelValues labels = cause.labels;
    std::erase_if(labels, [&](const auto& each) {
        return cause.kind == CauseKind::ModelMix && each.first == Label::Model;
    });
    const std::string of = labels.empty() ? "" : phrase(" of %1", sliceText(labels));
    const bool isUp = cause.after > cause.before;
    switch (cause.kind) {
    case CauseKind::Volume:
        return volumeStory(cause, of);
    case CauseKind::ModelMix:
        return phrase("Requests%1 moved from %2 to %3 %4", of, labelText(Label::Model, cause.fromModel),
                      labelText(Label::Model, cause.toModel), whenText(cause));
    case CauseKind::PromptSize:
        return sizeStory(phrase("Prompts%1", of), cause);
    case CauseKind::Cache:
        return isUp ? phrase("The cache hit rate%1 rose from %2 to %3 %4", of, percent(cause.before, 0),
                             percent(cause.after, 0), whenText(cause))
                    : phrase("The cache hit rate%1 fell from %2 to %3 %4", of, percent(cause.before, 0),
                             percent(cause.after, 0), whenText(cause));
    case CauseKind::OutputLength:
        return sizeStory(phrase("Answers%1", of), cause);
    case CauseKind::Reasoning:
        return sizeStory(phrase("Reasoning%1", of), cause);
    case CauseKind::Price: {
        const std::string step = priceStep(cause.before, cause.after);
        return isUp ? phrase("The price of the same tokens%1 rose by %2 %3", of, step, whenText(cause))
                    : phrase("The price of the same tokens%1 fell by %2 %3", of, step, whenText(cause));
    }
    default:
        return runawayStory(cause);
    }
}

std::string causeDetail(const Cause& cause) {
    std::vector<std::string> parts{causeTitle(cause.kind)};
    LabelValues shared = cause.shared;
    if (const auto session = std::ranges::find(cause.labels, Label::Session, &LabelValues::value_type::first);
        cause.kind == CauseKind::Runaway && session != cause.labels.end()) {
        shared.insert(shared.begin(), *session);
    }
    if (!shared.empty()) {
        parts.push_back(sliceText(shared));
    }
    if (cause.amount != cause.extra) {
        parts.push_back(cause.extra.isZero() ? phrase("in the earlier period only")
                                             : phrase("%1 in these days, and some in the earlier period",
                                                      spendText(cause.extra.magnitude())));
    }
    if (!cause.isSignificant) {
        parts.push_back(phrase("minor"));
    }
    return joined(parts, " · ");
}

std::string causeSentence(const Cause& cause) {
    const auto sum = [&](Money amount) {
        return cause.kind == CauseKind::Runaway ? spendText(amount.magnitude())
                                                : phrase("about %1", spendText(amount.magnitude()));
    };
    if (cause.amount.isNegative() == cause.isRise) {
        return cause.isRise ? phrase("%1, which cost the earlier period %2 more than this one.",
                                     causeText(cause), sum(cause.amount))
                            : phrase("%1, which saved the earlier period %2 more than this one.",
                                     causeText(cause), sum(cause.amount));
    }
    if (cause.amount != cause.extra) {
        return cause.isRise ? phrase("%1, which added %2 more than in the earlier period.", causeText(cause),
                                     sum(cause.amount))
                            : phrase("%1, which took off %2 more than in the earlier period.",
                                     causeText(cause), sum(cause.amount));
    }
    return cause.isRise ? phrase("%1, which added %2.", causeText(cause), sum(cause.amount))
                        : phrase("%1, which took off %2.", causeText(cause), sum(cause.amount));
}

std::string dayInSentence(QDate day) {
    return presentation().locale ? dateText(day, DateForm::DayAndYear).toStdString() : formatDate(day);
}

} // namespace meterbook
