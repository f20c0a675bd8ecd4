#include "ui/shell/main_window.h"

#include "core/billing/billing_wording.h"
#include "ui/pages/billing/billing_page.h"
#include "ui/pages/rates/rates_page.h"
#include "ui/parts/add_logs.h"
#include "ui/parts/meter_dialogs.h"
#include "ui/theme/painting.h"
#include "ui/widgets/tab_order.h"

#include <QDropEvent>
#include <QMimeData>

namespace meterbook::ui {
namespace {

QStringList localPaths(const QMimeData* data) {
    QStringList paths;
    for (const QUrl& url : data->urls()) {
        if (url.isLocalFile()) {
            paths << url.toLocalFile();
        }
    }
    return paths;
}

} // namespace

/// In the order in which the constructor adds the pages. Each has an icon of its name.
QStringList MainWindow::pageTitles() {
    return {translatable("Overview"), translatable("Sessions"), translatable("Explore"),
            translatable("Budgets"),  translatable("Estimate"), translatable("Billing"),
            translatable("Rates"),    translatable("Sources")};
}

MainWindow::MainWindow(ServiceOptions options)
    : m_service(std::move(options)),
      m_sidebar(new Sidebar(
          pageTitles(),
          m_service.isDemo() ? qPhrase("Sample data. It is deleted when you close this window.") : "")),
      m_overview(new OverviewPage(m_service)), m_explore(new ExplorePage(m_service, m_overview->colors())),
      m_budgetsPage(new BudgetsPage(m_service, m_alerts)), m_estimate(new EstimatePage(m_service)),
      m_sources(new SourcesPage(m_service)), m_status(new StatusLine(m_service)) {
    setWindowTitle(m_service.isDemo() ? qPhrase("Meterbook (sample data)") : "Meterbook");
    setWindowIcon(lineIcon("logo", {}));
    setMinimumSize(1000, 620);
    setAcceptDrops(true);

    QVBoxLayout* column = makeColumn(0, this);
    column->setMenuBar(makeMenuBar());
    QHBoxLayout* body = makeRow(0);
    column->addLayout(body, 1);
    body->addWidget(m_sidebar);
    QVBoxLayout* content = makeColumn(0);
    body->addLayout(content, 1);
    content->addLayout(m_pages, 1);
    auto* billing = new BillingPage(m_service);
    for (QWidget* page :
         std::initializer_list<QWidget*>{m_overview, m_sessions, m_explore, m_budgetsPage, m_estimate,
                                         billing, new RatesPage(m_service), m_sources, m_failure}) {
        m_pages->addWidget(page);
    }
    QWidget* messageHolder = withPageMargins(m_message);
    content->addWidget(messageHolder);
    messageHolder->hide();
    column->addWidget(m_status);

    connect(m_sidebar, &Sidebar::chosen, m_pages, &QStackedLayout::setCurrentIndex);
    connect(m_sidebar, &Sidebar::chosen, messageHolder, &QWidget::hide);
    connect(m_overview, &OverviewPage::viewShown, m_status, &StatusLine::setView);
    connect(m_status, &StatusLine::ratesAsked, this, [this] { showPage("Rates"); });
    connect(billing, &BillingPage::ratesAsked, this, [this] { showPage("Rates"); });
    connect(m_status, &StatusLine::queueAsked, this, [this] { showQueue(this, m_service); });
    connect(m_status, &StatusLine::heldCallsAsked, this, [this] { showHeldCalls(this, m_service); });
    connect(m_status, &StatusLine::teamAsked, this, [this] { showPage("Sources"); });
    for (const auto ofOwnBook : {&StatusLine::billingAsked, &StatusLine::budgetsAsked}) {
        connect(m_status, ofOwnBook, this, [this] { m_service.team().show(false); });
    }
    connect(m_status, &StatusLine::billingAsked, this, [this] { showPage("Billing"); });
    connect(m_status, &StatusLine::problemsAsked, this, [this] {
        showPage("Sources");
        m_sources->showProblems();
    });
    connect(&m_service, &BookService::changed, this, &MainWindow::askAboutSources);
    connect(&m_service, &BookService::changed, this, &MainWindow::askAboutBalances);
    connect(&m_service, &BookService::announced, this, &MainWindow::tell);
    connect(&m_service.network(), &SyncService::pricesFailed, this, &MainWindow::tell);
    connect(&m_service, &BookService::failed, this, &MainWindow::showFailure);

    linkSessions();
    linkExplore();
    linkBudgets();
    m_sidebar->choose(0);
    m_service.start();
}

MainWindow::~MainWindow() {
    // The pages hold the service, which as a member would otherwise go before them.
    qDeleteAll(findChildren<QWidget*>(Qt::FindDirectChildrenOnly));
}

void MainWindow::showPage(const QString& title) {
    for (int page = 0; const QString& each : pageTitles()) {
        if (each.compare(title, Qt::CaseInsensitive) == 0) {
            m_sidebar->choose(page);
        }
        ++page;
    }
}

void MainWindow::openPrompt(const std::string& path) {
    showPage("Estimate");
    m_estimate->openPrompt(path);
}

void MainWindow::restore(const Preferences& preferences) {
    m_preferences = preferences;
    restoreGeometry(preferences.geometry);
    showPage(preferences.page);
    m_overview->colors().restore(preferences.colors);
    if (preferences.filteredBook == m_service.chosenBook()) {
        m_overview->stackBy(labelNamed(preferences.stack.toStdString()).value_or(Label::Model));
        m_overview->filterBar().restore(preferences.filter);
    }
}

Preferences MainWindow::preferences() const {
    Preferences now = m_preferences;
    now.geometry = saveGeometry();
    now.page = pageTitles().value(m_sidebar->current()).toLower();
    if (!m_service.isDemo()) {
        now.filter = m_overview->filterBar().savedChoice();
        now.stack = toQString(nameOf(m_overview->stackedBy()));
        now.colors = m_overview->colors().saved();
        now.filteredBook = m_service.chosenBook();
    }
    return now;
}

void MainWindow::openSession(const std::string& session) {
    m_sessions->open(session);
    showPage("Sessions");
}

void MainWindow::openRequests(const RequestLink& link) {
    if (!link.session.empty()) {
        openSession(link.session);
        return;
    }
    m_explore->open(link);
    showPage("Explore");
}

void MainWindow::linkSessions() {
    const int page = m_pages->indexOf(m_sessions);
    m_sidebar->setRelevant(page, false);
    m_overview->filterBar().pairWith(m_sessions->filterBar());
    connect(m_overview, &OverviewPage::viewShown, m_sessions, &SessionsPage::setOverview);
    connect(m_explore, &ExplorePage::sessionChosen, this, &MainWindow::openSession);
    connect(m_sessions, &SessionsPage::opened, this, &MainWindow::openRequests);
    connect(m_sessions, &SessionsPage::relevanceFound, this,
            [this, page](bool hasSessions) { m_sidebar->setRelevant(page, hasSessions); });
}

void MainWindow::linkExplore() {
    const auto opening = [this](ExplorePage::View view) {
        return [this, view] {
            m_explore->showView(view);
            showPage("Explore");
        };
    };
    m_overview->filterBar().pairWith(m_explore->filterBar());
    connect(m_overview, &OverviewPage::viewShown, m_explore, &ExplorePage::setOverview);
    connect(m_overview, &OverviewPage::outdated, m_explore, &ExplorePage::setOverviewOutdated);
    connect(m_explore, &ExplorePage::stackChosen, m_overview, &OverviewPage::stackBy);
    connect(m_overview, &OverviewPage::opened, this, &MainWindow::openRequests);
    connect(m_overview, &OverviewPage::runawayChosen, this, [this](const Runaway& runaway) {
        m_explore->openRunaway(runaway);
        showPage("Explore");
    });
    connect(&m_overview->findings(), &Findings::changeAsked, this, opening(ExplorePage::View::Change));
    connect(&m_overview->findings(), &Findings::allRunawaysAsked, this, opening(ExplorePage::View::Runaways));
}

void MainWindow::linkBudgets() {
    connect(m_budgetsPage, &BudgetsPage::opened, this, &MainWindow::openRequests);
    connect(m_overview, &OverviewPage::budgetsAsked, this, [this] {
        m_budgetsPage->select({});
        showPage("Budgets");
    });
    connect(m_status, &StatusLine::budgetsAsked, this, [this] { showPage("Budgets"); });
    connect(&m_budgets, &BudgetWatch::checked, m_status, &StatusLine::setBudgets);
    connect(&m_budgets, &BudgetWatch::alerted, this, &MainWindow::tell);
}

void MainWindow::askAboutSources() {
    m_service.read(
        Scope::Own, m_tracker,
        [](Book& book) { return std::pair(sourceReport(book), isSubscriptionUndecided(book)); },
        [this](const std::pair<std::vector<SourceSummary>, bool>& answer) {
            const auto& [summaries, isUndecided] = answer;
            std::vector<Source> undecided;
            for (const SourceSummary& summary : summaries) {
                if (isUndecided && !summary.source.agent.empty() && !summary.source.knowsItsPlan()) {
                    undecided.push_back(summary.source);
                }
            }
            m_overview->offerSubscription(undecided);
            m_status->setSources(summaries);
            m_sources->setSources(summaries);
        });
}

void MainWindow::askAboutBalances() {
    m_service.read(
        Scope::Own, m_balancesTracker,
        [](Book& book) { return std::pair(balanceWarnings(book), requestsToReprice(book)); },
        [this](const auto& answer) {
            m_status->setLowBalances(answer.first);
            m_status->setWaiting(answer.second);
        });
}

void MainWindow::tell(const QString& message) {
    m_message->say(message);
    m_message->offer(qPhrase("Dismiss"), [this] { m_message->parentWidget()->hide(); });
    m_message->parentWidget()->show();
}

void MainWindow::showFailure(const QString& message) {
    if (m_service.isOpen()) {
        tell(message);
        return;
    }
    m_failure->say(qPhrase("The book cannot be opened"), message);
    m_pages->setCurrentWidget(m_failure);
    m_sidebar->setEnabled(false);
}

bool MainWindow::focusNextPrevChild(bool isNext) {
    orderTabs(*this);
    return QWidget::focusNextPrevChild(isNext);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!localPaths(event->mimeData()).isEmpty()) {
        event->setDropAction(Qt::CopyAction); // A move would have the file manager delete the logs.
        event->accept();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    event->setDropAction(Qt::CopyAction);
    event->accept();
    addLogs(m_service, localPaths(event->mimeData()));
}

} // namespace meterbook::ui
