#pragma once

#include "core/insights/distribution.h"
#include "ui/charts/stacked_chart.h"
#include "ui/models/request_link.h"
#include "ui/models/series_colors.h"
#include "ui/pages/explore/explore_view.h"
#include "ui/parts/dimension_button.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// Percentiles per request, and the histogram of the chosen row, which any label can split.
class DistributionView : public ExploreView {
    Q_OBJECT
public:
    DistributionView(BookService& service, SeriesColors& colors);
    void offerLabels(const std::vector<Label>& labels);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

protected:
    void ask() override;

private:
    [[nodiscard]] Quantity quantity() const;
    void showHistogram();
    [[nodiscard]] RequestLink linkOf(const QString& title) const;
    void openBin(int index, int part);

    SeriesColors* m_colors;
    SplitStats m_stats;
    DimensionButton* m_split =
        new DimensionButton(qPhrase("Split by"), qPhrase("Split by"), qPhrase("Nothing"));
    TableView* m_parts = new TableView(qPhrase("Percentiles of each part"));
    QLabel* m_remarks = makeParagraph({}, TextStyle::Body);
    TableView* m_percentiles = new TableView(qPhrase("Percentiles"));
    QLabel* m_title = makeLabel({}, TextStyle::PanelTitle);
    StackedChart* m_chart = new StackedChart;
    TableView* m_bins = new TableView(qPhrase("Histogram"));
};

} // namespace meterbook::ui
