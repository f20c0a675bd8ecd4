#include "ui/pages/chart_card.h"

#include "ui/models/shown.h"

namespace meterbook::ui {

ChartCard::ChartCard() {
    setObjectName("card");
    QHBoxLayout* header = makeRow(8, nullptr, {15, 10, 15, 8});
    header->addWidget(m_title, 1);
    header->addWidget(m_form);
    header->addWidget(m_measure);
    QVBoxLayout* column = makeColumn(0, this, {1, 0, 1, 8});
    column->addLayout(header);
    column->addLayout(m_forms, 1);

    auto* padded = new QWidget;
    makeRow(0, padded, {12, 0, 12, 0})->addWidget(m_chart);
    m_forms->addWidget(padded);
    m_forms->addWidget(m_table);
    m_table->setSelectionMode(QAbstractItemView::NoSelection);

    connect(m_form, &Segments::changed, this, &ChartCard::showChosenForm);
    connect(m_measure, &Segments::changed, this, &ChartCard::showChosenForm);
    connect(m_chart, &StackedChart::barActivated, this, &ChartCard::chooseBucket);
    connect(m_table, &TableView::rowActivated, this, &ChartCard::chooseBucket);
}

void ChartCard::setView(const Overview& view, const std::vector<QColor>& modelColors, QDate today) {
    m_view = view;
    m_colors = modelColors;
    m_today = today;
    showChosenForm();
}

void ChartCard::showChosenForm() {
    constexpr std::array subjects = {"Spend", "Tokens", "Requests"};
    const auto measure = static_cast<Measure>(m_measure->current());
    m_title->setText(QString("%1 per %2 by model")
                         .arg(subjects.at(static_cast<std::size_t>(measure)), shown(nameOf(m_view.unit))));
    m_chart->setAccessibleName(m_title->text());
    ChartData chart = chartOf(m_view, measure, m_colors, m_today);
    m_forms->setCurrentIndex(m_form->current());
    if (m_forms->currentWidget() == m_table) {
        m_table->setContent(bucketTable(chart, m_view, measure));
    } else {
        m_chart->setData(std::move(chart));
    }
}

void ChartCard::chooseBucket(int index) {
    const Bucket& bucket = m_view.buckets.at(static_cast<std::size_t>(index));
    if (m_view.unit != TimeUnit::Hour && !bucket.totals.isEmpty()) {
        Q_EMIT daysChosen(bucket.first, bucket.last);
    }
}

} // namespace meterbook::ui
