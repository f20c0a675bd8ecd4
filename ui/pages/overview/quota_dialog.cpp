#include "ui/pages/overview/quota_dialog.h"

#include "core/insights/limits/limit_wording.h"
#include "core/reports/session_names.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"

#include <QHeaderView>
#include <QScreen>

namespace meterbook::ui {
namespace {

Cell quotaCell(const std::string& text, std::optional<std::int64_t> used) {
    return {.text = shown(text), .order = used.value_or(-1), .tone = CellTone::Strong};
}

TableContent quotaTable(const QuotaUse& use, const SessionTitles& titles) {
    TableContent table{.columns = {{qPhrase("Session")},
                                   {qPhrase("Project")},
                                   {qPhrase("Requests"), true},
                                   {qPhrase("At API prices"), true},
                                   {qPhrase("Of the limit"), true}}};
    const std::vector<std::string> parts = partTexts(use);
    for (const SessionQuota& each : use.sessions) {
        const auto title = titles.find(each.session);
        const Cell name = each.session.empty()
                              ? textCell(phrase("No session"), CellTone::Quiet)
                              : textCell(title != titles.end() ? title->second : shortSessionId(each.session),
                                         CellTone::Link);
        table.rows.push_back({name, textCell(each.project, CellTone::Quiet), requestsCell(each.totals),
                              costCell(each.totals), quotaCell(parts[table.rows.size()], each.used)});
    }
    if (use.unexplained > 0) {
        table.rows.push_back({textCell(unexplainedTitle(), CellTone::Quiet),
                              {},
                              {},
                              {},
                              quotaCell(parts.back(), use.unexplained)});
        table.pinnedRows = 1;
    }
    return table;
}

} // namespace

QuotaDialog::QuotaDialog(QWidget* parent, BookService& service, const LimitWindow& window)
    : QDialog(parent), m_service(&service) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(shown(limitTitle(window)));
    resize(QSize(820, 320).boundedTo(parent->screen()->availableSize() - QSize(40, 60)));
    QVBoxLayout* column = makeColumn(12, this, {24, 20, 24, 20});
    QVBoxLayout* heading = makeColumn(2);
    heading->addWidget(makeLabel(qPhrase("What used the %1", windowTitle()), TextStyle::PageTitle));
    heading->addWidget(m_state);
    column->addLayout(heading);
    QFrame* panel = makePanel();
    makeColumn(0, panel, {1, 1, 1, 5})->addWidget(m_table);
    column->addWidget(panel, 1);
    column->addWidget(m_note);
    column->addWidget(m_worth);
    QHBoxLayout* buttons = makeRow(8);
    column->addLayout(buttons);
    buttons->addStretch();
    addButton(buttons, qPhrase("Done"), {}, [this] { reject(); })->setAutoDefault(false);
    constexpr int partColumn = 4;
    m_table->horizontalHeader()->setSortIndicator(partColumn, Qt::DescendingOrder);
    m_table->setSelectionMode(QAbstractItemView::NoSelection);

    connect(m_table, &TableView::rowActivated, this, [this](int row) {
        const auto index = static_cast<std::size_t>(row);
        if (index < m_sessions.size() && !m_sessions[index].session.empty()) {
            accept();
            Q_EMIT sessionOpened(m_sessions[index].session);
        }
    });
    using Answer = std::tuple<QuotaUse, LimitsReport, SessionTitles>;
    service.readSlowly(
        Scope::Own, m_tracker,
        [window, now = service.now()](Book& book) {
            const LimitsReport report = limitsReport(book, now);
            const auto found = std::ranges::find_if(
                report.latest, [&](const QuotaUse& each) { return each.window.isOfSameLimit(window); });
            const QuotaUse use = found != report.latest.end() ? *found : QuotaUse{.window = window};
            return Answer(use, report, sessionTitles(book, use.sessionIds()));
        },
        [this](const Answer& answer) {
            showUse(std::get<0>(answer), std::get<1>(answer), std::get<2>(answer));
        });
    open();
}

void QuotaDialog::showUse(const QuotaUse& use, const LimitsReport& report, const SessionTitles& titles) {
    const Zone& zone = m_service->zone();
    m_sessions = use.sessions;
    m_state->setText(shown(stateSentence(use.window, zone, m_service->now())));
    m_table->setContent(quotaTable(use, titles));
    m_note->setText(qPhrase("Requests from %1.", momentText(use.window.start, zone, m_service->now())) + " " +
                    shown(partsNote(use)));
    m_worth->setText(shown(joined(worthSentences(use, report, zone), " ")));
    constexpr int tallestTable = 360;
    m_table->setMinimumHeight(std::min(m_table->fullHeight(), tallestTable));
    m_table->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
    const int grown = layout()->totalHeightForWidth(width());
    setGeometry(geometry().translated(0, (height() - grown) / 2).adjusted(0, 0, 0, grown - height()));
}

} // namespace meterbook::ui
