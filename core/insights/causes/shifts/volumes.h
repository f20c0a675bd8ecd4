// Changes in how many requests a slice makes.
#pragma once

#include "core/insights/causes/shifts/course.h"
#include "core/insights/causes/shifts/slice_search.h"

namespace meterbook::causes {

class Volumes {
public:
    /// `lastDayShare` is how much of a usual day's traffic the last day has had time for.
    Volumes(const Cells& cells, double lastDayShare);

    /// Finds one shift after another, each with those before it undone.
    void search();
    [[nodiscard]] std::vector<SliceShift>& found() { return m_found; }
    /// Measures each shift again with the others undone, and against the rest of the traffic where that is
    /// steadier than its own past.
    void remeasure();

    /// What each cell's requests are multiplied by to undo every shift, or all but one.
    [[nodiscard]] std::vector<double> weights(const SliceShift* kept = nullptr) const;
    /// How many its slice would have made on each day without it.
    [[nodiscard]] std::vector<double> usualRequests(const SliceShift& found) const;
    /// In requests a day.
    [[nodiscard]] Course courseOf(const SliceShift& found) const;
    /// The share of the shift's excess that falls on those days.
    [[nodiscard]] double shareOn(const Shift& shift, Days days) const;

private:
    [[nodiscard]] Measure measure(const SliceShift* kept = nullptr) const;

    const Cells* m_cells;
    double m_lastDayShare;
    std::vector<double> m_ofDays;
    std::vector<SliceShift> m_found;
};

/// So little is left of it that its cells cannot be scaled back up.
[[nodiscard]] inline bool hasDriedUp(const Shift& shift) {
    return shift.level < shift.usual / 5;
}

} // namespace meterbook::causes
