// A shift is a run of days on which a daily series stands at another level than on the other days.
#pragma once

#include "core/insights/causes/trace.h"

namespace meterbook::causes {

/// One day of a slice. Its level is `seen` ÷ `expected`, and both are counted in requests' worth.
struct Reading {
    double seen = 0;
    double expected = 0;
    double requests = 0;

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

struct Shift {
    Days days;
    double level = 0;
    double usual = 0; ///< The level that those days would have had.
    double noise = 0; ///< The variance of one request's worth.
    double gain = 0;  ///< In likelihood, which tells which of two slices holds a shift more purely.
    double error = 1; ///< The standard error of effect().
    double score = 0; ///< In standard deviations of a normal distribution.
    double excess = 0;
    bool isGradual = false;

    /// From -1 for a level that fell to nothing, to 1 for one that rose from nothing.
    [[nodiscard]] double effect() const { return level + usual > 0 ? (level - usual) / (level + usual) : 0; }
};

/// Whether it is large enough to matter. One odd day is common, so a shift of a day or two must be larger.
[[nodiscard]] bool isLarge(const Shift& shift, const Habits& habits);

/// How far those days stand from the rest, given the series' own weekdays, trend and noise.
[[nodiscard]] Shift shiftOn(const Series& series, Days days, const Habits& habits);

/// The same for counts, with the rest of the whole as the measure of each day. It has no score if the rest is
/// idle on some of the slice's days.
[[nodiscard]] Shift shiftBesideRest(const Series& own, Series whole, Days days, Habits habits);

/// What the series would have seen on a day, had its level not shifted.
[[nodiscard]] std::vector<double> unshifted(const Series& series, const Shift& shift, const Habits& habits);

/// The likeliest shift: one that lasts to the end, unless the series clearly comes back.
[[nodiscard]] Shift likeliestShift(const Series& series, const Habits& habits);

} // namespace meterbook::causes
