// Findings are all the shifts in a trace's cells, with the hour at which each began and what each cost.
#pragma once

#include "core/insights/causes/shifts/shapes.h"
#include "core/insights/causes/shifts/volumes.h"

namespace meterbook::causes {

struct Finding {
    CauseKind kind = CauseKind::Volume;
    SliceShift place;
    int hour = 0; ///< Hours into its first day. 0 where that cannot be told.

    // What it added, in picos.
    double inPeriod = 0;
    double inEarlier = 0;

    Course course;
};

/// The slice with the largest rise is first. Each is priced with those before it undone, so no cost is in two
/// of them.
[[nodiscard]] std::vector<Finding> findShifts(const Trace& trace, const Cells& cells);

} // namespace meterbook::causes
