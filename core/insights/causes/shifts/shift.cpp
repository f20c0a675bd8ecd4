#include "core/insights/causes/shifts/shift.h"

#include <cmath>

namespace meterbook::causes {
namespace {

Days allOf(const Series& series) {
    return {0, static_cast<int>(series.size())};
}

Shift measured(const Fit& fit, Days days, const Habits& habits) {
    const Side inside = fit.sideOf(days, true);
    const Side outside = fit.sideOf(days, false);
    if (inside.days == 0 || outside.days == 0 || inside.sum.seen + outside.sum.seen <= 0) {
        return {.days = days};
    }
    const Scatter& flat = fit.flat;
    const double noise = fit.noise;
    // Days that follow each other's noise are worth fewer days. In a series that does not wander, a very long
    // memory is another shift, which must not hide this one.
    const double daysAsOne =
        std::min((1 + fit.memory) / (1 - fit.memory), habits.wanders ? 9 : 6 * (1 - fit.memory));
    const double lastingNoise = noise * std::min<double>(daysAsOne, inside.days);

    const double slopeVariance = 1 / ((flat.timeSpread / lastingNoise) + (1 / (habits.drift * habits.drift)));
    const double slope = flat.withTime / lastingNoise * slopeVariance;
    const double apart = inside.middle - outside.middle;
    Shift shift{.days = days,
                .level = inside.sum.level(),
                .usual = outside.sum.level() *
                         std::exp(std::clamp(slope, -2 * habits.drift, 2 * habits.drift) * apart),
                .noise = noise,
                .gain = gainOf(inside.sum, Reading(inside.sum) += outside.sum)};
    shift.excess = (shift.level - shift.usual) * inside.sum.expected;
    shift.isGradual = shift.level > 0 && shift.usual > 0 && std::abs(slope) > 2 * habits.drift &&
                      slope * apart / std::log(shift.level / outside.sum.level()) > 0.6;

    // Square roots have the same variance at every level.
    const double error = std::sqrt((lastingNoise * ((1 / inside.sum.expected) + (1 / outside.sum.expected))) +
                                   (std::min(shift.level, shift.usual) * apart * apart * slopeVariance)) /
                         2;
    const double t = (std::sqrt(shift.level) - std::sqrt(shift.usual)) / error;
    const double degrees = fit.freedom + 12;
    shift.score = std::sqrt(degrees * std::log1p(t * t / degrees));
    shift.error = error / std::sqrt((shift.level + shift.usual) / 2);
    return shift;
}

/// Finds runs of days by their gain, in a few passes over the series.
class RunFinder {
public:
    explicit RunFinder(const Series& series) : m_sums(1), m_end(allOf(series).end) {
        std::vector<int> active;
        for (int day = 0; const Reading& each : series) {
            m_sums.push_back(Reading(m_sums.back()) += each);
            if (each.expected > 0) {
                active.push_back(day);
            }
            ++day;
        }
        // A shift needs some days before it.
        m_first = active.size() < 2 ? m_end : active[std::min<std::size_t>(3, active.size() / 2)];
    }

    [[nodiscard]] bool hasRoom() const { return m_first < m_end; }
    [[nodiscard]] Days lasting() const { return withBestFirst(m_end); }

    [[nodiscard]] Days any() const {
        Days best = lasting();
        for (const int first : {best.first, oddestDay(), m_first}) {
            const Days run = withBestEnd(withBestFirst(withBestEnd(first).end).first);
            best = gain(run) > gain(best) ? run : best;
        }
        return best;
    }

    [[nodiscard]] double gain(Days days) const {
        const Reading& before = m_sums[static_cast<std::size_t>(days.first)];
        const Reading& upTo = m_sums[static_cast<std::size_t>(days.end)];
        return gainOf({upTo.seen - before.seen, upTo.expected - before.expected}, m_sums.back());
    }

private:
    /// Of equal runs the last wins, so those that are tried later must be the shorter.
    template <typename RunAt>
    [[nodiscard]] Days bestOf(int count, const RunAt& runAt) const {
        std::pair<Days, double> best{runAt(0), -1};
        for (int i = 0; i < count; ++i) {
            if (const double found = gain(runAt(i)); found >= best.second) {
                best = {runAt(i), found};
            }
        }
        return best.first;
    }

