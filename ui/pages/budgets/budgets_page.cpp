#include "ui/pages/budgets/budgets_page.h"

#include "ui/models/insight_tables.h"
#include "ui/pages/budgets/alerts_panel.h"
#include "ui/pages/budgets/dialogs.h"
#include "ui/pages/budgets/plans_panel.h"
#include "ui/parts/scope_switch.h"

namespace meterbook::ui {

BudgetsPage::BudgetsPage(BookService& service, AlertService& alerts)
    : m_service(&service), m_query(service, *this, [this] { ask(); }) {
    QHBoxLayout* header = makePageHeader(qPhrase("Budgets"));
    header->addWidget(new ScopeSwitch(service.team()));
    QPushButton* add = addButton(header, qPhrase("Add a budget…"), "primary", [this] { edit({}); });
    QVBoxLayout* top = makeColumn(0, nullptr, pageMargins);
    top->addLayout(header);

    QVBoxLayout* inside = makeColumn(0, m_list, {1, 0, 1, 5});
    QHBoxLayout* listHeader =
        makePanelHeader(makeLabel(qPhrase("All budgets"), TextStyle::PanelTitle),
                        makeLabel(qPhrase("Choose one to see its chart"), TextStyle::Caption));
    QPushButton* remove = addButton(listHeader, qPhrase("Remove…"), {}, [this] {
        confirmBudgetRemoval(this, *m_service, selected().budget.name);
    });
    remove->setAccessibleName(qPhrase("Remove the budget"));
    QPushButton* change = addButton(listHeader, qPhrase("Change…"), {}, [this] { edit(selected().budget); });
    inside->addLayout(listHeader);
    inside->addWidget(m_table);
    m_table->verticalHeader()->setDefaultSectionSize(34);
    constexpr int periodColumn = 2;
    constexpr int forecastColumn = 5;
    m_table->setExpendableColumns({periodColumn, forecastColumn});
    m_none->say(
        qPhrase("No budgets yet"),
        qPhrase("A budget is a limit in dollars or tokens for each day, week, month or billing cycle. "
                "Meterbook forecasts when it runs out, and notifies you in time."));
    QPushButton* addFirst = m_none->offer(qPhrase("Add a budget…"), "primary", [this] { edit({}); });

    auto* content = new QWidget;
    QVBoxLayout* panels = makeColumn(12, content);
    auto* plans = new PlansPanel(service, *this);
    connect(plans, &PlansPanel::opened, this, &BudgetsPage::opened);
    panels->addWidget(m_detail, 1);
    panels->addWidget(m_list);
    panels->addWidget(m_none, 1);
    panels->addWidget(plans);
    panels->addWidget(new AlertsPanel(service, alerts));
    for (QWidget* part : std::initializer_list<QWidget*>{m_detail, m_list, m_none}) {
        part->hide();
    }
    QVBoxLayout* column = makeColumn(0, this);
    column->addLayout(top);
    column->addWidget(makePageScroller(content), 1);

    connect(m_detail, &BudgetPanel::opened, this, &BudgetsPage::opened);
    connect(m_table, &TableView::currentRowChanged, this, [this] {
        if (!m_statuses.empty() && m_table->currentContentRow() >= 0) {
            m_selectedName = selected().budget.name;
            m_detail->setStatus(selected(), m_service->today());
        }
    });
    connect(&service.team(), &TeamService::stateChanged, this, [=, this] {
        for (QPushButton* button : {add, addFirst, change, remove}) {
            button->setEnabled(!m_service->team().isShownToMember());
        }
    });
}

const BudgetStatus& BudgetsPage::selected() const {
    return m_statuses.at(static_cast<std::size_t>(std::max(0, m_table->currentContentRow())));
}

void BudgetsPage::select(const std::string& name) {
    m_selectedName = name;
    m_query.refresh();
}

void BudgetsPage::edit(const Budget& budget) {
    editBudget(this, *m_service, budget, [this](const std::string& name) { select(name); });
}

void BudgetsPage::ask() {
    m_query.run([zone = m_service->zone(),
                 now = m_service->now()](Book& book) { return budgetStatuses(book, zone, now); },
                [this](const std::vector<BudgetStatus>& statuses) { showStatuses(statuses); });
}

void BudgetsPage::showStatuses(const std::vector<BudgetStatus>& statuses) {
    m_statuses.clear(); // No row is chosen while the table changes.
    m_table->setContent(budgetTable(statuses, m_service->today()));
    m_table->setFixedHeight(m_table->fullHeight());
    m_statuses = statuses;
    m_detail->setHidden(statuses.empty());
    m_list->setHidden(statuses.empty());
    m_none->setHidden(!statuses.empty());
    if (statuses.empty()) {
        return;
    }
    auto chosen = std::ranges::find(statuses, m_selectedName,
                                    [](const BudgetStatus& each) { return each.budget.name; });
    if (chosen == statuses.end()) {
        chosen = std::ranges::max_element(statuses, {}, &BudgetStatus::shareUsed);
    }
    m_table->selectContentRow(static_cast<int>(chosen - statuses.begin()));
    m_detail->setStatus(*chosen, m_service->today());
}

} // namespace meterbook::ui
