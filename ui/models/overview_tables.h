// The chart and the tables of the Overview page.
#pragma once

#include "core/reports/overview.h"
#include "ui/models/cell_table.h"
#include "ui/models/chart_data.h"

namespace meterbook::ui {

enum class Measure : std::uint8_t { Cost, Tokens, Requests, Input, Output, CacheReuse, Reasoning };

/// The others are stacked by a label.
[[nodiscard]] constexpr bool isByTokenKind(Measure measure) {
    return measure == Measure::CacheReuse || measure == Measure::Reasoning;
}

// `series` has one for each of the view's.

[[nodiscard]] ChartData chartOf(const Overview& view, Measure measure, const std::vector<ChartSeries>& series,
                                QDate today);

/// Grey, while the chart's colours stand for something else.
[[nodiscard]] QColor colorOfModel(const Overview& view, const std::vector<ChartSeries>& series,
                                  std::size_t rank);

/// The columns of the next table that come before the series'.
inline constexpr int bucketTableLead = 4;
/// The chart's figures: a row for each bar.
[[nodiscard]] TableContent bucketTable(const ChartData& chart, const Overview& view, Measure measure);

/// A row for each of the first `listed` models, one for the chart's other models if they are not listed,
/// and the total.
[[nodiscard]] TableContent modelTable(const Overview& view, const std::vector<ChartSeries>& series,
                                      std::size_t listed);

} // namespace meterbook::ui
