#include "ui/pages/overview/overview_page.h"

#include "core/reports/wording.h"
#include "ui/models/shown.h"
#include "ui/parts/add_logs.h"
#include "ui/parts/scope_switch.h"

namespace meterbook::ui {

OverviewPage::OverviewPage(BookService& service)
    : m_service(&service), m_filterBar(new FilterBar(service, *this)),
      m_budgets(new BudgetNotice(service, *this)), m_findings(new Findings(service, *this)),
      m_pricesOffer(new PricesOffer(service)) {
    m_header->addWidget(new ScopeSwitch(service.team()));
    m_header->addWidget(m_filterBar);
    m_top->setContentsMargins(pageMargins);
    m_top->addLayout(m_header);
    m_top->addWidget(m_filterBar->secondRow());
    m_top->addWidget(m_offer);
    m_top->addWidget(m_pricesOffer);
    m_top->addWidget(m_payment);
    QVBoxLayout* column = makeColumn(0, this);
    column->addLayout(m_top);
    column->addLayout(m_states, 1);
    for (EmptyState* state : {m_waiting, m_firstRun, m_noMatch}) {
        m_states->addWidget(withPageMargins(state));
    }
    m_dashboard = makeDashboard();
    m_states->addWidget(m_dashboard);

    m_firstRun->say(
        qPhrase("See what your LLM usage costs"),
        qPhrase(
            "Add logs of API responses from DeepSeek, OpenAI, Anthropic, Gemini, OpenRouter or xAI, or drop "
            "them "
            "on this window. Meterbook keeps token counts and never your prompts, and sends your usage to "
            "nobody."));
    offerAddingLogs(*m_firstRun, service);
    m_noMatch->offer(qPhrase("Show all usage"), "primary", [this] {
        m_filterBar->reset();
        m_filterBar->setRange(NamedRange::AllTime);
    });

    connect(&service, &BookService::changed, this, &OverviewPage::followBook);
    connect(&service, &BookService::failed, this, [this] { m_isAsking = false; });
    m_patience.setSingleShot(true);
    connect(&m_patience, &QTimer::timeout, this, [this] { Q_EMIT outdated(true); });
    connect(this, &OverviewPage::outdated, this,
            [this](bool isOutdated) { setVeiled(*m_dashboard, isOutdated); });
    connect(&service, &BookService::activityChanged, this, &OverviewPage::showState);
    connect(&service.team(), &TeamService::switched, this, [this] { m_view.reset(); });
    connect(&service.team(), &TeamService::stateChanged, this, &OverviewPage::showState);
    connect(m_filterBar, &FilterBar::changed, this, &OverviewPage::askAnew);
    connect(m_chart, &ChartPanel::stackChosen, this, &OverviewPage::stackBy);
    connect(m_chart, &ChartPanel::opened, this, &OverviewPage::opened);
    connect(m_headline, &HeadlineTiles::opened, this, &OverviewPage::opened);
    connect(m_efficiency, &EfficiencyTiles::opened, this, &OverviewPage::opened);
    connect(m_split, &CostSplitPanel::opened, this, [this](const QString& title, RequestOrder order) {
        Q_EMIT opened({.title = title, .filter = m_view.value_or(Overview()).filter, .order = order});
    });
    connect(m_limits, &LimitsStrip::sessionOpened, this,
            [this](const std::string& session) { Q_EMIT opened({.session = session}); });
    connect(m_budgets, &BudgetNotice::budgetsAsked, this, &OverviewPage::budgetsAsked);
    connect(m_chart, &ChartPanel::runawayChosen, this, &OverviewPage::runawayChosen);
    connect(m_findings, &Findings::opened, this, &OverviewPage::opened);
    connect(m_findings, &Findings::runawayChosen, this, &OverviewPage::runawayChosen);
    connect(m_findings, &Findings::runawaysFound, m_chart, &ChartPanel::setRunaways);
    connect(m_models, &TableView::rowActivated, this, &OverviewPage::activateModelRow);
    showState();
}

QWidget* OverviewPage::makeDashboard() {
    auto* dashboard = new QWidget;
    QVBoxLayout* column = makeColumn(12, dashboard);
    m_panels = column;
    column->addWidget(m_headline);
    QVBoxLayout* notices = makeColumn(6);
    notices->addWidget(m_budgets);
    notices->addWidget(m_findings);
    column->addLayout(notices);
    m_middleRow->addWidget(m_chart, 1);
    m_middleRow->addWidget(m_efficiency);
    column->addLayout(m_middleRow, 1);
    column->addLayout(m_bottomRow);
    QFrame* tablePanel = makePanel();
    makeColumn(0, tablePanel, {1, 1, 1, 5})->addWidget(m_models);
    m_models->setSelectionMode(QAbstractItemView::NoSelection);
    constexpr int costColumn = 5;
    m_models->horizontalHeader()->setSortIndicator(costColumn, Qt::DescendingOrder);
    m_models->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    m_bottomRow->addWidget(tablePanel, 1);
    m_bottomRow->addWidget(m_split);
    return makePageScroller(dashboard);
}

void OverviewPage::resizeEvent(QResizeEvent* /*event*/) {
    const bool isNarrow = isNarrowPage(*this);
    m_headline->setNarrow(isNarrow);
    m_efficiency->setNarrow(isNarrow);
    // As wide as one of the four tiles above.
    const int sideWidth = (width() - pageMargins.left() - pageMargins.right() - (3 * 12)) / 4;
    for (const auto& [row, side] :
         {std::pair<QBoxLayout*, QWidget*>(m_middleRow, m_efficiency), {m_bottomRow, m_split}}) {
        row->setDirection(isNarrow ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight);
        side->setMinimumWidth(isNarrow ? 0 : sideWidth);
        side->setMaximumWidth(isNarrow ? QWIDGETSIZE_MAX : sideWidth);
    }
}

void OverviewPage::stackBy(Label label) {
    if (std::exchange(m_stackedBy, label) != label) {
        askAnew();
    }
}

void OverviewPage::askAnew() {
    if (m_service->isOpen()) {
        m_patience.start(std::chrono::milliseconds(250));
    }
    ask();
}

/// A question under way is left to end, or on a busy book a slow one never would.
void OverviewPage::followBook() {
    m_isDue = true;
    if (!m_isAsking) {
        ask();
    }
}

void OverviewPage::ask() {
    using Answer = std::pair<Overview, MonthPace>;
    m_isAsking = m_service->isOpen();
    m_isDue = false;
    const Filter filter = m_filterBar->filter();
    const auto work = [filter, label = m_stackedBy, zone = m_service->zone(),
                       now = m_service->now()](Book& book) {
        const Overview view = overview(book, filter, zone, now, label);
        return Answer(view, monthPace(book, view.filter, zone, now));
    };
    const auto deliver = [this, hasCaughtUp = m_service->checkedAt().has_value()](const Answer& answer) {
        const Overview& view = answer.first;
        endWaiting();
        // The first screen should answer without a click, even if the logs are old.
        if (hasCaughtUp && view.lastDayInBook && view.totals.isEmpty() && view.beside.isEmpty() &&
            m_filterBar->isUntouched()) {
            m_filterBar->setRange(NamedRange::AllTime);
            return;
        }
        m_pace = answer.second;
        showView(view);
        if (m_isDue) {
            ask();
        }
    };
    // A tag has no sums, so each request is read.
    if (isTag(m_stackedBy) || std::ranges::any_of(filter.labels | std::views::keys, isTag)) {
        m_service->readSlowly(Scope::Shown, m_tracker, work, deliver);
    } else {
        m_service->read(Scope::Shown, m_tracker, work, deliver);
    }
}

void OverviewPage::endWaiting() {
    m_isAsking = false;
    m_patience.stop();
    Q_EMIT outdated(false);
}

void OverviewPage::showView(const Overview& view) {
    m_view = view;
    const QDate today = m_service->today();
    const std::vector<ChartSeries> series = m_colors.assign(view.series);
    m_filterBar->describe(view);
    m_payment->setView(view);
    m_headline->setView(view, m_pace, today);
    m_efficiency->setView(view, series, today);
    m_chart->setView(view, series, today);
    m_models->setContent(modelTable(view, series, listedModels(view)));
    m_models->setMinimumHeight(m_models->fullHeight());
    m_split->setTotals(view.totals);
    if (view.lastDayInBook) {
        m_noMatch->say(qPhrase("No usage here"),
                       qPhrase("Nothing matches %1%2.\nThe latest usage in the book is from %3.",
                               rangeText(view.from, view.to, today),
                               m_filterBar->filter().labels.empty() ? "" : qPhrase(" with these filters"),
                               dateText(*view.lastDayInBook, DateForm::DayAndYear)));
    }
    showState();
    m_findings->setView(m_filterBar->filter(), view);
    Q_EMIT viewShown(view, series);
}

std::size_t OverviewPage::listedModels(const Overview& view) const {
    return m_listsEveryModel || view.models.size() <= mostNamedSeries + 1 ? view.models.size()
                                                                          : mostNamedSeries;
}

void OverviewPage::activateModelRow(int row) {
    const Overview view = m_view.value_or(Overview());
    const auto rank = static_cast<std::size_t>(row);
    if (rank < listedModels(view)) {
        RequestLink link{.title = shown(labelText(Label::Model, view.models[rank].model)),
                         .filter = view.filter};
        link.filter.labels[Label::Model] = {view.models[rank].model};
        Q_EMIT opened(link);
    } else if (rank == listedModels(view) && rank < view.models.size()) {
        m_listsEveryModel = true;
        showView(view);
    } else {
        Q_EMIT opened({.title = rangeText(view.from, view.to, m_service->today()), .filter = view.filter});
    }
}

void OverviewPage::showState() {
    const bool hasHistory = m_view && m_view->lastDayInBook;
    m_filterBar->setVisible(hasHistory);
    m_pricesOffer->setWelcome(hasHistory && m_offer->isHidden()); // One question at a time.
    if (m_view && !m_view->totals.isEmpty()) {
        m_states->setCurrentWidget(m_dashboard);
    } else if (m_service->team().isShown() && !hasHistory) {
        showTeamState();
    } else if (!m_view || m_service->isBusy() || (m_service->isImporting() && !m_service->checkedAt())) {
        m_waiting->say(m_view ? qPhrase("Reading your logs") : qPhrase("Opening the book"),
                       qPhrase("Figures appear here as soon as there are some."));
        m_states->setCurrentWidget(m_waiting->parentWidget());
    } else {
        m_states->setCurrentWidget((hasHistory ? m_noMatch : m_firstRun)->parentWidget());
    }
    placeLimits();
}

/// They scroll with the dashboard, and stay when a filter leaves none.
void OverviewPage::placeLimits() {
    const bool hasDashboard = m_states->currentWidget() == m_dashboard;
    if (QVBoxLayout* place = hasDashboard ? m_panels : m_top; place->indexOf(m_limits) < 0) {
        const bool isShown = !m_limits->isHidden();
        place->insertWidget(hasDashboard ? 0 : -1, m_limits);
        m_limits->setVisible(isShown);
    }
}

void OverviewPage::showTeamState() {
    const TeamService& team = m_service->team();
    if (!team.fault().empty()) {
        m_waiting->say(qPhrase("The team could not be pulled"), shown(team.fault()));
    } else if (!m_view || team.isSyncing()) {
        m_waiting->say(qPhrase("Pulling the team's totals"),
                       qPhrase("Figures appear here as soon as there are some."));
    } else {
        m_waiting->say(qPhrase("The team has no usage yet"), qPhrase("Under Sources, choose Start sharing."));
    }
    m_states->setCurrentWidget(m_waiting->parentWidget());
}

void OverviewPage::offerSubscription(const std::vector<Source>& agentSources) {
    std::set<std::string> agents;
    QStringList titles;
    for (const Source& source : agentSources) {
        if (agents.insert(source.agent).second) {
            titles << shown(agentTitle(source.agent));
        }
    }
    const QString question = qPhrase(
        "Does a flat subscription pay for %1? Its cost is then shown at API prices, and never billed.",
        titles.join(qPhrase(" or ")));
    if (agents.empty() || m_offer->sentence() == question) {
        m_offer->setVisible(!agents.empty());
        return;
    }
    m_offer->say(question);
    const auto offerAnswer = [&](const QString& text, const std::set<std::string>& subscribed) {
        m_offer->offer(text,
                       [this, agentSources, subscribed] { answerSubscription(agentSources, subscribed); });
    };
    const auto bySize = [&](const QStringList& texts) {
        return texts.at(std::min<qsizetype>(std::ssize(agents), texts.size()) - 1);
    };
    offerAnswer(bySize({qPhrase("Yes"), qPhrase("Both"), qPhrase("All")}), agents);
    for (const std::string& agent : agents) {
        if (agents.size() > 1 && agents.size() <= 4) { // More would not fit, and Sources has a box for each.
            offerAnswer(shown(agentTitle(agent)), {agent});
        }
    }
    offerAnswer(bySize({qPhrase("No, I pay by use"), qPhrase("Neither"), qPhrase("None")}), {});
}

void OverviewPage::answerSubscription(const std::vector<Source>& sources,
                                      const std::set<std::string>& subscribed) {
    m_offer->hide();
    m_service->writeOwn([sources, subscribed](Book& book) {
        for (const Source& source : sources) {
            setSubscription(book, source.id, subscribed.contains(source.agent));
        }
    });
}

} // namespace meterbook::ui
