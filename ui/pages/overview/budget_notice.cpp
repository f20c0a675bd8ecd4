#include "ui/pages/overview/budget_notice.h"

#include "core/insights/insight_wording.h"
#include "ui/models/shown.h"

namespace meterbook::ui {

BudgetNotice::BudgetNotice(BookService& service, QWidget& page)
    : Notice(qPhrase("Budget in danger")), m_service(&service), m_query(service, page, [this] { ask(); }) {
    markAsWarning();
    connect(&service.team(), &TeamService::switched, this, [this] { say({}); });
}

void BudgetNotice::ask() {
    m_query.run([zone = m_service->zone(),
                 now = m_service->now()](Book& book) { return budgetStatuses(book, zone, now); },
                [this](const std::vector<BudgetStatus>& statuses) { showBudgets(statuses); });
}

void BudgetNotice::showBudgets(std::vector<BudgetStatus> statuses) {
    std::erase_if(statuses,
                  [](const BudgetStatus& each) { return !each.isPassed() && !each.isHeadingOver(); });
    QString text;
    if (!statuses.empty()) {
        text = shown(budgetAlert(*std::ranges::max_element(statuses, {}, &BudgetStatus::shareUsed)));
    }
    if (statuses.size() > 1) {
        text += " " + qPhrase("%1 are in danger.", counted(std::ssize(statuses), "budget"));
    }
    if (text != sentence()) {
        say(text);
        offer(qPhrase("See budgets"), [this] { Q_EMIT budgetsAsked(); });
    }
}

} // namespace meterbook::ui
