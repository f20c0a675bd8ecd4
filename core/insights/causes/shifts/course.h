// A course is a shifted slice's figure on each day. A cause takes its figures from it, so that they are true
// of its days.
#pragma once

#include "core/insights/causes/shifts/fit.h"

namespace meterbook::causes {

/// Days at one level.
struct Stage {
    int since = 0;
    Days days;         ///< Without a day that was partly at another level.
    double before = 0; ///< The figure that those days would have had at the level before.
    double after = 0;
};

struct Course {
    Habits habits;
    Series series; ///< Empty where there is no figure to tell.
    /// What each day's `seen` is divided by to give the figure, such as tokens a request.
    std::vector<double> bases;
    Days shifted;
    double usualSeen = 0;       ///< On those days, had it not shifted.
    int clearUntil = INT32_MAX; ///< From this day on, a shift in another slice moves its figure too.

    /// The first steps from the level of `previous`, or else from the usual one.
    [[nodiscard]] std::vector<Stage> stagesOn(Days days, bool beginsLate,
                                              const std::optional<Stage>& previous) const;
};

} // namespace meterbook::causes
