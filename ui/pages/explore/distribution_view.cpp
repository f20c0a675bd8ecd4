#include "ui/pages/explore/distribution_view.h"

#include "ui/models/insight_tables.h"
#include "ui/models/shown.h"

namespace meterbook::ui {

DistributionView::DistributionView(BookService& service, SeriesColors& colors)
    : ExploreView(service), m_colors(&colors) {
    auto* content = new QWidget;
    QVBoxLayout* column = makeColumn(12, content);
    m_remarks->setAccessibleName(qPhrase("The dearest requests"));
    QHBoxLayout* top = makeRow(12);
    top->addWidget(m_remarks, 1);
    top->addWidget(m_split);
    column->addLayout(top);
    column->addWidget(panelAround(m_percentiles));
    QHBoxLayout* row = makeRow(12);
    column->addLayout(row, 1);
    QFrame* chartPanel = makePanel();
    QVBoxLayout* inside = makeColumn(8, chartPanel, {15, 12, 15, 8});
    inside->addWidget(m_title);
    inside->addWidget(m_chart, 1);
    row->addWidget(chartPanel, 1);
    m_bins->setFixedWidth(350);
    m_bins->setLeastFlexibleWidth(130);
    m_bins->setSelectionMode(QAbstractItemView::NoSelection);
    row->addWidget(panelAround(m_bins));
    m_parts->setSelectionMode(QAbstractItemView::NoSelection);
    m_parts->setSortingEnabled(false);
    column->addWidget(panelAround(m_parts));
    m_parts->parentWidget()->hide();
    makeColumn(0, this)->addWidget(makePageScroller(content));

    m_percentiles->setSortingEnabled(false);
    m_percentiles->setContent(percentileTable({}));
    m_percentiles->setFixedHeight(m_percentiles->fullHeight());
    connect(m_percentiles, &TableView::currentRowChanged, this, &DistributionView::showHistogram);
    m_percentiles->selectContentRow(static_cast<int>(Quantity::Cost));
    connect(m_split, &ChoiceButton::changed, &query(), &LiveQuery::restart);
    connect(m_chart, &StackedChart::barActivated, this, &DistributionView::openBin);
    connect(m_bins, &TableView::rowActivated, this, [this](int bin) { openBin(bin, -1); });
    connect(m_parts, &TableView::rowActivated, this, [this](int part) {
        Q_EMIT opened(
            linkOf(shown(quantityTitle(quantity()))).within(m_stats.series, static_cast<std::size_t>(part)));
    });
}

void DistributionView::offerLabels(const std::vector<Label>& labels) {
    m_split->offer({labels.begin(), labels.end()});
}

void DistributionView::ask() {
    const std::optional<Dimension> by = m_split->dimension();
    query().run([filter = filter(), label = by ? std::optional(std::get<Label>(*by)) : std::nullopt,
                 zone = service().zone()](Book& book) { return splitStats(book, filter, label, zone); },
                [this](const SplitStats& stats) {
                    m_stats = stats;
                    m_remarks->setText(stats.all.totals.isEmpty()
                                           ? qPhrase("No requests match.")
                                           : shown(joined(statsRemarks(stats.all), " ")));
                    m_percentiles->setContent(percentileTable(stats.all));
                    showHistogram();
                });
}

Quantity DistributionView::quantity() const {
    return static_cast<Quantity>(std::max(0, m_percentiles->currentContentRow()));
}

void DistributionView::showHistogram() {
    m_title->setText(qPhrase("Requests by %1%2", shown(quantityTitle(quantity())).toLower(),
                             quantity() == Quantity::Cost ? "" : qPhrase(" tokens")));
    m_chart->setAccessibleName(m_title->text());
    const std::vector<ChartSeries> series = m_colors->assign(m_stats.series);
    m_chart->setData(histogramChart(quantity(), m_stats, series));
    m_bins->setContent(histogramTable(quantity(), m_stats.all.of(quantity())));
    m_parts->setContent(splitTable(quantity(), m_stats, series));
    m_parts->setFixedHeight(m_parts->fullHeight());
    m_parts->parentWidget()->setVisible(!series.empty());
}

RequestLink DistributionView::linkOf(const QString& title) const {
    constexpr std::array orders = {RequestOrder::Prompt, RequestOrder::Prompt, RequestOrder::Output,
                                   RequestOrder::Reasoning, RequestOrder::Cost};
    return {.title = title, .filter = filter(), .order = orders.at(static_cast<std::size_t>(quantity()))};
}

void DistributionView::openBin(int index, int part) {
    const Bin& bin = m_stats.all.of(quantity()).histogram.at(static_cast<std::size_t>(index));
    RequestLink link = linkOf(shown(quantityTitle(quantity()) + " " + binText(quantity(), bin)));
    link.bin = {quantity(), bin};
    if (bin.requests > 0) {
        Q_EMIT opened(part < 0 ? link : link.within(m_stats.series, static_cast<std::size_t>(part)));
    }
}

} // namespace meterbook::ui
