#pragma once

#include "core/insights/budget_status.h"
#include "ui/parts/live_query.h"
#include "ui/widgets/notice.h"

namespace meterbook::ui {

/// Names the budget that is furthest over its limit, or heading over it. The filter plays no part.
class BudgetNotice : public Notice {
    Q_OBJECT
public:
    /// It works only while `page` shows.
    BudgetNotice(BookService& service, QWidget& page);

Q_SIGNALS:
    void budgetsAsked();

private:
    void ask();
    void showBudgets(std::vector<BudgetStatus> statuses);

    BookService* m_service;
    LiveQuery m_query;
};

} // namespace meterbook::ui
