#include "ui/pages/budgets/budget_panel.h"

#include "core/insights/insight_wording.h"
#include "core/text/figures.h"
#include "ui/models/insight_tables.h"
#include "ui/models/shown.h"

#include <QStackedLayout>

namespace meterbook::ui {

BudgetPanel::BudgetPanel() {
    setObjectName("panel");
    m_spent->setAccessibleName(qPhrase("Used"));
    m_outlook->setAccessibleName(qPhrase("Outlook"));
    QHBoxLayout* row = makeRow(0, this, {1, 1, 1, 1});
    auto* side = new QWidget;
    side->setFixedWidth(270);
    row->addWidget(side);
    QVBoxLayout* figures = makeColumn(2, side, {15, 13, 16, 13});
    figures->addWidget(m_name);
    figures->addWidget(m_spent);
    figures->addWidget(m_outlook, 0, Qt::AlignLeft);
    figures->addSpacing(12);
    figures->addStretch();
    figures->addWidget(makeRule());
    figures->addSpacing(8);
    figures->addWidget(m_facts);

    QFrame* divider = makeRule();
    divider->setFixedWidth(1);
    divider->setMaximumHeight(QWIDGETSIZE_MAX);
    row->addWidget(divider);
    QVBoxLayout* chart = makeColumn(4, nullptr, {16, 9, 12, 8});
    row->addLayout(chart, 1);
    QHBoxLayout* head = makeRow(12);
    chart->addLayout(head);
    head->addWidget(m_terms, 1);
    addButton(head, qPhrase("Show its requests"), "link", [this] { askForRequests(std::nullopt); });
    auto* form = new Segments(qPhrase("Form"), {qPhrase("Chart"), qPhrase("Table")});
    head->addWidget(form);
    auto* forms = new QStackedLayout;
    chart->addLayout(forms, 1);
    forms->addWidget(m_chart);
    forms->addWidget(m_days);
    chart->addWidget(m_caveats);
    m_days->setSortingEnabled(false);
    m_days->setSelectionMode(QAbstractItemView::NoSelection);
    m_days->setLeastFlexibleWidth(100);

    connect(form, &Segments::changed, this, [form, forms] { forms->setCurrentIndex(form->current()); });
    connect(m_chart, &BudgetChart::dayChosen, this, &BudgetPanel::askForRequests);
    connect(m_days, &TableView::rowActivated, this, [this](int day) {
        if (day < std::ssize(m_status.spentByDay)) {
            askForRequests(day);
        }
    });
}

void BudgetPanel::setStatus(const BudgetStatus& status, QDate today) {
    m_status = status;
    m_today = today;
    const auto figure = [&](Int128 value) { return shown(budgetFigure(status.budget.unit, value)); };
    m_name->setText(shown(status.budget.name) + ", " +
                    rangeText(status.period.first, status.period.last, today));
    m_spent->setText(shown(budgetSpent(status)));
    m_outlook->say(shown(budgetOutlook(status)), outlookTone(status));
    m_terms->setText(shown(budgetLimitText(status.budget)));
    std::vector<FactList::Fact> facts{
        {qPhrase("Limit"), figure(status.budget.limit)},
        {status.isPassed() ? qPhrase("Over by") : qPhrase("Left"), figure(status.gap())},
        {qPhrase("Forecast"), status.forecast ? figure(status.forecast->likely) : shown(noFigure),
         status.forecast ? QString() : qPhrase("It needs three whole days of usage.")}};
    if (status.forecast) {
        facts.push_back({qPhrase("Likely range"),
                         figure(status.forecast->low) + " – " + figure(status.forecast->high),
                         qPhrase("The period should end in this range four times in five.")});
    }
    m_facts->setFacts(facts);
    m_caveats->setText(shown(joined(budgetCaveats(status), " ")));
    m_caveats->setHidden(m_caveats->text().isEmpty());
    m_chart->setData(budgetDataOf(status, today));
    m_days->setContent(budgetDaysTable(status, today));
}

void BudgetPanel::askForRequests(std::optional<int> day) {
    Filter scope = m_status.scope();
    if (day) {
        scope.from = scope.to = m_status.period.first.addDays(*day);
    }
    const QString days = rangeText(scope.from.value_or(m_today), scope.to.value_or(m_today), m_today);
    Q_EMIT opened({.title = qPhrase("Budget %1, %2", shown(m_status.budget.name), days), .filter = scope});
}

} // namespace meterbook::ui
