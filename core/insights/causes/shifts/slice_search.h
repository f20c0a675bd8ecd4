// The search for the slice and the days in which one measure, such as the size of prompts, shifted.
#pragma once

#include "core/insights/causes/shifts/cells.h"
#include "core/insights/causes/shifts/shift.h"

namespace meterbook::causes {

inline constexpr std::size_t mostShiftsOfAKind = 8;

struct Measure {
    CauseKind kind = CauseKind::Volume;
    Habits habits;
    std::vector<Reading> ofCells;
    /// For volume, where no cell stands for a day without calls: each day's weight.
    std::vector<double> ofDays;
};

struct SliceShift {
    Conditions slice;
    Shift shift;

    /// Whether it is in another slice, and had begun before.
    [[nodiscard]] bool precedesElsewhere(const SliceShift& other) const {
        return slice != other.slice && shift.days.first + 1 < other.shift.days.first;
    }
    bool operator==(const SliceShift& other) const {
        return slice == other.slice && shift.days == other.shift.days;
    }
};

[[nodiscard]] Series seriesOf(const Cells& cells, const Measure& measure, const Conditions& slice);

/// The clearest shift that chance does not explain, in the narrowest slice that holds all of it.
[[nodiscard]] std::optional<SliceShift> clearestShift(const Cells& cells, const Measure& measure);

} // namespace meterbook::causes
