// The tables and charts of distributions, changes, runaways and budgets.
#pragma once

#include "core/insights/insight_wording.h"
#include "ui/models/cell_table.h"
#include "ui/models/chart_data.h"

namespace meterbook::ui {

/// A row for each Quantity, in order.
[[nodiscard]] TableContent percentileTable(const RequestStats& stats);
/// A row for each of the series, which the histogram is stacked by.
[[nodiscard]] TableContent splitTable(Quantity quantity, const SplitStats& stats,
                                      const std::vector<ChartSeries>& series);
[[nodiscard]] ChartData histogramChart(Quantity quantity, const SplitStats& stats,
                                       const std::vector<ChartSeries>& series);
[[nodiscard]] TableContent histogramTable(Quantity quantity, const Distribution& distribution);

/// The earlier period, a floating bar for each driver, and the later period.
[[nodiscard]] ChartData waterfallChart(const Explanation& explanation, QDate today);
[[nodiscard]] TableContent driverTable(const Explanation& explanation);

[[nodiscard]] TableContent runawayTable(std::span<const Runaway> runaways);
[[nodiscard]] CellTone outlookTone(const BudgetStatus& status);
[[nodiscard]] TableContent budgetTable(std::span<const BudgetStatus> statuses, QDate today);

} // namespace meterbook::ui
