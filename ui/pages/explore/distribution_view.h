#pragma once

#include "core/insights/distribution.h"
#include "ui/charts/stacked_chart.h"
#include "ui/pages/explore/study_view.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// Percentiles per request, and the histogram of the chosen row.
class DistributionView : public StudyView {
    Q_OBJECT
public:
    explicit DistributionView(BookService& service);

protected:
    void ask() override;

private:
    void showHistogram();

    RequestStats m_stats;
    QLabel* m_remarks = makeParagraph({}, TextStyle::Body);
    TableView* m_percentiles = new TableView(qPhrase("Percentiles"));
    QLabel* m_title = makeLabel({}, TextStyle::CardTitle);
    StackedChart* m_chart = new StackedChart;
    TableView* m_bins = new TableView(qPhrase("Histogram"));
};

} // namespace meterbook::ui
