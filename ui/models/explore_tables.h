// The tables of Explore's breakdown and of one request.
#pragma once

#include "core/book/agent_notes.h"
#include "core/book/requests.h"
#include "core/insights/request_detail.h"
#include "core/reports/arrangement.h"
#include "ui/models/cell_table.h"

namespace meterbook::ui {

/// The first rows of a report: its keys, then a column for each Figure in order.
[[nodiscard]] TableContent groupTable(const UsageReport& report, const SessionTitles& titles,
                                      std::size_t shownRows, bool hasBars);

[[nodiscard]] TableContent requestTable(std::span<const ListedRequest> requests, const Zone& zone);
/// What each of that table's columns sorts by, if it does.
inline constexpr std::array<std::optional<RequestOrder>, 9> requestColumnOrders = {
    RequestOrder::Time, {}, {}, {}, RequestOrder::Prompt, {}, RequestOrder::Output, RequestOrder::Reasoning,
    RequestOrder::Cost};

/// A request's arithmetic.
[[nodiscard]] TableContent chargeTable(const RequestDetail& detail);

/// A key as people read it.
[[nodiscard]] QString keyText(Dimension dimension, const std::string& key);

} // namespace meterbook::ui
