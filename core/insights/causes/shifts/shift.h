// A shift is a run of days on which a daily series stands at another level than on the other days.
#pragma once

#include "core/insights/causes/shifts/fit.h"

namespace meterbook::causes {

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

/// The same for days that were found in this series. Its other steps are no noise, and do not hide them.
[[nodiscard]] Shift shiftAmongSteps(const Series& series, Days days, const Habits& habits);

/// The same for counts, with the rest of the whole as the measure of each day. It has no score if the rest is
/// idle on some of the slice's days.
[[nodiscard]] Shift shiftBesideRest(const Series& own, Series whole, Days days, Habits habits);

/// What the series would have seen on a day, had its level not shifted.
[[nodiscard]] std::vector<double> unshifted(const Series& series, const Shift& shift, const Habits& habits);

/// Its days, with the small stages next to them that are on the way from the usual level or back to it.
[[nodiscard]] Days withFoothills(const Series& series, const Shift& shift, const Habits& habits);

/// The likeliest shift: one that lasts to the end, unless the series clearly comes back.
[[nodiscard]] Shift likeliestShift(const Series& series, const Habits& habits);

} // namespace meterbook::causes
