#include "core/insights/causes/shifts/course.h"

#include <numeric>

namespace meterbook::causes {
namespace {

/// Whether it is one day on the way from that level to the next day's.
bool isOnTheWay(const Series& series, Days run, double from) {
    if (run.size() > 1 || run.end == std::ssize(series)) {
        return false;
    }
    const Reading& next = series[static_cast<std::size_t>(run.end)];
    const double level = sumOf(series, run).level();
    return next.expected > 0 && (level - from) * (next.level() - level) > 0;
}

} // namespace

std::vector<Stage> Course::stagesOn(Days days, bool beginsLate, const std::optional<Stage>& previous) const {
    if (series.empty()) {
        return {};
    }
    int since = days.first;
    days.end = std::min(days.end, clearUntil);
    days.first += beginsLate && sumOf(series, {days.first + 1, days.end}).expected > 0 ? 1 : 0;
    // A step that is told raises no alarm of its own, so it need not be as certain as one that is searched
    // for.
    constexpr double leastGain = 14;
    const Fit fit = inStages(fitOf(series, days, habits), series, habits, leastGain);
    const Reading past = !previous ? Reading{usualSeen, sumOf(fit.series, shifted).expected}
                                   : sumOf(fit.series, previous->days);
    double level = past.level();
    std::vector<Stage> stages;
    for (const Days run : fit.runsIn(days)) {
        const Reading sum = sumOf(fit.series, run);
        const double base = std::reduce(bases.begin() + run.first, bases.begin() + run.end);
        const bool isTheOnlyOne = stages.empty() && run.end == days.end;
        if (base > 0 && (isTheOnlyOne || !isOnTheWay(fit.series, run, level))) {
            stages.push_back({since, run, level * sum.expected / base, sum.seen / base});
            level = sum.level();
            since = run.end;
        }
    }
    // A new release has no requests on the days of the one before it.
    if (previous && past.expected == 0 && !stages.empty()) {
        stages.front().before = previous->after;
    }
    return stages;
}

} // namespace meterbook::causes