    [[nodiscard]] Days withBestFirst(int end) const {
        return bestOf(end - m_first, [&](int i) { return Days{m_first + i, end}; });
    }
    [[nodiscard]] Days withBestEnd(int first) const {
        return bestOf(m_end - first, [&](int i) { return Days{first, m_end - i}; });
    }
    [[nodiscard]] int oddestDay() const {
        return bestOf(m_end - m_first, [&](int i) { return Days{m_first + i, m_first + i + 1}; }).first;
    }

    Series m_sums;
    int m_first = 0;
    int m_end = 0;
};

} // namespace

bool isLarge(const Shift& shift, const Habits& habits) {
    const double ratio = std::pow(habits.leastRatio, shift.days.size() <= 2 ? 2.5 : 1);
    return std::abs(shift.effect()) >= (ratio - 1) / (ratio + 1);
}

Shift shiftOn(const Series& series, Days days, const Habits& habits) {
    return measured(fitOf(series, days, habits), days, habits);
}

Shift shiftAmongSteps(const Series& series, Days days, const Habits& habits) {
    const Fit plain = fitOf(series, days, habits);
    const Shift shift = measured(plain, days, habits);
    return isLarge(shift, habits) ? measured(inStages(plain, series, habits), days, habits) : shift;
}

Shift shiftBesideRest(const Series& own, Series whole, Days days, Habits habits) {
    for (std::size_t day = 0; day < own.size(); ++day) {
        const double rest = own[day].expected > 0 ? whole[day].seen - own[day].seen : 0;
        whole[day] = rest > 0.5 ? Reading{own[day].seen, rest} : Reading();
    }
    habits.drift /= 3; // Most growth is shared.
    return sumOf(whole, allOf(own)).seen > 0.99 * sumOf(own, allOf(own)).seen
               ? shiftAmongSteps(whole, days, habits)
               : Shift{.days = days};
}

std::vector<double> unshifted(const Series& series, const Shift& shift, const Habits& habits) {
    const Fit fit = fitOf(series, shift.days, habits);
    std::vector<double> days;
    for (const Reading& each : fit.series) {
        days.push_back(each.expected * shift.usual);
    }
    return days;
}

Days withFoothills(const Series& series, const Shift& shift, const Habits& habits) {
    const Fit fit = inStages(fitOf(series, shift.days, habits), series, habits);
    const std::vector<Days> runs = fit.runsIn(allOf(series));
    const double usual = sumOf(fit.series, runs.front()).level();
    const auto shareOf = [&](Days run) {
        const Reading sum = sumOf(fit.series, run);
        return (sum.seen - (usual * sum.expected)) / shift.excess;
    };
    const auto isFoothill = [&](Days run) {
        const double level = sumOf(fit.series, run).level();
        const double apart = (run.first + run.end - runs.front().end) / 2.0;
        const double leastRatio = habits.leastRatio * std::exp(habits.drift * apart);
        return shareOf(run) > 0 && shareOf(run) < 0.2 && (run.size() > 1 || run == runs.back()) &&
               std::max(level, usual) > leastRatio * std::min(level, usual) &&
               std::abs(level - usual) > std::abs(shift.level - usual) / 10;
    };
    Days days = shift.days;
    // A quiet day, such as a Sunday, says little, and may have been taken for its first.
    if (const Days first = fit.runsIn(days).front();
        first.size() == 1 && first != days && shareOf(first) <= 0) {
        ++days.first;
    }
    for (const Days run : runs) {
        days.end = run.first == days.end && isFoothill(run) ? run.end : days.end;
    }
    for (const Days run : runs | std::views::reverse) {
        days.first = run.end == days.first && isFoothill(run) ? run.first : days.first;
    }
    return days;
}

Shift likeliestShift(const Series& series, const Habits& habits) {
    constexpr double gainOfAnEnd = 14;
    RunFinder finder(series);
    if (!finder.hasRoom()) {
        return {};
    }
    if (showsWeekdays(series, habits)) {
        finder = RunFinder(fitOf(series, finder.any(), habits).series);
    }
    const Days lasting = finder.lasting();
    const Shift any = shiftAmongSteps(series, finder.any(), habits);
    return any.days == lasting || finder.gain(any.days) - finder.gain(lasting) > gainOfAnEnd * any.noise
               ? any
               : shiftAmongSteps(series, lasting, habits);
}

} // namespace meterbook::causes
