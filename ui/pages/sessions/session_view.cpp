#include "ui/pages/sessions/session_view.h"

#include "core/reports/grouping.h"
#include "core/reports/label_values.h"
#include "core/reports/session_names.h"
#include "core/reports/wording.h"
#include "core/sessions/session_wording.h"
#include "ui/models/cells.h"
#include "ui/models/session_tables.h"
#include "ui/models/shown.h"
#include "ui/pages/sessions/owners_book.h"
#include "ui/parts/query_status.h"
#include "ui/parts/request_dialog.h"
#include "ui/theme/painting.h"
#include "ui/widgets/opening.h"

#include <QDesktopServices>

namespace meterbook::ui {
namespace {

/// A log's address is opened only if it is a web page's.
QUrl webPageOf(const std::string& address) {
    const QUrl url(toQString(address), QUrl::StrictMode);
    return url.scheme() == "https" || url.scheme() == "http" ? url : QUrl();
}

/// More rows than a few are scrolled to.
int heightOfRows(const TableView& table, std::int64_t rows) {
    constexpr std::int64_t mostShown = 6;
    return table.horizontalHeader()->sizeHint().height() +
           (static_cast<int>(std::min(rows, mostShown)) * table.verticalHeader()->defaultSectionSize());
}

} // namespace

SessionView::SessionView(BookService& service)
    : m_service(&service), m_query(service, *this, [this] { ask(); }) {
    QVBoxLayout* column = makeColumn(12, m_content);
    m_facts->setAccessibleName(qPhrase("About the session"));
    m_facts->setTextInteractionFlags(Qt::TextSelectableByMouse);
    m_facts->setMinimumWidth(1);
    column->addWidget(m_facts);
    column->addLayout(makeTiles());
    m_caveats->markAsWarning();
    column->addWidget(m_caveats);
    column->addWidget(makeTimelinePanel(), 1);
    m_lower->addWidget(makeEventsPanel(), 6);
    m_lower->addWidget(makeSharesPanel(), 5);
    column->addLayout(m_lower);
    column->addStretch();

    QVBoxLayout* page = makeColumn(0, this);
    page->addLayout(makeHeader());
    m_scroller = makePageScroller(m_content);
    page->addWidget(m_scroller, 1);
    m_gone->say(qPhrase("This book has no such session"), qPhrase("Its source may have been removed."));
    page->addWidget(withPageMargins(m_gone), 1);
    m_gone->parentWidget()->hide();
    for (TableView* table : {m_turns, m_events, m_shares}) {
        table->setSelectionMode(QAbstractItemView::NoSelection);
    }
    veilWhileWorking(*m_content, m_query);
}

QLayout* SessionView::makeHeader() {
    QHBoxLayout* header = makeRow(12, nullptr, {pageMargins.left(), 16, pageMargins.right(), 4});
    header->addStrut(32);
    m_back->setAccessibleName(qPhrase("Back to the sessions"));
    m_back->setShortcut(QKeySequence::Back);
    header->addWidget(m_back);
    m_title->setAccessibleName(qPhrase("Title"));
    header->addWidget(m_title, 1);
    auto* status = new QueryStatus;
    status->follow(&m_query);
    header->addWidget(status);
    header->addWidget(m_pullRequest);
    connect(m_back, &QPushButton::clicked, this, &SessionView::closed);
    connect(m_pullRequest, &QPushButton::clicked, this,
            [this] { QDesktopServices::openUrl(webPageOf(m_detail->summary.pullRequest)); });
    return header;
}

QLayout* SessionView::makeTiles() {
    QHBoxLayout* row = makeRow(12);
    for (StatTile* tile : {m_cost, m_duration, m_context, m_misses}) {
        tile->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        row->addWidget(tile, 1);
    }
    makeOpenable(m_cost, [this] { openRequests(RequestOrder::Cost); });
    makeOpenable(m_duration, [this] { openRequests(RequestOrder::Time); });
    makeOpenable(m_context, [this] { openRequests(RequestOrder::Prompt); });
    makeOpenable(m_misses, [this] {
        const std::vector<SessionEvent>& events = m_detail->timeline.events;
        const auto dearest = std::ranges::max_element(
            events, {}, [](const SessionEvent& each) { return std::pair(each.isMiss(), each.cost); });
        dearest != events.end() && dearest->isMiss() ? openTurn(dearest->turn)
                                                     : openRequests(RequestOrder::Time);
    });
    return row;
}

QWidget* SessionView::makeTimelinePanel() {
    const QString title = qPhrase("Context and cost by turn");
    QHBoxLayout* header =
        makePanelHeader(makeLabel(title, TextStyle::PanelTitle), makeLabel({}, TextStyle::Caption));
    header->addWidget(m_form);
    QVBoxLayout* column = makeColumn(4, m_timelinePanel, {1, 0, 1, 8});
    column->addLayout(header);
    column->addLayout(m_forms, 1);
    auto* padded = new QWidget;
    makeRow(0, padded, {12, 0, 12, 0})->addWidget(m_chart);
    m_chart->setAccessibleName(title);
    m_forms->addWidget(padded);
    m_forms->addWidget(m_turns);
    m_turns->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_turns->setLeastFlexibleWidth(130);
    m_turns->setExpendableColumns({2, 3}); // The model, and then the subagent.
    connect(m_form, &Segments::changed, this, &SessionView::showTimeline);
    connect(m_chart, &TimelineChart::turnActivated, this, &SessionView::openTurn);
    connect(m_turns, &TableView::rowActivated, this, &SessionView::openTurn);
    return m_timelinePanel;
}

QWidget* SessionView::makeEventsPanel() {
    QVBoxLayout* column = makeColumn(0, m_eventsPanel, {1, 0, 1, 5});
    column->addLayout(makePanelHeader(makeLabel(m_events->accessibleName(), TextStyle::PanelTitle),
                                      makeLabel({}, TextStyle::Caption)));
    column->addWidget(m_events);
    column->addStretch();
    m_events->setTextElideMode(Qt::ElideRight);
    connect(m_events, &TableView::rowActivated, this,
            [this](int row) { openTurn(m_detail->timeline.events.at(static_cast<std::size_t>(row)).turn); });
    return m_eventsPanel;
}

QWidget* SessionView::makeSharesPanel() {
    QFrame* panel = makePanel();
    QHBoxLayout* header = makePanelHeader(makeLabel(qPhrase("Cost by"), TextStyle::PanelTitle),
                                          makeLabel({}, TextStyle::Caption));
    header->addWidget(m_shareChoice);
    QVBoxLayout* column = makeColumn(0, panel, {1, 0, 1, 5});
    column->addLayout(header);
    column->addWidget(m_shares);
    column->addStretch();
    m_shares->setLeastFlexibleWidth(120);
    m_sharing->setText(shown(sharingSentence()));
    m_sharing->setContentsMargins(15, 6, 15, 4);
    column->addWidget(m_sharing);
    connect(m_shareChoice, &Segments::changed, this, &SessionView::showShare);
    connect(m_shares, &TableView::rowActivated, this, [this](int row) {
        openRequests(RequestOrder::Cost, &chosenShare().rows.at(static_cast<std::size_t>(row)));
    });
    return panel;
}

void SessionView::open(const std::string& session) {
    if (std::exchange(m_id, session) != session) {
        m_detail.reset();
        m_title->setText({});
        m_pullRequest->hide();
        m_content->hide();
    }
    m_query.restart();
    m_back->setFocus();
}

void SessionView::ask() {
    m_query.run(
        [id = m_id, zone = m_service->zone(), path = m_service->path()](Book& book) {
            return withOwnBook(book, path, [&](Book& own) {
                return openSession(book, own, sessionNamed(book, id).value_or(id), zone);
            });
        },
        [this](const std::optional<SessionDetail>& detail) {
            const bool isNew = !std::exchange(m_detail, detail);
            if (isNew && detail) {
                const auto told = std::ranges::find_if(detail->shares, hasValues);
                m_shareChoice->choose(
                    told != detail->shares.end() ? static_cast<int>(told - detail->shares.begin()) : 0);
            }
            showSession();
        });
}

void SessionView::showSession() {
    m_content->setVisible(m_detail.has_value());
    m_scroller->setVisible(m_detail.has_value());
    m_gone->parentWidget()->setVisible(!m_detail);
    if (!m_detail) {
        m_title->setText(shown(m_id));
        m_pullRequest->hide();
        return;
    }
    showFacts();
    showTiles();
    showTimeline();
    m_events->setContent(eventTable(m_detail->timeline));
    m_events->setFixedHeight(heightOfRows(*m_events, std::ssize(m_detail->timeline.events)));
    m_eventsPanel->setVisible(!m_detail->timeline.events.empty());
    showShare();
}

void SessionView::showFacts() {
    const SessionSummary& session = m_detail->summary;
    m_title->setText(
        shown(session.title.empty() ? phrase("Session %1", shortSessionId(session.id)) : session.title));
    m_title->setToolTip(plainTip(m_title->text()));
    const std::string number = pullRequestName(session.pullRequest);
    m_pullRequest->setText(number == session.pullRequest ? qPhrase("Pull request")
                                                         : qPhrase("Pull request %1", number));
    m_pullRequest->setToolTip(plainTip(shown(session.pullRequest)));
    m_pullRequest->setVisible(!webPageOf(session.pullRequest).isEmpty());
    std::vector<std::string> facts{joined(session.members), joined(session.projects),
                                   joined(session.branches), joined(session.models), session.id};
    std::erase(facts, "");
    m_facts->setText(shown(joined(facts, "  ·  ")));
    m_caveats->say(
        shown(joined(sessionCaveats(session.whole, m_detail->unpriced), " ") + " " + timelineGap(*m_detail))
            .trimmed());
}

void SessionView::showTiles() {
    const SessionSummary& session = m_detail->summary;
    const Totals& whole = session.whole;
    const bool hasPlans = !whole.subscriptionCost.isZero();
    const bool isOnPlans = hasPlans && whole.spend().isZero();
    m_cost->setTitle(isOnPlans ? qPhrase("On plans, at API prices") : qPhrase("Spend"));
    m_cost->setFigure(costFigure(leadingPart(whole)), costTip(whole));
    m_cost->setCaption({}, shown(counted(whole.requests, "request") +
                                 (hasPlans && !isOnPlans
                                      ? phrase(", with %1 more on plans", spendText(whole.subscriptionCost))
                                      : "")));
    m_duration->setFigure(shown(durationText(session.duration())),
                          qPhrase("From its first request to its last"));
    m_duration->setCaption(
        {}, qPhrase("From %1", dayAndClockText(session.firstRequest, m_service->zone(), m_service->today())));

    const Timeline& timeline = m_detail->timeline;
    const std::int64_t largest = timeline.largestContext();
    m_context->setFigure(shown(largest > 0 ? compact(largest) : std::string(noFigure)),
                         shown(counted(largest, "token")));
    m_context->setCaption({}, qPhrase("Cache hit rate %1", percent(whole.cacheHitRate())));
    const Totals misses = missesOf(*m_detail);
    m_misses->setFigure(misses.isEmpty() ? shown(noFigure) : costFigure(misses),
                        qPhrase("What rewriting the cache cost, beyond reading it"));
    m_misses->setCaption({}, misses.isEmpty()
                                 ? qPhrase("None found")
                                 : qPhrase("%1 of the cost, in %2", percent(shareOf(misses.cost, whole.cost)),
                                           counted(misses.requests, "turn")));
}

void SessionView::showTimeline() {
    m_forms->setCurrentIndex(m_form->current());
    m_timelinePanel->setVisible(!m_detail->timeline.turns.empty());
    if (m_forms->currentWidget() == m_turns) {
        m_turns->setContent(turnTable(m_detail->timeline, m_service->zone()));
    } else {
        m_chart->setData(timelineData(m_detail->timeline, m_service->zone(), m_service->today()));
    }
}

const UsageReport& SessionView::chosenShare() const {
    return m_detail->shares.at(static_cast<std::size_t>(m_shareChoice->current()));
}

void SessionView::showShare() {
    m_shares->setContent(shareTable(chosenShare()));
    // As tall as the longest needs, so that the choices stay under the pointer.
    const auto rows = std::ranges::max(m_detail->shares | std::views::transform([](const UsageReport& each) {
                                           return std::ssize(each.rows);
                                       }));
    m_shares->setFixedHeight(heightOfRows(*m_shares, rows));
    m_sharing->setVisible(hasValues(m_detail->shares.front()));
}

void SessionView::openTurn(std::size_t turn) {
    m_service->read(
        Scope::Shown, m_turnTracker,
        [request = m_detail->timeline.turns.at(turn)](Book& book) { return detailOf(book, request); },
        [this](const RequestDetail& detail) { showRequest(this, detail, m_service->zone()); });
}

void SessionView::openRequests(RequestOrder order, const UsageRow* shareRow) {
    RequestLink link{.title = m_title->text(), .filter = m_detail->scope, .order = order};
    if (shareRow != nullptr) {
        link.title += ", " + shown(shareRowText(chosenShare(), *shareRow));
        link.filter = narrowedTo(link.filter, chosenShare().by, shareRow->keys);
    }
    Q_EMIT opened(link);
}

void SessionView::resizeEvent(QResizeEvent* /*event*/) {
    m_lower->setDirection(isNarrowPage(*this) ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight);
    for (StatTile* tile : {m_cost, m_duration, m_context, m_misses}) {
        tile->setNarrow(isNarrowPage(*this));
    }
}

} // namespace meterbook::ui
