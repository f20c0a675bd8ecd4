// The tables and the chart of the Sessions page.
#pragma once

#include "core/sessions/session_detail.h"
#include "ui/models/timeline_data.h"

namespace meterbook::ui {

struct SessionTable {
    TableContent content;
    std::vector<std::optional<SessionChoice::Order>> orders; ///< What each column sorts by, if it does.
    std::vector<int> expendableColumns;
};

[[nodiscard]] SessionTable sessionTable(const SessionList& list, const Zone& zone, QDate today);

/// "Oct 27, 14:05", with the year where it is not today's.
[[nodiscard]] QString dayAndClockText(Instant time, const Zone& zone, QDate today);

[[nodiscard]] TimelineData timelineData(const Timeline& timeline, const Zone& zone, QDate today);
[[nodiscard]] TableContent turnTable(const Timeline& timeline, const Zone& zone);
[[nodiscard]] TableContent eventTable(const Timeline& timeline);
[[nodiscard]] TableContent shareTable(const UsageReport& share);

} // namespace meterbook::ui
