#include "ui/pages/explore/breakdown_view.h"

#include "core/billing/exports/data_export.h"
#include "core/parse/text_decoding.h"
#include "core/reports/grouping.h"
#include "core/reports/report_export.h"
#include "core/reports/wording.h"
#include "ui/models/shown.h"
#include "ui/parts/request_dialog.h"
#include "ui/parts/submit.h"
#include "ui/theme/painting.h"
#include "ui/theme/theme.h"
#include "ui/widgets/file_dialogs.h"

#include <QScrollBar>

namespace meterbook::ui {
namespace {

constexpr std::int64_t rowsPerLoad = 200;

std::string totalsSummary(const Totals& totals) {
    return counted(totals.requests, "request") + "  ·  " + costText(totals) + "  " +
           joined(caveats(totals, {}), " ");
}

std::string soleSessionOf(const Filter& filter) {
    const auto sessions = filter.labels.find(Label::Session);
    return sessions != filter.labels.end() && sessions->second.size() == 1 ? sessions->second.front() : "";
}

} // namespace

BreakdownView::BreakdownView(BookService& service)
    : ExploreView(service), m_first(new DimensionButton(qPhrase("Group by"), qPhrase("Group by"))),
      m_second(new DimensionButton(qPhrase("Then by"), qPhrase("Then by"), qPhrase("Nothing"))) {
    QFrame* panel = makePanel();
    makeColumn(0, this, pageMargins)->addWidget(panel);
    QVBoxLayout* column = makeColumn(0, panel, {1, 0, 1, 0});
    column->addLayout(makeControls());
    column->addWidget(m_table, 1);
    column->addWidget(makeRule());
    m_summary->setAccessibleName(qPhrase("Summary"));
    m_summary->setContentsMargins(15, 8, 15, 8);
    column->addWidget(m_summary);

    // The table holds only the first rows, so the book does the sorting.
    m_table->setSortingEnabled(false);
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    m_table->setLeastFlexibleWidth(110);
    m_table->horizontalHeader()->setSortIndicatorShown(true);
    connect(m_table->horizontalHeader(), &QHeaderView::sectionClicked, this,
            [this](int section) { sortBy(section, m_table->horizontalHeader()->sortIndicatorOrder()); });
    connect(m_table->verticalScrollBar(), &QScrollBar::valueChanged, this, &BreakdownView::loadMoreAtEnd);
    connect(m_table, &TableView::rowActivated, this, &BreakdownView::openRow);
    connect(&service.team(), &TeamService::switched, this, &BreakdownView::regroup);
    offerLabels({Label::Project, Label::Model});
    regroup();
}

void BreakdownView::offerLabels(const std::vector<Label>& labels) {
    std::vector<Dimension> dimensions(labels.begin(), labels.end());
    dimensions.insert(dimensions.begin() + 2, {TimeUnit::Day, TimeUnit::Week, TimeUnit::Month});
    m_first->offer(dimensions);
    m_second->offer(dimensions);
}

QHBoxLayout* BreakdownView::makeControls() {
    QHBoxLayout* row = makeRow(8, nullptr, {15, 10, 15, 4});
    for (ChoiceButton* choice : {m_first, m_second}) {
        row->addWidget(choice);
        connect(choice, &ChoiceButton::changed, this, &BreakdownView::regroup);
    }
    row->addWidget(m_back);
    row->addWidget(m_where, 1);
    row->addWidget(m_timeline);
    connect(m_timeline, &QPushButton::clicked, this,
            [this] { Q_EMIT sessionChosen(soleSessionOf(m_path.back().filter)); });
    row->addWidget(m_narrow);
    connect(m_narrow, &QPushButton::clicked, this,
            [this] { Q_EMIT filterChosen(Filter(m_path.back().filter)); });
    m_where->setAccessibleName(qPhrase("What is shown"));
    m_search->setAccessibleName(qPhrase("Search"));
    m_search->setPlaceholderText(qPhrase("Search"));
    m_search->setFixedWidth(180);
    row->addWidget(m_search);
    m_export = addButton(row, qPhrase(" Export…"), {}, [this] { exportLevel(); });
    m_export->setIcon(lineIcon("download", theme().secondary));
    m_back->setAccessibleName(qPhrase("Back"));
    m_back->setShortcut(QKeySequence::Back);
    connect(m_back, &QPushButton::clicked, this, [this] {
        m_path.pop_back();
        enterLevel();
    });
    connect(m_search, &QLineEdit::textEdited, this, [this](const QString& text) {
        Level& level = m_path.back();
        level.choice.search = level.arrangement.search = text.trimmed().toStdString();
        level.choice.limit = rowsPerLoad;
        query().restart();
    });
    return row;
}

void BreakdownView::setFilter(const Filter& filter) {
    m_path.resize(1);
    m_path.front().filter = filter;
    ExploreView::setFilter(filter);
    enterLevel();
}

void BreakdownView::regroup() {
    Level top{.filter = filter(), .by = {m_first->dimension().value_or(Label::Project)}};
    if (const std::optional<Dimension> second = m_second->dimension(); second && *second != top.by.front()) {
        top.by.push_back(*second);
    }
    top.arrangement.sortBy = Figure::Cost;
    if (std::holds_alternative<TimeUnit>(top.by.front())) {
        top.arrangement.sortBy = top.by.front();
    }
    m_path = {top};
    enterLevel();
}

void BreakdownView::open(const RequestLink& link) {
    Level level{.title = link.title,
                .filter = link.filter,
                .choice = {.order = link.order},
                .bin = link.bin,
                .skipsSessions = true};
    if (link.by) {
        level.by = {*link.by};
        level.arrangement.sortBy = Figure::Cost;
    }
    m_path.resize(1);
    m_path.push_back(std::move(level));
    enterLevel();
}

void BreakdownView::enterLevel() {
    const bool isTop = m_path.size() == 1;
    m_first->setVisible(isTop);
    m_second->setVisible(isTop);
    m_back->setVisible(!isTop);
    // Neither the filter bar nor an export can name a bin, and the bar cannot name an hour.
    const Level& last = m_path.back();
    m_narrow->setVisible(!last.bin && !last.filter.within && last.filter != m_path.front().filter);
    m_timeline->setVisible(!soleSessionOf(last.filter).empty());
    m_export->setVisible(!last.bin);
    QStringList titles;
    for (const Level& level : std::span(m_path).subspan(1)) {
        titles << level.title;
    }
    m_where->setText(titles.join("  ›  "));
    m_search->setText(toQString(m_path.back().choice.search));
    m_showsLevel = false;
    query().restart();
}

void BreakdownView::resizeEvent(QResizeEvent* /*event*/) {
    if (std::exchange(m_isNarrow, isNarrowPage(*this)) != isNarrowPage(*this)) {
        query().refresh(); // The cost's bars come or go.
    }
}

void BreakdownView::ask() {
    const Level& level = m_path.back();
    if (level.by.empty()) {
        query().run(
            [level, zone = service().zone()](Book& book) {
                if (level.bin) {
                    return requestsInBin(book, level.filter, *level.bin, level.choice, zone);
                }
                Filter logged = level.filter;
                logged.basis = Basis::Requests;
                return std::pair(requestsIn(book, logged, level.choice, zone),
                                 usageReport(book, logged, {}, zone).totals);
            },
            [this](const auto& answer) { showRequests(answer.first, answer.second); });
    } else {
        query().run(
            [level, zone = service().zone()](Book& book) {
                const UsageReport report =
                    arranged(usageReport(book, level.filter, level.by, zone), level.arrangement);
                return std::pair(report, titlesIn(book, report));
            },
            [this](const auto& answer) { showGroups(answer.first, answer.second); });
    }
}

void BreakdownView::showGroups(const UsageReport& report, const SessionTitles& titles) {
    Level& level = m_path.back();
    if (m_path.size() > 1 && report.rows.size() == 1 && report.rows.front().keys.front().empty()) {
        level.by.clear(); // It has no sessions to choose among.
        query().restart();
        return;
    }
    m_report = report;
    m_titles = titles;
    m_hasMore = std::ssize(report.rows) > level.choice.limit;
    const auto sortBy = level.arrangement.sortBy.value_or(Figure::Cost);
    const Figure* figure = std::get_if<Figure>(&sortBy);
    const auto column = figure != nullptr
                            ? std::ssize(report.by) + static_cast<int>(*figure)
                            : std::ranges::find(report.by, std::get<Dimension>(sortBy)) - report.by.begin();
    m_table->setFlexibleColumn(static_cast<int>(report.by.size()) - 1);
    m_table->setExpendableColumns(
        {static_cast<int>(report.by.size()) + static_cast<int>(Figure::CacheWrite)});
    showRows(groupTable(report, titles, static_cast<std::size_t>(level.choice.limit), !isNarrowPage(*this)),
             static_cast<int>(column), level.arrangement.isAscending,
             report.rows.empty()
                 ? phrase("No usage matches.")
                 : counted(std::ssize(report.rows), "row") + "  ·  " + totalsSummary(report.totals));
}

void BreakdownView::showRequests(const std::vector<ListedRequest>& requests, const Totals& totals) {
    constexpr int modelColumn = 1;
    constexpr int featureColumn = 3;
    constexpr int cacheHitColumn = 5;
    const RequestChoice& choice = m_path.back().choice;
    m_requests = requests;
    m_hasMore = std::ssize(requests) == choice.limit;
    const std::string found =
        choice.search.empty()
            ? ""
            : phrase("%1%2 found among ", grouped(std::ssize(requests)), m_hasMore ? phrase(" or more") : "");
    m_table->setFlexibleColumn(modelColumn);
    m_table->setExpendableColumns({featureColumn, cacheHitColumn});
    showRows(
        requestTable(requests, service().zone()),
        static_cast<int>(std::ranges::find(requestColumnOrders, choice.order) - requestColumnOrders.begin()),
        choice.isAscending,
        totals.isEmpty() ? phrase("Your logs have no requests here. Providers' totals have none to show.")
                         : found + totalsSummary(totals));
}

void BreakdownView::showRows(TableContent content, int sortedColumn, bool isAscending,
                             const std::string& summary) {
    m_table->setContent(std::move(content));
    if (!std::exchange(m_showsLevel, true)) {
        m_table->scrollToTop();
        m_table->selectContentRow(m_table->hasFocus() ? 0 : -1);
    }
    m_table->horizontalHeader()->setSortIndicator(sortedColumn,
                                                  isAscending ? Qt::AscendingOrder : Qt::DescendingOrder);
    m_summary->setText(shown(summary).trimmed());
    m_summary->setToolTip(plainTip(m_summary->text()));
}

void BreakdownView::sortBy(int column, Qt::SortOrder order) {
    Level& level = m_path.back();
    const auto index = static_cast<std::size_t>(column);
    if (!m_showsLevel) {
        return;
    }
    if (!level.by.empty()) {
        level.arrangement.isAscending = order == Qt::AscendingOrder;
        level.arrangement.sortBy = static_cast<Figure>(index - std::min(index, level.by.size()));
        if (index < level.by.size()) {
            level.arrangement.sortBy = level.by[index];
        }
    } else if (const std::optional<RequestOrder> chosen = requestColumnOrders.at(index)) {
        level.choice.order = *chosen;
        level.choice.isAscending = order == Qt::AscendingOrder;
    }
    level.choice.limit = rowsPerLoad;
    enterLevel();
}

void BreakdownView::loadMoreAtEnd() {
    const QScrollBar* bar = m_table->verticalScrollBar();
    if (m_showsLevel && bar->maximum() - bar->value() < bar->pageStep() && std::exchange(m_hasMore, false)) {
        m_path.back().choice.limit += rowsPerLoad;
        query().refresh();
    }
}

void BreakdownView::openRow(int row) {
    const Level& level = m_path.back();
    if (!m_showsLevel) {
        return;
    }
    if (level.by.empty()) {
        service().read(
            Scope::Shown, m_detailTracker,
            [request = m_requests.at(static_cast<std::size_t>(row))](Book& book) {
                return detailOf(book, request);
            },
            [this](const RequestDetail& detail) { showRequest(this, detail, service().zone()); });
        return;
    }
    const std::vector<std::string>& keys = m_report.rows.at(static_cast<std::size_t>(row)).keys;
    QStringList titles;
    for (std::size_t i = 0; const std::string& key : withTitles(level.by, keys, m_titles)) {
        titles << keyText(level.by[i++], key);
    }
    Level inner{.title = titles.join(", "), .filter = narrowedTo(level.filter, level.by, keys)};
    if (level.skipsSessions) {
        inner.choice.order = level.choice.order;
    } else if (!inner.filter.labels.contains(Label::Session)) {
        inner.by = {Label::Session};
        inner.arrangement.sortBy = Figure::Cost;
    }
    m_path.push_back(std::move(inner));
    enterLevel();
}

void BreakdownView::exportLevel() {
    const auto save = [level = m_path.back(), zone = service().zone()](Book& book, const std::string& path) {
        if (level.by.empty()) {
            return saveExport(book, {.filter = level.filter, .zone = zone, .search = level.choice.search},
                              path)
                .rows;
        }
        const UsageReport report =
            arranged(usageReport(book, level.filter, level.by, zone), level.arrangement);
        saveAtomically(path,
                       [&](const Sink& sink) { sink(std::string(utf8ByteOrderMark) + reportToCsv(report)); });
        return std::int64_t{std::ssize(report.rows)};
    };
    chooseSaveFile(this, qPhrase("Export"), m_path.back().by.empty() ? "requests.csv" : "usage.csv",
                   [this, save](const std::string& path) {
                       changeAndTell(service(), [save, path](Book& book) {
                           return phrase("Saved %1 to %2.", counted(save(book, path), "row"), path);
                       });
                   });
}

} // namespace meterbook::ui
