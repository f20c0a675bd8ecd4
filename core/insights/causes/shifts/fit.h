// A fit gives each stage of a daily series one level, and takes what is left for noise.
#pragma once

#include "core/insights/causes/trace.h"

namespace meterbook::causes {

/// One day of a slice. Its level is `seen` ÷ `expected`, and both are counted in requests' worth.
struct Reading {
    double seen = 0;
    double expected = 0;
    double requests = 0;

    [[nodiscard]] double level() const { return expected > 0 ? seen / expected : 0; }
    Reading& operator+=(const Reading& other) {
        seen += other.seen;
        expected += other.expected;
        requests += other.requests;
        return *this;
    }
};

using Series = std::vector<Reading>;

[[nodiscard]] Reading sumOf(const Series& series, Days days);

/// How a series moves when nothing is wrong.
struct Habits {
    double drift = 0;      ///< The usual growth in a day, as a share. Twice that is never a shift.
    double dayNoise = 0;   ///< What one day is taken to vary by, as a share, until the series shows it.
    double leastNoise = 0; ///< The variance of one request's worth is at least this.
    double leastRatio = 1; ///< A smaller shift is of no interest, however certain.
    bool hasWeekdays = false;
    bool wanders = false; ///< It can stay above or below its trend for weeks.
};

[[nodiscard]] bool showsWeekdays(const Series& series, const Habits& habits);

/// Twice the log of the likelihood ratio of two levels against one, for counts.
[[nodiscard]] double gainOf(const Reading& inside, const Reading& whole);

/// Some of a series' days.
struct Side {
    Reading sum;
    double middle = 0;
    int days = 0;
};

/// What is left of a series once each stage has its level.
struct Scatter {
    double squares = 0;
    double withDayBefore = 0;
    double withTime = 0;
    double timeSpread = 0;
};

struct Fit {
    Series series; ///< With its own weekdays.
    std::vector<std::size_t> stageOfDay;
    std::vector<Side> stages;
    Scatter flat;
    double squares = 0; ///< With the trend taken out too.
    double freedom = 0;
    double noise = 0;  ///< The variance of one request's worth.
    double memory = 0; ///< How much of a day's noise is that of the day before.

    [[nodiscard]] Side sideOf(Days days, bool isInside) const;
    /// Those days, cut where a stage begins.
    [[nodiscard]] std::vector<Days> runsIn(Days days) const;
};

/// With two stages: those days, and the rest.
[[nodiscard]] Fit fitOf(const Series& series, Days days, const Habits& habits);

/// The fit of that series, with a new stage at each large step that gains so many times its noise.
[[nodiscard]] Fit inStages(Fit fit, const Series& series, const Habits& habits, double leastGain = 25);

} // namespace meterbook::causes
