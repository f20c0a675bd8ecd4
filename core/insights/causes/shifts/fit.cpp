#include "core/insights/causes/shifts/fit.h"

#include <cmath>

namespace meterbook::causes {
namespace {

constexpr int daysInWeek = 7;

std::vector<Side> sidesOf(const Series& series, const std::vector<std::size_t>& sideOfDay,
                          std::size_t count) {
    std::vector<Side> sides(count);
    for (std::size_t day = 0; day < series.size(); ++day) {
        Side& side = sides[sideOfDay[day]];
        side.sum += series[day];
        side.middle += series[day].expected * static_cast<double>(day);
        side.days += series[day].expected > 0 ? 1 : 0;
    }
    for (Side& side : sides) {
        side.middle /= side.days > 0 ? side.sum.expected : 1;
    }
    return sides;
}

std::vector<std::size_t> oneOn(Days days, const Series& series) {
    std::vector<std::size_t> marks(series.size());
    for (int day = 0; std::size_t& mark : marks) {
        mark = days.holds(day++) ? 1 : 0;
    }
    return marks;
}

/// Gives each weekday the weight that it has in this series. A few shifted days have no say in that.
void weighWeekdays(Fit& fit) {
    std::array<Reading, daysInWeek> weekdays{};
    double mean = 0;
    for (std::size_t day = 0; day < fit.series.size(); ++day) {
        const Side& stage = fit.stages[fit.stageOfDay[day]];
        if (const double expected = fit.series[day].expected * stage.sum.level();
            expected > 0 && (fit.stageOfDay[day] == 0 || stage.days >= 2 * daysInWeek)) {
            weekdays.at(day % daysInWeek) += {fit.series[day].seen, expected};
            mean += expected / static_cast<double>(fit.series.size());
        }
    }
    const double prior = 1 + (mean / 10);
    for (std::size_t day = 0; day < fit.series.size(); ++day) {
        const Reading& weekday = weekdays.at(day % daysInWeek);
        fit.series[day].expected *= (weekday.seen + prior) / (weekday.expected + prior);
    }
    fit.stages = sidesOf(fit.series, fit.stageOfDay, fit.stages.size());
}

Scatter scatterOf(const Fit& fit, double slope) {
    Scatter scatter;
    double last = 0;
    for (std::size_t day = 0; day < fit.series.size(); ++day) {
        const Side& stage = fit.stages[fit.stageOfDay[day]];
        const double time = static_cast<double>(day) - stage.middle;
        const double fitted = fit.series[day].expected * stage.sum.level();
        if (fitted > 0) {
            const double rest = fit.series[day].seen - (fitted * (1 + (slope * time)));
            const double scaled = rest / std::sqrt(fitted);
            scatter.squares += scaled * scaled;
            scatter.withDayBefore += scaled * std::exchange(last, scaled);
            scatter.withTime += rest * time;
            scatter.timeSpread += fitted * time * time;
        }
    }
    return scatter;
}

Fit fitWith(const Series& series, std::vector<std::size_t> stageOfDay, std::size_t count,
            const Habits& habits) {
    Fit fit{.series = series, .stageOfDay = std::move(stageOfDay)};
    fit.stages = sidesOf(series, fit.stageOfDay, count);
    const bool hasWeekdays = showsWeekdays(series, habits);
    if (hasWeekdays) {
        weighWeekdays(fit);
    }
    // A stage that is all zeros says nothing about the noise. Two imagined days stand in for what is unknown.
    constexpr double imaginedDays = 2;
    int noisyDays = 0;
    double seen = 0;
    for (const Side& stage : fit.stages) {
        noisyDays += stage.sum.seen > 0 ? stage.days : 0;
        seen += stage.sum.seen;
    }
    fit.freedom = std::max(0, noisyDays - static_cast<int>(count) - (hasWeekdays ? daysInWeek - 1 : 0));
    const double imagined = 1 + (habits.dayNoise * habits.dayNoise * seen / std::max(1, noisyDays));
    fit.flat = scatterOf(fit, 0);
    const Scatter rest = scatterOf(
        fit, fit.flat.timeSpread > 0 && fit.freedom > 2 ? fit.flat.withTime / fit.flat.timeSpread : 0);
    fit.squares = rest.squares;
    fit.noise = std::max(habits.leastNoise,
                         (rest.squares + (imaginedDays * imagined)) / (fit.freedom + imaginedDays));
    fit.memory = std::clamp(rest.withDayBefore / (fit.noise * (fit.freedom + imaginedDays)), 0.0, 0.9);
    return fit;
}

/// The day from which the rest of its stage differs most from what went before, if by enough to matter.
std::optional<std::size_t> likeliestStep(const Fit& fit, const Habits& habits) {
    std::vector<Reading> sums(fit.stages.size());
    std::optional<std::size_t> best;
    double most = 0;
    for (std::size_t day = fit.series.size(); day-- > 0;) {
        const Reading& whole = fit.stages[fit.stageOfDay[day]].sum;
        const Reading& later = sums[fit.stageOfDay[day]] += fit.series[day];
        const Reading earlier{whole.seen - later.seen, whole.expected - later.expected};
        if (fit.series[day].expected > 0 && earlier.expected > 1e-9 * whole.expected &&
            std::max(earlier.level(), later.level()) >
                habits.leastRatio * std::min(earlier.level(), later.level())) {
            if (const double gain = gainOf(later, whole); gain > most) {
                most = gain;
                best = day;
            }
        }
    }
    return best;
}

} // namespace

Reading sumOf(const Series& series, Days days) {
    Reading sum;
    for (int day = days.first; day < days.end; ++day) {
        sum += series[static_cast<std::size_t>(day)];
    }
    return sum;
}

bool showsWeekdays(const Series& series, const Habits& habits) {
    return habits.hasWeekdays && std::ssize(series) >= 2L * daysInWeek;
}

double gainOf(const Reading& inside, const Reading& whole) {
    const auto term = [](double seen, double expected) {
        constexpr double nothing = 1e-9;
        return seen > nothing && expected > nothing ? seen * std::log(seen / expected) : 0;
    };
    return 2 * (term(inside.seen, inside.expected) +
                term(whole.seen - inside.seen, whole.expected - inside.expected) -
                term(whole.seen, whole.expected));
}

Side Fit::sideOf(Days days, bool isInside) const {
    return sidesOf(series, oneOn(days, series), 2)[isInside ? 1 : 0];
}

std::vector<Days> Fit::runsIn(Days days) const {
    std::vector<Days> runs;
    for (int day = days.first; day < days.end; ++day) {
        const auto number = static_cast<std::size_t>(day);
        if (runs.empty() || stageOfDay[number] != stageOfDay[number - 1]) {
            runs.push_back({day, day});
        }
        ++runs.back().end;
    }
    return runs;
}

Fit fitOf(const Series& series, Days days, const Habits& habits) {
    return fitWith(series, oneOn(days, series), 2, habits);
}

Fit inStages(Fit fit, const Series& series, const Habits& habits, double leastGain) {
    constexpr std::size_t mostStages = 8;
    while (fit.stages.size() < mostStages) {
        const std::optional<std::size_t> step = likeliestStep(fit, habits);
        if (!step) {
            break;
        }
        std::vector<std::size_t> stageOfDay = fit.stageOfDay;
        std::ranges::replace(stageOfDay | std::views::drop(*step), fit.stageOfDay[*step], fit.stages.size());
        Fit finer = fitWith(series, std::move(stageOfDay), fit.stages.size() + 1, habits);
        if (fit.squares - finer.squares < leastGain * finer.noise) {
            break;
        }
        fit = std::move(finer);
    }
    return fit;
}

} // namespace meterbook::causes
