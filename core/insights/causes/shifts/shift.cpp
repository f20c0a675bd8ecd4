#include "core/insights/causes/shifts/shift.h"

#include <cmath>

namespace meterbook::causes {
namespace {

constexpr int daysInWeek = 7;

double levelOf(const Reading& sum) {
    return sum.expected > 0 ? sum.seen / sum.expected : 0;
}

/// Twice the log of the likelihood ratio of two levels against one, for counts.
double gainOf(const Reading& inside, const Reading& whole) {
    const auto term = [](double seen, double expected) {
        constexpr double nothing = 1e-9;
        return seen > nothing && expected > nothing ? seen * std::log(seen / expected) : 0;
    };
    return 2 * (term(inside.seen, inside.expected) +
                term(whole.seen - inside.seen, whole.expected - inside.expected) -
                term(whole.seen, whole.expected));
}

Days allOf(const Series& series) {
    return {0, static_cast<int>(series.size())};
}

/// Gives each weekday the weight that it has in this series. A few shifted days have no say in that.
Series withOwnWeekdays(Series series, Days shifted) {
    const Reading inside = sumOf(series, shifted);
    const Reading whole = sumOf(series, allOf(series));
    const double usual = levelOf({whole.seen - inside.seen, whole.expected - inside.expected});
    const double level = shifted.size() >= 2 * daysInWeek ? levelOf(inside) : 0;
    std::array<Reading, daysInWeek> weekdays{};
    double mean = 0;
    for (int day = 0; const Reading& each : series) {
        if (const double expected = each.expected * (shifted.holds(day) ? level : usual); expected > 0) {
            weekdays.at(static_cast<std::size_t>(day % daysInWeek)) += {each.seen, expected};
            mean += expected / static_cast<double>(series.size());
        }
        ++day;
    }
    const double prior = 1 + (mean / 10);
    for (std::size_t day = 0; day < series.size(); ++day) {
        const Reading& weekday = weekdays.at(day % daysInWeek);
        series[day].expected *= (weekday.seen + prior) / (weekday.expected + prior);
    }
    return series;
}

bool showsWeekdays(const Series& series, const Habits& habits) {
    return habits.hasWeekdays && std::ssize(series) >= 2L * daysInWeek;
}

/// The days inside a shift, or those outside it.
struct Side {
    Reading sum;
    double middle = 0;
    int days = 0;
};

/// What is left of a series once each side has its level.
struct Scatter {
    double squares = 0;
    double withDayBefore = 0;
    double withTime = 0;
    double timeSpread = 0;
};

Scatter scatterOf(const Series& series, Days days, const Side& inside, const Side& outside, double slope) {
    Scatter scatter;
    double last = 0;
    for (int day = 0; const Reading& each : series) {
        const Side& side = days.holds(day) ? inside : outside;
        const double time = day++ - side.middle;
        const double fitted = each.expected * levelOf(side.sum);
        if (fitted > 0) {
            const double rest = each.seen - (fitted * (1 + (slope * time)));
            const double scaled = rest / std::sqrt(fitted);
            scatter.squares += scaled * scaled;
            scatter.withDayBefore += scaled * std::exchange(last, scaled);
            scatter.withTime += rest * time;
            scatter.timeSpread += fitted * time * time;
        }
    }
    return scatter;
}

Shift measured(const Series& series, Days days, const Habits& habits) {
    Side inside;
    Side outside;
    for (int day = 0; const Reading& each : series) {
        Side& side = days.holds(day) ? inside : outside;
        side.sum += each;
        side.middle += each.expected * day++;
        side.days += each.expected > 0 ? 1 : 0;
    }
    const double seen = inside.sum.seen + outside.sum.seen;
    if (inside.days == 0 || outside.days == 0 || seen <= 0) {
        return {.days = days};
    }
    inside.middle /= inside.sum.expected;
    outside.middle /= outside.sum.expected;

    // A side that is all zeros says nothing about the noise. Two imagined days stand in for what is unknown.
    constexpr double imaginedDays = 2;
    const int noisyDays = (inside.sum.seen > 0 ? inside.days : 0) + (outside.sum.seen > 0 ? outside.days : 0);
    const double freedom = std::max(0, noisyDays - (showsWeekdays(series, habits) ? daysInWeek + 1 : 2));
    const double imagined = 1 + (habits.dayNoise * habits.dayNoise * seen / noisyDays);
    const Scatter flat = scatterOf(series, days, inside, outside, 0);
    const double ownSlope = flat.timeSpread > 0 && freedom > 2 ? flat.withTime / flat.timeSpread : 0;
    const Scatter rest = scatterOf(series, days, inside, outside, ownSlope);
    const double noise =
        std::max(habits.leastNoise, (rest.squares + (imaginedDays * imagined)) / (freedom + imaginedDays));
    // Days that follow each other's noise are worth fewer days. In a series that does not wander, a very long
    // memory is another shift, which must not hide this one.
    const double memory = std::clamp(rest.withDayBefore / (noise * (freedom + imaginedDays)), 0.0, 0.9);
    const double daysAsOne = std::min((1 + memory) / (1 - memory), habits.wanders ? 9 : 6 * (1 - memory));
    const double lastingNoise = noise * std::min<double>(daysAsOne, inside.days);

    const double slopeVariance = 1 / ((flat.timeSpread / lastingNoise) + (1 / (habits.drift * habits.drift)));
    const double slope = flat.withTime / lastingNoise * slopeVariance;
    const double apart = inside.middle - outside.middle;
    Shift shift{.days = days,
                .level = levelOf(inside.sum),
                .usual = levelOf(outside.sum) *
                         std::exp(std::clamp(slope, -2 * habits.drift, 2 * habits.drift) * apart),
                .noise = noise,
                .gain = gainOf(inside.sum, Reading(inside.sum) += outside.sum)};
    shift.excess = (shift.level - shift.usual) * inside.sum.expected;
    shift.isGradual = shift.level > 0 && shift.usual > 0 && std::abs(slope) > 2 * habits.drift &&
                      slope * apart / std::log(shift.level / levelOf(outside.sum)) > 0.6;

    // Square roots have the same variance at every level.
    const double error = std::sqrt((lastingNoise * ((1 / inside.sum.expected) + (1 / outside.sum.expected))) +
                                   (std::min(shift.level, shift.usual) * apart * apart * slopeVariance)) /
                         2;
    const double t = (std::sqrt(shift.level) - std::sqrt(shift.usual)) / error;
    const double degrees = freedom + 12;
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

Reading sumOf(const Series& series, Days days) {
    Reading sum;
    for (int day = days.first; day < days.end; ++day) {
        sum += series[static_cast<std::size_t>(day)];
    }
    return sum;
}

bool isLarge(const Shift& shift, const Habits& habits) {
    const double ratio = std::pow(habits.leastRatio, shift.days.size() <= 2 ? 2.5 : 1);
    return std::abs(shift.effect()) >= (ratio - 1) / (ratio + 1);
}

Shift shiftOn(const Series& series, Days days, const Habits& habits) {
    return showsWeekdays(series, habits) ? measured(withOwnWeekdays(series, days), days, habits)
                                         : measured(series, days, habits);
}

Shift shiftBesideRest(const Series& own, Series whole, Days days, Habits habits) {
    for (std::size_t day = 0; day < own.size(); ++day) {
        const double rest = own[day].expected > 0 ? whole[day].seen - own[day].seen : 0;
        whole[day] = rest > 0.5 ? Reading{own[day].seen, rest} : Reading();
    }
    habits.drift /= 3; // Most growth is shared.
    return sumOf(whole, allOf(own)).seen > 0.99 * sumOf(own, allOf(own)).seen ? shiftOn(whole, days, habits)
                                                                              : Shift{.days = days};
}

std::vector<double> unshifted(const Series& series, const Shift& shift, const Habits& habits) {
    std::vector<double> days;
    for (const Reading& each : showsWeekdays(series, habits) ? withOwnWeekdays(series, shift.days) : series) {
        days.push_back(each.expected * shift.usual);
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
        finder = RunFinder(withOwnWeekdays(series, finder.any()));
    }
    const Days lasting = finder.lasting();
    const Shift any = shiftOn(series, finder.any(), habits);
    return any.days == lasting || finder.gain(any.days) - finder.gain(lasting) > gainOfAnEnd * any.noise
               ? any
               : shiftOn(series, lasting, habits);
}

} // namespace meterbook::causes
