#include "ui/parts/chart_panel.h"

#include "core/insights/insight_wording.h"
#include "core/reports/wording.h"
#include "ui/models/shown.h"

namespace meterbook::ui {
namespace {

QStringList measureNames(std::span<const Measure> measures) {
    constexpr std::array names = {
        translatable("Cost"),   translatable("Tokens"),      translatable("Requests"), translatable("Input"),
        translatable("Output"), translatable("Cache reuse"), translatable("Reasoning")};
    QStringList chosen;
    for (const Measure measure : measures) {
        chosen << qPhrase(names.at(static_cast<std::size_t>(measure)));
    }
    return chosen;
}

} // namespace

ChartPanel::ChartPanel(std::vector<Measure> measures)
    : m_measures(std::move(measures)), m_measure(new Segments(qPhrase("Measure"), measureNames(m_measures))) {
    setObjectName("panel");
    QHBoxLayout* header = makeRow(8, nullptr, {15, 8, 15, 6});
    header->addWidget(m_title);
    header->addWidget(m_stack);
    header->addStretch();
    header->addStrut(32);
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

    connect(m_form, &Segments::changed, this, &ChartPanel::showChosenForm);
    connect(m_measure, &Segments::changed, this, &ChartPanel::showChosenForm);
    connect(m_chart, &StackedChart::barActivated, this, &ChartPanel::openBucket);
    connect(m_chart, &StackedChart::markActivated, this, [this](int bar) {
        Q_EMIT runawayChosen(Runaway(*runawayIn(m_view.buckets.at(static_cast<std::size_t>(bar)))));
    });
    connect(m_table, &TableView::rowActivated, this,
            [this](int bar, int cell) { openBucket(bar, cell - bucketTableLead); });
    connect(m_stack, &ChoiceButton::changed, this,
            [this] { Q_EMIT stackChosen(std::get<Label>(m_stack->dimension().value_or(Label::Model))); });
}

void ChartPanel::setView(const Overview& view, const std::vector<ChartSeries>& series, QDate today) {
    m_view = view;
    m_series = series;
    const QSignalBlocker quiet(m_stack);
    m_stack->offer({view.labels.begin(), view.labels.end()});
    m_stack->setDimension(view.series.label);
    m_today = today;
    showChosenForm();
}

void ChartPanel::setRunaways(std::vector<Runaway> runaways) {
    if (!std::exchange(m_runaways, std::move(runaways)).empty() || !m_runaways.empty()) {
        showChosenForm();
    }
}

/// The one with the most excess. Among hours, a flagged day marks none.
const Runaway* ChartPanel::runawayIn(const Bucket& bucket) const {
    const auto found = std::ranges::find_if(m_runaways, [&](const Runaway& each) {
        return bucket.hour.empty() ? bucket.first <= each.day && each.day <= bucket.last
                                   : bucket.hour == each.hour;
    });
    return found == m_runaways.end() ? nullptr : &*found;
}

void ChartPanel::showChosenForm() {
    constexpr std::array titles = {translatable("Spend per %1"),
                                   translatable("Tokens per %1"),
                                   translatable("Requests per %1"),
                                   translatable("Prompt tokens per %1"),
                                   translatable("Output tokens per %1"),
                                   translatable("Prompt tokens per %1 by use of the cache"),
                                   translatable("Reasoning within output per %1")};
    const char* const title = measure() == Measure::Cost && m_view.isOfPlans
                                  ? translatable("Use on plans per %1")
                                  : titles.at(static_cast<std::size_t>(measure()));
    m_title->setText(qPhrase(title, wordFor(m_view.unit)));
    m_stack->setVisible(!isByTokenKind(measure()));
    m_chart->setAccessibleName(
        isByTokenKind(measure()) ? m_title->text()
                                 : qPhrase("%1 by %2", m_title->text(), shown(wordFor(m_view.series.label))));
    ChartData chart = chartOf(m_view, measure(), m_series, m_today);
    for (std::size_t bar = 0; bar < chart.bars.size(); ++bar) {
        if (const Runaway* runaway = runawayIn(m_view.buckets[bar])) {
            chart.bars[bar].alert = shown(phrase(
                "Runaway %1: %2", std::string(runawayKindNames.at(static_cast<std::size_t>(runaway->kind))),
                runawayText(*runaway)));
        }
    }
    m_forms->setCurrentIndex(m_form->current());
    if (m_forms->currentWidget() == m_table) {
        m_table->setContent(bucketTable(chart, m_view, measure()));
    } else {
        m_chart->setData(std::move(chart));
    }
}

void ChartPanel::openBucket(int index, int part) {
    constexpr std::array orders = {RequestOrder::Cost,     RequestOrder::Prompt, RequestOrder::Time,
                                   RequestOrder::Prompt,   RequestOrder::Output, RequestOrder::Prompt,
                                   RequestOrder::Reasoning};
    const Bucket& bucket = m_view.buckets.at(static_cast<std::size_t>(index));
    const RequestLink link{.title = bucketTitle(bucket, m_view.unit, m_today),
                           .filter = m_view.filterOf(bucket),
                           .order = orders.at(static_cast<std::size_t>(measure()))};
    if (!bucket.totals.isEmpty()) {
        Q_EMIT opened(part < 0 || isByTokenKind(measure())
                          ? link
                          : link.within(m_view.series, static_cast<std::size_t>(part)));
    }
}

} // namespace meterbook::ui
