#include "ui/models/insight_tables.h"

#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/series_colors.h"
#include "ui/models/shown.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {
namespace {

QString uncountedTip(const BudgetStatus& status) {
    return status.uncounted.cost.isZero() ? QString() : "\n" + shown(budgetCaveats(status).back());
}

double shareOfCount(const Bin& bin, const Distribution& distribution) {
    return static_cast<double>(bin.requests) / static_cast<double>(distribution.count);
}

std::vector<Column> percentileColumns(const QString& first) {
    return {{first},       {qPhrase("Requests"), true}, {"p50", true}, {"p90", true}, {"p95", true},
            {"p99", true}, {qPhrase("Most"), true}};
}

std::vector<Cell> percentileRow(Cell name, Quantity quantity, const Distribution& found) {
    std::vector<Cell> cells{std::move(name), countCell(found.count)};
    const auto addFigure = [&](std::int64_t value) {
        cells.push_back(
            {.text = shown(found.count > 0 ? quantityText(quantity, value) : std::string(noFigure)),
             .tip = quantity == Quantity::Cost ? shown(exactDollars(Money::fromPicos(value))) : QString()});
    };
    std::ranges::for_each(found.percentiles, addFigure);
    addFigure(found.most);
    return cells;
}

std::vector<ChartSegment> binSegments(const Bin& bin, Quantity quantity, const SplitStats& stats) {
    if (stats.bySeries.empty()) {
        return {{static_cast<double>(bin.requests)}};
    }
    std::vector<ChartSegment> segments;
    for (const RequestStats& part : stats.bySeries) {
        const std::vector<Bin>& bins = part.of(quantity).histogram;
        const auto same = std::ranges::find(bins, bin.from, &Bin::from);
        const std::int64_t requests = same == bins.end() ? 0 : same->requests;
        segments.push_back(
            {static_cast<double>(requests), requests > 0 ? shown(grouped(requests)) : QString()});
    }
    return segments;
}

} // namespace

RequestLink linkOf(const Cause& cause) {
    return {.title = shown(causeText(cause)), .filter = cause.scope};
}

std::vector<FindingLine> causeLines(std::span<const Cause> causes) {
    std::vector<FindingLine> lines;
    for (const Cause& each : causes) {
        const QString amount = shownFigure(changeText(each.amount));
        lines.push_back({.title = shown(causeText(each)),
                         .detail = shown(causeDetail(each)),
                         .amount = each.kind == CauseKind::Runaway ? amount : qPhrase("about %1", amount),
                         .isGood = each.amount.isNegative(),
                         .link = linkOf(each)});
    }
    return lines;
}

std::vector<FindingLine> savingLines(std::span<const Saving> savings) {
    std::vector<FindingLine> lines;
    for (const Saving& each : savings) {
        lines.push_back({.title = shown(savingText(each)),
                         .detail = shown(each.assumption),
                         .amount = qPhrase("Saves %1", spendText(each.amount)),
                         .isGood = true,
                         .link = {.title = shown(savingText(each)), .filter = each.scope}});
    }
    return lines;
}

TableContent percentileTable(const RequestStats& stats) {
    TableContent table{.columns = percentileColumns(qPhrase("Per request"))};
    for (std::size_t i = 0; i < quantityNames.size(); ++i) {
        const auto quantity = static_cast<Quantity>(i);
        table.rows.push_back(percentileRow(textCell(quantityTitle(quantity)), quantity, stats.of(quantity)));
    }
    return table;
}

TableContent splitTable(Quantity quantity, const SplitStats& stats, const std::vector<ChartSeries>& series) {
    TableContent table{.columns = percentileColumns(
                           qPhrase("%1 by %2", quantityTitle(quantity), shown(wordFor(stats.series.label))))};
    for (std::size_t i = 0; i < series.size(); ++i) {
        table.rows.push_back(
            percentileRow({.text = series[i].name, .tip = series[i].name, .swatch = series[i].color},
                          quantity, stats.bySeries.at(i).of(quantity)));
    }
    return table;
}

ChartData histogramChart(Quantity quantity, const SplitStats& stats, const std::vector<ChartSeries>& series) {
    const Distribution& distribution = stats.all.of(quantity);
    ChartData chart{.series = series.empty() ? std::vector<ChartSeries>{{{}, theme().parts[1]}} : series};
    for (const Bin& bin : distribution.histogram) {
        chart.bars.push_back({.axisLabel = shown(quantity == Quantity::Cost ? quantityText(quantity, bin.from)
                                                                            : compact(bin.from)) +
                                           (bin.until > bin.from + 1 ? "+" : ""),
                              .title = shown(binText(quantity, bin)),
                              .detail = shown(percent(shareOfCount(bin, distribution))),
                              .totalText = shown(counted(bin.requests, "request")),
                              .segments = binSegments(bin, quantity, stats)});
    }
    return chart;
}

TableContent histogramTable(Quantity quantity, const Distribution& distribution) {
    TableContent table{
        .columns = {{shown(quantityTitle(quantity))}, {qPhrase("Requests"), true}, {qPhrase("Share"), true}}};
    for (const Bin& bin : distribution.histogram) {
        table.rows.push_back({{.text = shown(binText(quantity, bin)), .order = bin.from},
                              countCell(bin.requests),
                              shareCell(shareOfCount(bin, distribution))});
    }
    return table;
}

