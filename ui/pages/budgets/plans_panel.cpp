#include "ui/pages/budgets/plans_panel.h"

#include "core/insights/plans/plan_wording.h"
#include "core/reports/named_range.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/pages/budgets/dialogs.h"

namespace meterbook::ui {
namespace {

constexpr int valueColumn = 3;

std::vector<Cell> cellsOfCycle(const FlatPlan& plan, const PlanCycle& cycle, QDate today) {
    constexpr std::array tones = {CellTone::Quiet, CellTone::Good, CellTone::Warning, CellTone::Warning};
    Cell value = costCell(cycle.used);
    value.tone = CellTone::Link;
    return {textCell(planTitle(plan)),
            {.text = rangeText(cycle.days.first, cycle.days.last, today)},
            amountCell(spendText(plan.fee), plan.fee, CellTone::Plain),
            value,
            shareCell(cycle.peakHundredths
                          ? std::optional(static_cast<double>(*cycle.peakHundredths) / 10'000)
                          : std::nullopt),
            textCell(verdictText(plan, cycle), tones.at(static_cast<std::size_t>(cycle.verdict)))};
}

} // namespace

PlansPanel::PlansPanel(BookService& service, QWidget& page)
    : m_service(&service), m_query(service, page, [this] {
          m_query.run([zone = m_service->zone(),
                       now = m_service->now()](Book& book) { return planReport(book, zone, now); },
                      [this](const PlanReport& report) { showReport(report); });
      }) {
    setObjectName("panel");
    setAccessibleName(qPhrase("Plans"));
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    QVBoxLayout* column = makeColumn(0, this, {1, 0, 1, 0});
    QHBoxLayout* header =
        makePanelHeader(makeLabel(qPhrase("Plans"), TextStyle::PanelTitle),
                        makeLabel(qPhrase("Each cycle's value against its fee"), TextStyle::Caption));
    m_remove = addButton(header, qPhrase("Remove…"), {},
                         [this] { confirmPlanRemoval(this, *m_service, selected()); });
    m_remove->setAccessibleName(qPhrase("Remove the plan"));
    m_change =
        addButton(header, qPhrase("Change…"), {}, [this] { editPlan(this, *m_service, selected(), true); });
    m_change->setAccessibleName(qPhrase("Change the plan"));
    addButton(header, qPhrase("Add a plan…"), {},
              [this] { editPlan(this, *m_service, {.from = m_service->today()}, false); });
    column->addLayout(header);
    column->addWidget(m_table);
    QVBoxLayout* notes = makeColumn(8, nullptr, {15, 8, 15, 12});
    notes->addWidget(m_offer);
    notes->addWidget(m_about);
    column->addLayout(notes);
    m_table->setSortingEnabled(false);
    m_table->setExpendableColumns({4, 2});
    connect(m_table, &TableView::rowActivated, this, [this](int row, int clicked) {
        if (clicked == valueColumn) {
            openCycle(row);
        }
    });
    hide();
}

const FlatPlan& PlansPanel::selected() const {
    return m_rows.at(static_cast<std::size_t>(std::max(0, m_table->currentContentRow()))).plan;
}

void PlansPanel::openCycle(int row) {
    const auto& [plan, days] = m_rows.at(static_cast<std::size_t>(row));
    RequestLink link{.title = shown(planTitle(plan)),
                     .filter = {.from = days.first,
                                .to = days.last,
                                .labels = {{Label::Provider, {plan.provider}},
                                           {Label::Payment, {std::string(planPayment)}}}}};
    if (!plan.member.empty()) {
        link.filter.labels[Label::Member] = {plan.member};
    }
    Q_EMIT opened(link);
}

void PlansPanel::showReport(const PlanReport& report) {
    constexpr int tallest = 240;
    TableContent table{.columns = {{qPhrase("Plan")},
                                   {qPhrase("Cycle")},
                                   {qPhrase("Fee"), true},
                                   {qPhrase("Value"), true},
                                   {qPhrase("Peak of a limit"), true},
                                   {qPhrase("Against the fee")}}};
    std::vector<std::pair<const FlatPlan*, PlanCycle>> cycles;
    for (const auto& [plan, own] : report.reviews) {
        for (const PlanCycle& cycle :
             own.empty() ? std::vector{PlanCycle{.days = {plan.from, plan.from}, .isUnfinished = true}}
                         : own) {
            cycles.emplace_back(&plan, cycle);
        }
    }
    std::ranges::stable_sort(cycles, std::greater(), [](const auto& each) { return each.second.days.first; });
    m_rows.clear();
    for (const auto& [plan, cycle] : cycles) {
        table.rows.push_back(cellsOfCycle(*plan, cycle, m_service->today()));
        m_rows.push_back({*plan, cycle.days});
    }
    const int row = std::max(0, m_table->currentContentRow());
    m_table->setContent(std::move(table));
    m_table->setFixedHeight(std::min(m_table->fullHeight(), tallest));
    m_table->selectContentRow(std::min(row, static_cast<int>(m_rows.size()) - 1));
    for (QWidget* part : std::initializer_list<QWidget*>{m_table, m_remove, m_change}) {
        part->setHidden(m_rows.empty());
    }
    m_about->setText(
        m_rows.empty()
            ? qPhrase("Record what your plan costs. Its fee then counts as spend, and each cycle shows "
                      "whether the API or a smaller plan would have been cheaper.")
            : shown(planValueNote()));
    showOffer(report.offers);
    setVisible(report.hasAgents || !report.offers.empty() || !m_rows.empty());
}

void PlansPanel::showOffer(std::span<const PlanOffer> offers) {
    m_offer->say(offers.empty() ? QString() : shown(offerText(offers.front())));
    if (offers.empty()) {
        return;
    }
    const auto& [provider, listed, since] = offers.front();
    const FlatPlan offered{.name = listed != nullptr ? listed->name : "",
                           .provider = provider,
                           .fee = listed != nullptr ? listed->fee : Money(),
                           .from = since};
    m_offer->offer(qPhrase("Record it…"), [this, offered] { editPlan(this, *m_service, offered, false); });
}

} // namespace meterbook::ui
