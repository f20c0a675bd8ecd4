#include "ui/pages/explore/runaways_view.h"

#include "core/insights/causes/book_diagnosis.h"
#include "core/sessions/titled_findings.h"

namespace meterbook::ui {

RunawaysView::RunawaysView(BookService& service) : ExploreView(service) {
    auto* content = new QWidget;
    QVBoxLayout* column = makeColumn(12, content);
    column->addWidget(m_loops, 0, Qt::AlignTop);
    column->addWidget(m_panel, 1);
    column->addWidget(m_none, 1);
    makeColumn(0, this)->addWidget(makePageScroller(content));
    m_table->setMinimumHeight(200);
    connect(m_loops, &FindingList::opened, this, &RunawaysView::opened);
    m_none->say(qPhrase("No runaways"),
                qPhrase("No hour, day or session here cost over three times what its own past would suggest. "
                        "It takes a week of history to tell, and unpriced use cannot be seen."));
    m_none->hide();
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    connect(m_table, &TableView::rowActivated, this,
            [this](int row) { Q_EMIT chosen(m_runaways.at(static_cast<std::size_t>(row))); });
}

void RunawaysView::ask() {
    using Found = std::pair<std::vector<Cause>, std::vector<Runaway>>;
    query().run(
        [filter = filter(), zone = service().zone(), now = service().now()](Book& book) {
            return Found(titled(book, findRunawayCalls(book, filter, zone, now)),
                         titled(book, findRunaways(book, filter, zone)));
        },
        [this](const Found& found) {
            m_runaways = found.second;
            m_loops->setFindings(causeLines(found.first));
            m_table->setContent(runawayTable(m_runaways));
            m_panel->setVisible(!m_runaways.empty());
            m_none->setVisible(m_runaways.empty() && found.first.empty());
        });
}

} // namespace meterbook::ui