ChartData waterfallChart(const Explanation& explanation, QDate today) {
    ChartData chart{.series = {{{}, Qt::transparent},
                               {qPhrase("Spend"), otherColor()},
                               {qPhrase("Rise"), theme().bad},
                               {qPhrase("Fall"), theme().good}},
                    .isMoney = true,
                    .labelsEveryBar = true};
    const auto addPeriod = [&](const QString& label, DaySpan days, const Totals& totals) {
        chart.bars.push_back({.axisLabel = label,
                              .title = rangeText(days.first, days.last, today),
                              .totalText = costFigure(totals),
                              .segments = {{}, {plottedValue(totals.cost)}, {}, {}},
                              .caption = costFigure(totals)});
    };
    addPeriod(qPhrase("Before"), explanation.daysBefore, explanation.before);
    double level = plottedValue(explanation.before.cost);
    for (const Driver& driver : explanation.drivers) {
        const double step = plottedValue(driver.amount);
        const QString amount = shownFigure(changeText(driver.amount));
        chart.bars.push_back({.axisLabel = shown(driverTitle(driver.kind)),
                              .title = shown(capitalized(driverCause(driver))),
                              .totalText = amount,
                              .segments = {{std::max(0.0, std::min(level, level + step))},
                                           {},
                                           {std::max(0.0, step)},
                                           {std::max(0.0, -step)}},
                              .caption = amount});
        level += step;
    }
    addPeriod(qPhrase("After"), explanation.days, explanation.after);
    return chart;
}

TableContent driverTable(const Explanation& explanation) {
    TableContent table{.columns = {{qPhrase("Part")},
                                   {qPhrase("What changed")},
                                   {qPhrase("Projects behind it")},
                                   {qPhrase("Amount"), true}},
                       .pinnedRows = 1};
    for (const Driver& driver : explanation.drivers) {
        const QString projects = shownFigure(driverProjects(driver));
        table.rows.push_back({textCell(driverTitle(driver.kind)),
                              textCell(capitalized(driverCause(driver)), CellTone::Quiet),
                              {.text = projects, .tip = projects, .tone = CellTone::Quiet},
                              amountCell(changeText(driver.amount), driver.amount,
                                         driver.amount.isZero() ? CellTone::Quiet : CellTone::Strong)});
    }
    table.rows.push_back(
        {textCell(phrase("Change"), CellTone::Strong),
         {},
         {},
         amountCell(changeText(explanation.change()), explanation.change(), CellTone::Strong)});
    return table;
}

TableContent runawayTable(std::span<const Runaway> runaways) {
    TableContent table{.columns = {{qPhrase("When")},
                                   {qPhrase("Project")},
                                   {qPhrase("Model")},
                                   {qPhrase("Requests"), true},
                                   {qPhrase("Cost"), true},
                                   {qPhrase("Usual"), true},
                                   {qPhrase("Excess"), true}}};
    for (const Runaway& each : runaways) {
        Cell when = textCell(runawayTime(each));
        when.order = dayNumber(each.day);
        when.tag = each.hasSubscriptionUse ? qPhrase("At API prices") : "";
        when.tagTone = CellTone::Quiet;
        table.rows.push_back(
            {std::move(when), textCell(labelText(Label::Project, each.culprit[Label::Project])),
             textCell(labelText(Label::Model, each.culprit[Label::Model])), countCell(each.requests),
             amountCell(spendText(each.cost), each.cost, CellTone::Quiet),
             amountCell(spendText(each.usual), each.usual, CellTone::Quiet),
             amountCell(spendText(each.excess()), each.excess(), CellTone::Strong)});
    }
    return table;
}

CellTone outlookTone(const BudgetStatus& status) {
    if (status.isPassed()) {
        return CellTone::Bad;
    }
    if (status.totals.isCostShort() || status.totals.isWhollyUnpriced() ||
        (status.forecast && status.forecast->high > status.budget.limit)) {
        return CellTone::Warning;
    }
    return status.forecast ? CellTone::Good : CellTone::Quiet;
}

TableContent budgetTable(std::span<const BudgetStatus> statuses, QDate today) {
    TableContent table{.columns = {{qPhrase("Budget")},
                                   {qPhrase("Limit")},
                                   {qPhrase("Period")},
                                   {qPhrase("Spent"), true},
                                   {qPhrase("Used"), true},
                                   {qPhrase("Forecast (80% range)"), true},
                                   {qPhrase("Outlook")}}};
    for (const BudgetStatus& each : statuses) {
        const CellTone tone = outlookTone(each);
        Cell used = shareCell(each.shareUsed());
        used.swatch = each.isPassed() ? theme().bad : theme().parts[1];
        used.bar = std::min(1.0, each.shareUsed());
        table.rows.push_back(
            {textCell(each.budget.name, CellTone::Strong),
             textCell(budgetLimitText(each.budget), CellTone::Quiet),
             {.text = rangeText(each.period.first, each.period.last, today), .tone = CellTone::Quiet},
             {.text = shown(budgetSpent(each)),
              .order = each.spent(),
              .tip = each.budget.unit == BudgetUnit::Dollars ? costTip(each.totals) + uncountedTip(each)
                                                             : shown(groupedDecimal(each.spent(), 0))},
             std::move(used),
             textCell(budgetForecast(each), CellTone::Quiet),
             textCell(budgetOutlook(each), tone)});
    }
    return table;
}

} // namespace meterbook::ui
