#include "ui/pages/explore/explore_page.h"

#include "core/insights/insight_wording.h"
#include "ui/models/shown.h"
#include "ui/pages/explore/change_view.h"
#include "ui/pages/explore/runaways_view.h"
#include "ui/pages/explore/savings_view.h"
#include "ui/parts/add_logs.h"
#include "ui/parts/scope_switch.h"

namespace meterbook::ui {

ExplorePage::ExplorePage(BookService& service, SeriesColors& colors)
    : m_service(&service), m_filterBar(new FilterBar(service, *this)),
      m_breakdown(new BreakdownView(service)), m_distributions(new DistributionView(service, colors)) {
    m_header->addWidget(new ScopeSwitch(service.team()));
    m_header->addWidget(m_filterBar);
    m_top->setContentsMargins(pageMargins);
    m_top->addLayout(m_header);
    m_top->addWidget(m_filterBar->secondRow());
    m_top->addWidget(m_payment);
    QHBoxLayout* tabRow = makeRow(8);
    m_top->addLayout(tabRow);
    tabRow->addWidget(m_tabs);
    tabRow->addStretch();
    tabRow->addWidget(m_work);
    QVBoxLayout* column = makeColumn(0, this);
    column->addLayout(m_top);
    column->addLayout(m_views, 1);

    auto* change = new ChangeView(service);
    auto* savings = new SavingsView(service);
    auto* runaways = new RunawaysView(service);
    m_views->addWidget(m_breakdown);
    m_views->addWidget(withPageMargins(m_overTime));
    for (ExploreView* view :
         std::initializer_list<ExploreView*>{m_distributions, change, savings, runaways}) {
        m_views->addWidget(view);
    }
    m_empty->say(qPhrase("Nothing to explore yet"),
                 qPhrase("Once there is usage, this page breaks it down, and tells why it changed and what "
                         "would cost less."));
    offerAddingLogs(*m_empty, service);
    m_views->addWidget(withPageMargins(m_empty));

    connect(m_tabs, &Segments::changed, this, &ExplorePage::showChosenView);
    connect(change, &ChangeView::opened, this, &ExplorePage::open);
    connect(savings, &SavingsView::opened, this, &ExplorePage::open);
    connect(runaways, &RunawaysView::opened, this, &ExplorePage::open);
    connect(runaways, &RunawaysView::chosen, this, &ExplorePage::openRunaway);
    connect(m_overTime, &ChartPanel::stackChosen, this, &ExplorePage::stackChosen);
    connect(m_overTime, &ChartPanel::opened, this, &ExplorePage::open);
    connect(m_distributions, &DistributionView::opened, this, &ExplorePage::open);
    connect(m_breakdown, &BreakdownView::filterChosen, m_filterBar, &FilterBar::setFilter);
    connect(m_breakdown, &BreakdownView::sessionChosen, this, &ExplorePage::sessionChosen);
    connect(m_filterBar, &FilterBar::changed, this, &ExplorePage::spreadFilter);
    spreadFilter();
    showWork();
}

void ExplorePage::spreadFilter() {
    Filter filter = m_filterBar->filter();
    if (m_leadingPayment) {
        filter.labels.try_emplace(Label::Payment, 1, std::string(*m_leadingPayment));
    }
    if (std::exchange(m_filter, filter) != filter) {
        for (ExploreView* view : findChildren<ExploreView*>()) {
            view->setFilter(filter);
        }
    }
}

void ExplorePage::setOverview(const Overview& view, const std::vector<ChartSeries>& series) {
    m_breakdown->offerLabels(view.labels);
    m_distributions->offerLabels(view.labels);
    m_filterBar->describe(view);
    m_payment->setView(view);
    m_leadingPayment =
        view.beside.isEmpty() ? std::nullopt : std::optional(view.isOfPlans ? planPayment : spendPayment);
    spreadFilter(); // A preset range moves at midnight.
    m_undrawn = {view, series};
    m_isBookEmpty = !view.lastDayInBook;
    showChosenView();
}

void ExplorePage::showChosenView() {
    m_views->setCurrentIndex(m_isBookEmpty ? m_views->count() - 1 : m_tabs->current());
    drawOverTime();
    showWork();
}

void ExplorePage::drawOverTime() {
    if (m_undrawn && m_overTime->isVisible()) {
        m_overTime->setView(m_undrawn->first, m_undrawn->second, m_service->today());
        m_undrawn.reset();
    }
}

void ExplorePage::openRunaway(const Runaway& runaway) {
    open({.title = shown(runawayTime(runaway) + ": " + runawayText(runaway)), .filter = runaway.scope});
}

void ExplorePage::open(const RequestLink& link) {
    m_breakdown->open(link);
    showView(View::Breakdown);
}

void ExplorePage::showWork() {
    auto* view = qobject_cast<ExploreView*>(m_views->currentWidget());
    m_work->follow(view != nullptr ? &view->query() : nullptr);
}

void ExplorePage::showEvent(QShowEvent* /*event*/) {
    drawOverTime();
}

} // namespace meterbook::ui
