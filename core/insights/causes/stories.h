// A story is a cause on its way from findings. The steps that one slice took are told as one, or as a few.
#pragma once

#include "core/insights/causes/shifts/cells.h"
#include "core/insights/causes/shifts/course.h"

namespace meterbook::causes {

struct Story {
    Cause cause; ///< With no levels and no cost of its scope.
    Conditions slice;
    std::optional<Conditions> beneath; ///< The slice of an earlier rise that goes on beneath it.
    Course course;
    std::vector<double> costs; ///< Of its slice on each day, in picos.
};

/// To the cent from a dollar up, since further digits would claim too much.
[[nodiscard]] Money estimate(double picos);

/// Joins those that belong together, and then measures each on the days that are left to it.
[[nodiscard]] std::vector<Cause> causesOf(std::vector<Story> stories, const Trace& trace);

} // namespace meterbook::causes
