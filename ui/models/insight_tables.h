// The tables and charts of distributions, changes, runaways and budgets.
#pragma once

#include "core/insights/insight_wording.h"
#include "core/insights/savings.h"
#include "ui/models/cell_table.h"
#include "ui/models/chart_data.h"
#include "ui/models/request_link.h"

namespace meterbook::ui {

/// A cause or a saving in a list.
struct FindingLine {
    QString title;
    QString detail;
    QString amount;
    bool isGood = false;
    RequestLink link;
};

[[nodiscard]] RequestLink linkOf(const Cause& cause);
[[nodiscard]] std::vector<FindingLine> causeLines(std::span<const Cause> causes);
[[nodiscard]] std::vector<FindingLine> savingLines(std::span<const Saving> savings);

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
