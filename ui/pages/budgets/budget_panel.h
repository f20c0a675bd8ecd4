#pragma once

#include "ui/charts/budget_chart.h"
#include "ui/models/request_link.h"
#include "ui/widgets/fact_list.h"
#include "ui/widgets/segments.h"
#include "ui/widgets/table_view.h"
#include "ui/widgets/tag.h"

namespace meterbook::ui {

/// One budget in its present period: its figures, and its chart with the forecast.
class BudgetPanel : public QFrame {
    Q_OBJECT
public:
    BudgetPanel();
    void setStatus(const BudgetStatus& status, QDate today);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

private:
    void askForRequests(std::optional<int> day);

    BudgetStatus m_status;
    QDate m_today;
    ElidedLabel* m_name = new ElidedLabel(TextStyle::Secondary);
    QLabel* m_spent = makeLabel({}, TextStyle::Hero);
    Tag* m_outlook = new Tag;
    FactList* m_facts = new FactList(8);
    ElidedLabel* m_terms = new ElidedLabel(TextStyle::Secondary);
    QLabel* m_caveats = makeParagraph({}, TextStyle::Caption);
    BudgetChart* m_chart = new BudgetChart;
    TableView* m_days = new TableView(qPhrase("Days of the budget"));
};

} // namespace meterbook::ui
