#include "ui/pages/explore/change_view.h"

#include "core/sessions/titled_findings.h"
#include "ui/models/insight_tables.h"
#include "ui/models/shown.h"

namespace meterbook::ui {

ChangeView::ChangeView(BookService& service) : ExploreView(service) {
    auto* content = new QWidget;
    QVBoxLayout* column = makeColumn(12, content);
    m_sentence->setAccessibleName(qPhrase("Why it changed"));
    column->addWidget(m_sentence);
    m_caveats->setProperty("tone", "warning");
    column->addWidget(m_caveats);
    column->addWidget(m_causes);
    connect(m_causes, &FindingList::opened, this, &ChangeView::opened);
    QFrame* chartPanel = makePanel();
    QVBoxLayout* inside = makeColumn(8, chartPanel, {15, 12, 15, 8});
    inside->addWidget(m_periods);
    inside->addWidget(m_chart, 1);
    m_chart->setMinimumHeight(220);
    m_chart->setAccessibleName(qPhrase("Waterfall"));
    column->addWidget(chartPanel, 1);
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    column->addWidget(panelAround(m_table));
    makeColumn(0, this)->addWidget(makePageScroller(content));
}

void ChangeView::ask() {
    query().run(
        [chosen = filter(), zone = service().zone(), now = service().now()](Book& book) {
            Explanation explanation = explain(book, periodToExplain(book, chosen, zone, now), zone, now);
            explanation.causes = titled(book, std::move(explanation.causes));
            return explanation;
        },
        [this](const Explanation& explanation) { showExplanation(explanation); });
}

void ChangeView::showExplanation(const Explanation& explanation) {
    const QDate today = service().today();
    const QString rest = shownFigure(unexplainedSentence(explanation));
    m_sentence->setText(explanation.causes.empty()
                            ? (shownFigure(explanationSentence(explanation)) + " " + rest).trimmed()
                            : shownFigure(changeSentence(explanation)));
    m_causes->setFindings(causeLines(explanation.causes), rest);
    m_periods->setText(qPhrase("%1 against %2",
                               rangeText(explanation.days.first, explanation.days.last, today),
                               rangeText(explanation.daysBefore.first, explanation.daysBefore.last, today)));
    m_caveats->setText(shown(joined(explanationCaveats(explanation), " ")));
    m_caveats->setVisible(!m_caveats->text().isEmpty());
    m_chart->setData(waterfallChart(explanation, today));
    m_table->setContent(driverTable(explanation));
    m_table->setFixedHeight(m_table->fullHeight());
}

} // namespace meterbook::ui
