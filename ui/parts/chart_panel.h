#pragma once

#include "core/insights/runaways.h"
#include "ui/charts/stacked_chart.h"
#include "ui/models/overview_tables.h"
#include "ui/models/request_link.h"
#include "ui/parts/dimension_button.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/segments.h"
#include "ui/widgets/table_view.h"

#include <QStackedLayout>

namespace meterbook::ui {

/// One of some measures over time, stacked by any label, as a chart or as a table.
class ChartPanel : public QFrame {
    Q_OBJECT
public:
    explicit ChartPanel(std::vector<Measure> measures);
    void setView(const Overview& view, const std::vector<ChartSeries>& series, QDate today);
    /// Marks their bars.
    void setRunaways(std::vector<Runaway> runaways);

Q_SIGNALS:
    void stackChosen(meterbook::Label label);
    void opened(const meterbook::ui::RequestLink& link);
    void runawayChosen(const meterbook::Runaway& runaway);

private:
    void showChosenForm();
    void openBucket(int index, int part);
    [[nodiscard]] Measure measure() const {
        return m_measures.at(static_cast<std::size_t>(m_measure->current()));
    }
    [[nodiscard]] const Runaway* runawayIn(const Bucket& bucket) const;

    std::vector<Measure> m_measures;
    std::vector<Runaway> m_runaways;
    Overview m_view;
    std::vector<ChartSeries> m_series;
    QDate m_today;

    QLabel* m_title = makeLabel({}, TextStyle::PanelTitle);
    DimensionButton* m_stack = new DimensionButton(qPhrase("Stack by"), qPhrase("by"));
    Segments* m_form = new Segments(qPhrase("Show as"), {qPhrase("Chart"), qPhrase("Table")});
    Segments* m_measure;
    StackedChart* m_chart = new StackedChart;
    TableView* m_table = new TableView(qPhrase("Usage over time"));
    QStackedLayout* m_forms = new QStackedLayout;
};

} // namespace meterbook::ui
