#include "ui/models/overview_tables.h"

#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/series_colors.h"
#include "ui/models/shown.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {
namespace {

Cell measuredCell(const Totals& totals, Measure measure) {
    if (totals.isEmpty()) {
        return {.text = shown(noFigure), .order = -1, .tone = CellTone::Quiet};
    }
    if (measure == Measure::Cost) {
        return costCell(totals);
    }
    if (measure == Measure::Input || measure == Measure::CacheReuse) {
        return countCell(totals.promptTokens());
    }
    if (measure == Measure::Output || measure == Measure::Reasoning) {
        return countCell(totals.outputTokens);
    }
    return countCell(measure == Measure::Tokens ? totals.allTokens() : totals.requests);
}

/// What each series has of a bar, as the totals that measuredCell reads.
std::vector<Totals> partsOf(const Bucket& bucket, Measure measure) {
    const Totals& all = bucket.totals;
    const auto part = [](std::int64_t tokens) {
        return Totals{.requests = tokens > 0 ? 1 : 0, .inputTokens = tokens, .outputTokens = tokens};
    };
    if (measure == Measure::CacheReuse) {
        return {part(all.cacheReadTokens), part(all.cacheWriteTokens), part(all.inputTokens)};
    }
    if (measure == Measure::Reasoning) {
        return {part(all.reasoningTokens), part(all.outputTokensWithReasoningCount - all.reasoningTokens),
                part(all.outputTokens - all.outputTokensWithReasoningCount)};
    }
    return bucket.bySeries;
}

std::vector<ChartSeries> seriesOf(Measure measure, const std::vector<ChartSeries>& series) {
    const std::array<QColor, 4>& parts = theme().parts;
    if (measure == Measure::CacheReuse) {
        return {{qPhrase("Read from the cache"), parts[0]},
                {qPhrase("Written to the cache"), parts[2]},
                {qPhrase("Uncached"), otherColor()}};
    }
    if (measure == Measure::Reasoning) {
        return {{qPhrase("Reasoning"), parts[0]},
                {qPhrase("Visible answer"), parts[2]},
                {qPhrase("Split not reported"), otherColor()}};
    }
    return series;
}

std::string detailOf(const Totals& totals, Measure measure) {
    if (measure == Measure::CacheReuse) {
        return phrase("%1 hit rate", percent(totals.cacheHitRate()));
    }
    if (measure == Measure::Reasoning) {
        return phrase("%1 reasoning", percent(totals.reasoningShare()));
    }
    return measure == Measure::Requests ? "" : counted(totals.requests, "request");
}

ChartSegment segmentOf(const Totals& totals, Measure measure) {
    if (totals.isEmpty()) {
        return {};
    }
    const Cell cell = measuredCell(totals, measure);
    return {.value = measure == Measure::Cost ? plottedValue(totals.cost) : static_cast<double>(cell.order),
            .text = cell.text};
}

QString axisLabelOf(const Bucket& bucket, TimeUnit unit, QDate today) {
    if (unit == TimeUnit::Hour) {
        return bucketTitle(bucket, unit, today).first(5);
    }
    if (unit == TimeUnit::Day && bucket.first == today) {
        return qPhrase("Today");
    }
    return dateText(bucket.first, unit == TimeUnit::Month ? DateForm::ShortMonth : DateForm::Day);
}

std::vector<Cell> modelRow(Cell name, const Totals& totals, Cell share) {
    return {std::move(name),
            requestsCell(totals),
            tokensCell(totals),
            shareCell(totals.cacheHitRate()),
            shareCell(totals.reasoningShare()),
            costCell(totals),
            std::move(share)};
}

} // namespace

