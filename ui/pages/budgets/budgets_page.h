#pragma once

#include "ui/pages/budgets/budget_panel.h"
#include "ui/parts/live_query.h"
#include "ui/service/alert_service.h"
#include "ui/widgets/notice.h"

namespace meterbook::ui {

/// Each budget in its present period, and where alerts go.
class BudgetsPage : public QWidget {
    Q_OBJECT
public:
    BudgetsPage(BookService& service, AlertService& alerts);

    /// Shows this budget's chart, now or once it has been read. With no name, the fullest one's.
    void select(const std::string& name);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

private:
    void edit(const Budget& budget);
    void ask();
    void showStatuses(const std::vector<BudgetStatus>& statuses);
    [[nodiscard]] const BudgetStatus& selected() const;

    BookService* m_service;
    std::vector<BudgetStatus> m_statuses;
    std::string m_selectedName;
    BudgetPanel* m_detail = new BudgetPanel;
    QFrame* m_list = makePanel();
    TableView* m_table = new TableView(qPhrase("Budgets"), 1);
    EmptyState* m_none = new EmptyState("budgets");
    LiveQuery m_query;
};

} // namespace meterbook::ui
