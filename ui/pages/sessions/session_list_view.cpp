#include "ui/pages/sessions/session_list_view.h"

#include "core/book/agent_notes.h"
#include "core/reports/spend_line.h"
#include "core/sessions/session_wording.h"
#include "ui/models/session_tables.h"
#include "ui/models/shown.h"
#include "ui/pages/sessions/owners_book.h"
#include "ui/parts/add_logs.h"
#include "ui/parts/query_status.h"
#include "ui/parts/scope_switch.h"
#include "ui/parts/submit.h"
#include "ui/theme/painting.h"

#include <QScrollBar>

namespace meterbook::ui {
namespace {

constexpr std::int64_t sessionsPerLoad = 100;

} // namespace

SessionListView::SessionListView(BookService& service)
    : m_service(&service), m_choice{.limit = sessionsPerLoad}, m_query(service, *this, [this] { ask(); }),
      m_filterBar(new FilterBar(service, *this)) {
    QHBoxLayout* header = makePageHeader(qPhrase("Sessions"));
    header->addWidget(new ScopeSwitch(service.team()));
    header->addWidget(m_filterBar);
    QVBoxLayout* page = makeColumn(12, this, pageMargins);
    page->addLayout(header);
    page->addWidget(m_filterBar->secondRow());
    page->addWidget(m_panel, 1);
    page->addWidget(m_none, 1);

    QVBoxLayout* column = makeColumn(0, m_panel, {1, 0, 1, 0});
    column->addLayout(makeControls());
    column->addWidget(m_table, 1);
    column->addWidget(m_noMatch, 1);
    column->addWidget(makeRule());
    column->addWidget(m_summary);
    m_summary->setAccessibleName(qPhrase("Summary"));
    m_summary->setContentsMargins(15, 8, 15, 8);

    m_noMatch->setObjectName({}); // It is inside a panel already.
    m_noMatch->say(qPhrase("No sessions match"), qPhrase("Try other days, another filter or other words."));
    m_allTime = m_noMatch->offer(qPhrase("Show all time"), {},
                                 [this] { m_filterBar->setRange(NamedRange::AllTime); });
    m_noMatch->hide();
    m_none->say(
        qPhrase("No sessions yet"),
        qPhrase("Coding agents' logs have sessions, and so does any log that names one. Each then opens to "
                "its turns, and to what its cost was for."));
    offerAddingLogs(*m_none, service);
    m_none->hide();

    // The table holds only the first rows, so the book does the sorting.
    m_table->setSortingEnabled(false);
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    m_table->setTextElideMode(Qt::ElideRight);
    m_table->setLeastFlexibleWidth(210);
    m_table->horizontalHeader()->setSortIndicatorShown(true);
    connect(m_table->horizontalHeader(), &QHeaderView::sectionClicked, this, &SessionListView::sortBy);
    connect(m_table->verticalScrollBar(), &QScrollBar::valueChanged, this, [this](int value) {
        const QScrollBar* bar = m_table->verticalScrollBar();
        if (bar->maximum() - value < bar->pageStep() && std::exchange(m_hasMore, false)) {
            m_choice.limit += sessionsPerLoad;
            m_query.refresh();
        }
    });
    connect(m_table, &TableView::rowActivated, this,
            [this](int row) { Q_EMIT chosen(m_ids.at(static_cast<std::size_t>(row))); });
    connect(m_filterBar, &FilterBar::changed, this, &SessionListView::followFilter);
    veilWhileWorking(*m_table, m_query);
    followFilter();
}

QHBoxLayout* SessionListView::makeControls() {
    QHBoxLayout* row = makeRow(12, nullptr, {15, 10, 15, 4});
    m_search->setAccessibleName(qPhrase("Search"));
    m_search->setPlaceholderText(qPhrase("Search titles, branches and projects"));
    m_search->setFixedWidth(280);
    row->addWidget(m_search);
    row->addStretch();
    auto* status = new QueryStatus;
    status->follow(&m_query);
    row->addWidget(status);
    m_keepsTitles->setAccessibleName(m_keepsTitles->text());
    m_keepsTitles->setToolTip(qPhrase("Titles stay in your own book. Turning this off erases them."));
    row->addWidget(m_keepsTitles);
    connect(m_keepsTitles, &QCheckBox::clicked, this, &SessionListView::chooseTitles);
    connect(m_search, &QLineEdit::textEdited, this, [this](const QString& text) {
        m_choice.search = text.trimmed().toStdString();
        askAfresh();
    });
    return row;
}

void SessionListView::followFilter() {
    if (const Filter filter = m_filterBar->filter(); std::exchange(m_filter, filter) != filter) {
        askAfresh();
    }
}

void SessionListView::askAfresh() {
    m_hasMore = false;
    m_table->scrollToTop();
    m_choice.limit = sessionsPerLoad;
    m_query.restart();
}

void SessionListView::ask() {
    m_query.run(
        [filter = m_filter, choice = m_choice, zone = m_service->zone(),
         path = m_service->path()](Book& book) {
            return withOwnBook(book, path, [&](Book& own) {
                return Answer{listSessions(book, own, filter, choice, zone), keepsTitles(own),
                              book.store().mayHaveSessions()};
            });
        },
        [this](const Answer& answer) { showAnswer(answer); });
}

void SessionListView::showAnswer(const Answer& answer) {
    const SessionList& list = answer.list;
    m_ids.clear();
    std::ranges::transform(list.sessions, std::back_inserter(m_ids), &SessionSummary::id);
    SessionTable table = sessionTable(list, m_service->zone(), m_service->today());
    m_orders = table.orders;
    m_table->setExpendableColumns(table.expendableColumns);
    m_table->setContent(std::move(table.content));
    m_hasMore = std::ssize(list.sessions) < list.count;
    showOrder();
    m_keepsTitles->setChecked(answer.keepsTitles);
    const bool isSplit = !list.totals.subscriptionCost.isZero() && !list.totals.spend().isZero();
    m_summary->setText(shown(counted(list.count, "session") + "  ·  " + costWithPlanNote(list.totals) +
                             (isSplit ? phrase(", at API prices") : "") + "  " +
                             joined(sessionCaveats(list.totals, {}), " "))
                           .trimmed());
    m_summary->setToolTip(plainTip(m_summary->text()));
    m_table->setVisible(list.count > 0);
    m_noMatch->setVisible(list.count == 0);
    m_allTime->setVisible(m_filter.from || m_filter.to);
    m_panel->setVisible(answer.hasAny);
    m_none->setVisible(!answer.hasAny);
}

void SessionListView::sortBy(int column) {
    if (const std::optional<SessionChoice::Order> order = m_orders.at(static_cast<std::size_t>(column))) {
        const bool isOfWords = order == SessionChoice::Order(SessionOrder::Title) ||
                               order == SessionChoice::Order(SessionOrder::Project);
        m_choice.isAscending = order == m_choice.order ? !m_choice.isAscending : isOfWords;
        m_choice.order = *order;
        askAfresh();
    }
    showOrder();
}

void SessionListView::showOrder() {
    m_table->horizontalHeader()->setSortIndicator(
        static_cast<int>(std::ranges::find(m_orders, std::optional(m_choice.order)) - m_orders.begin()),
        m_choice.isAscending ? Qt::AscendingOrder : Qt::DescendingOrder);
}

void SessionListView::chooseTitles(bool keepsThem) {
    if (keepsThem) {
        m_service->write(
            Scope::Own,
            [](Book& book) {
                setKeepsTitles(book, true);
                return true;
            },
            [this](bool /*isDone*/) { m_service->refresh(); });
        return;
    }
    m_keepsTitles->setChecked(true); // Until the user has agreed.
    auto* dialog =
        new FormDialog(this, qPhrase("Erase the titles?"),
                       qPhrase("Sessions will show by their ids. If you keep titles again later, only those "
                               "whose logs still exist come back."),
                       qPhrase("Erase"));
    dialog->ask([this, dialog] {
        return submit(
            dialog, *m_service,
            [](Book& book) -> Result<std::string> {
                setKeepsTitles(book, false);
                return phrase("The titles are erased, and no more are stored.");
            },
            {}, Scope::Own);
    });
}

} // namespace meterbook::ui