ChartData chartOf(const Overview& view, Measure measure, const std::vector<ChartSeries>& series,
                  QDate today) {
    ChartData chart{.series = seriesOf(measure, series),
                    .isMoney = measure == Measure::Cost,
                    .endsToday = view.unit == TimeUnit::Day && view.to == today};
    for (const Bucket& bucket : view.buckets) {
        ChartBar& bar = chart.bars.emplace_back();
        bar.axisLabel = axisLabelOf(bucket, view.unit, today);
        bar.title = bucketTitle(bucket, view.unit, today);
        bar.detail = shown(detailOf(bucket.totals, measure));
        bar.totalText = measuredCell(bucket.totals, measure).text;
        for (const Totals& totals : partsOf(bucket, measure)) {
            bar.segments.push_back(segmentOf(totals, measure));
        }
    }
    return chart;
}

QColor colorOfModel(const Overview& view, const std::vector<ChartSeries>& series, std::size_t rank) {
    const std::size_t index = view.series.indexOf(view.models.at(rank).model);
    return view.series.label == Label::Model && index < series.size() ? series[index].color : otherColor();
}

TableContent bucketTable(const ChartData& chart, const Overview& view, Measure measure) {
    TableContent table{.columns = {{dimensionTitle(view.unit)},
                                   {qPhrase("Total"), true},
                                   {qPhrase("Cache hit"), true},
                                   {qPhrase("Reasoning"), true}}};
    for (const ChartSeries& series : chart.series) {
        table.columns.push_back({series.name, true});
    }
    for (std::size_t i = 0; i < view.buckets.size(); ++i) {
        const Totals& totals = view.buckets[i].totals;
        std::vector<Cell> row{{.text = chart.bars[i].title,
                               .order = static_cast<Int128>(i),
                               .tip = chart.bars[i].alert,
                               .tag = chart.bars[i].alert.isEmpty() ? "" : qPhrase("Runaway"),
                               .tagTone = CellTone::Bad},
                              measuredCell(totals, measure),
                              shareCell(totals.cacheHitRate()),
                              shareCell(totals.reasoningShare())};
        for (const Totals& part : partsOf(view.buckets[i], measure)) {
            Cell& cell = row.emplace_back(measuredCell(part, measure));
            cell.tone = cell.tone == CellTone::Strong ? CellTone::Quiet : cell.tone;
        }
        table.rows.push_back(std::move(row));
    }
    return table;
}

TableContent modelTable(const Overview& view, const std::vector<ChartSeries>& series, std::size_t listed) {
    TableContent table{.columns = {{qPhrase("Model")},
                                   {qPhrase("Requests"), true},
                                   {qPhrase("Tokens"), true},
                                   {qPhrase("Cache hit"), true},
                                   {qPhrase("Reasoning"), true},
                                   {qPhrase("Cost"), true},
                                   {qPhrase("Share"), true}},
                       .pinnedRows = listed < view.models.size() ? 2 : 1};
    const auto addRow = [&](Cell name, const Totals& totals) {
        Cell share =
            shareCell(totals.isWhollyUnpriced() ? std::nullopt : shareOf(totals.cost, view.totals.cost));
        share.swatch = name.swatch;
        share.bar = shareOf(totals.cost, std::max(view.models.front().totals.cost, view.otherModels.cost))
                        .value_or(0);
        table.rows.push_back(modelRow(std::move(name), totals, std::move(share)));
    };
    for (std::size_t rank = 0; rank < listed; ++rank) {
        const ModelUsage& model = view.models.at(rank);
        Cell name = textCell(labelText(Label::Model, model.model));
        name.tip += model.provider.empty() ? "" : qPhrase("\nBilled by %1", shown(model.provider));
        name.swatch = colorOfModel(view, series, rank);
        name.tag = std::ranges::count(view.premiumModels, rank) > 0 ? qPhrase("Premium") : "";
        addRow(std::move(name), model.totals);
    }
    if (listed < view.models.size()) {
        addRow({.text = QString(qPhrase("Other: show %1 models")).arg(view.models.size() - listed),
                .tone = CellTone::Link,
                .swatch = otherColor()},
               view.otherModels);
    }
    table.rows.push_back(modelRow({.text = qPhrase("Total")}, view.totals,
                                  shareCell(shareOf(view.totals.cost, view.totals.cost))));
    for (Cell& cell : table.rows.back()) {
        cell.tone = CellTone::Strong;
    }
    return table;
}

} // namespace meterbook::ui
