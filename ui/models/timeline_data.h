// What a session's timeline draws, as plain values.
#pragma once

#include "ui/models/cell_table.h"
#include "ui/models/chart_data.h"

namespace meterbook::ui {

/// A timeline's series, which are also each bar's segments. A miss is a part of its turn's cost.
enum class TimelinePart : std::uint8_t { Context, SubagentsContext, Cost, SubagentsCost, Miss };

struct TimelineMark {
    int turn = 0;
    QString text;
    CellTone tone = CellTone::Quiet;
};

struct TimelineData {
    ChartData turns;
    std::vector<TimelineMark>
        marks; ///< The most expensive first, since not all may have room for their text.
};

} // namespace meterbook::ui
