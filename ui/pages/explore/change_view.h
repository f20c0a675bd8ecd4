#pragma once

#include "core/insights/explanation.h"
#include "ui/charts/stacked_chart.h"
#include "ui/pages/explore/explore_view.h"
#include "ui/pages/explore/finding_list.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// Why spend differs from the period before, as its causes, a waterfall and a table.
class ChangeView : public ExploreView {
    Q_OBJECT
public:
    explicit ChangeView(BookService& service);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

protected:
    void ask() override;

private:
    void showExplanation(const Explanation& explanation);

    QLabel* m_sentence = makeParagraph({}, TextStyle::Body);
    FindingList* m_causes = new FindingList(qPhrase("Causes"));
    QLabel* m_periods = makeLabel({}, TextStyle::PanelTitle);
    StackedChart* m_chart = new StackedChart;
    TableView* m_table = new TableView(qPhrase("Parts of the change"), 2);
    QLabel* m_caveats = makeParagraph({}, TextStyle::Caption);
};

} // namespace meterbook::ui
