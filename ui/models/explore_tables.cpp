#include "ui/models/explore_tables.h"

#include "core/insights/insight_wording.h"
#include "core/pricing/card_wording.h"
#include "core/reports/session_names.h"
#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {
namespace {

Cell compactCell(std::int64_t count) {
    return {
        .text = shown(compact(count)), .order = count, .tip = shown(grouped(count)), .tone = CellTone::Quiet};
}

} // namespace

QString keyText(Dimension dimension, const std::string& key) {
    const Label* label = std::get_if<Label>(&dimension);
    return shown(label != nullptr ? labelText(*label, key) : key);
}

TableContent groupTable(const UsageReport& report, const SessionTitles& titles, std::size_t shownRows,
                        bool hasBars) {
    TableContent table;
    for (const Dimension dimension : report.by) {
        table.columns.push_back({dimensionTitle(dimension)});
    }
    for (const QString& title :
         {qPhrase("Requests"), qPhrase("Input"), qPhrase("Cache read"), qPhrase("Cache write"),
          qPhrase("Output"), qPhrase("Reasoning"), qPhrase("Cache hit"), qPhrase("Cost")}) {
        table.columns.push_back({title, true});
    }
    Money dearest;
    for (const UsageRow& row : report.rows) {
        dearest = std::max(dearest, row.totals.cost);
    }
    for (const auto& [keys, totals] : std::span(report.rows).first(std::min(shownRows, report.rows.size()))) {
        std::vector<Cell>& cells = table.rows.emplace_back();
        const std::vector<std::string> names = withTitles(report.by, keys, titles);
        for (std::size_t i = 0; i < keys.size(); ++i) {
            const QString text = keyText(report.by[i], names[i]);
            cells.push_back(
                {.text = text, .tip = text, .tone = keys[i].empty() ? CellTone::Quiet : CellTone::Plain});
        }
        cells.insert(cells.end(),
                     {requestsCell(totals), compactCell(totals.inputTokens),
                      compactCell(totals.cacheReadTokens), compactCell(totals.cacheWriteTokens),
                      compactCell(totals.outputTokens),
                      totals.reasoningShare() ? compactCell(totals.reasoningTokens) : shareCell({}),
                      shareCell(totals.cacheHitRate()), costCell(totals)});
        if (hasBars) {
            cells.back().swatch = theme().parts[1];
            cells.back().bar = shareOf(totals.cost, dearest).value_or(0);
        }
    }
    return table;
}

TableContent requestTable(std::span<const ListedRequest> requests, const Zone& zone) {
    TableContent table{.columns = {{qPhrase("Time")},
                                   {qPhrase("Model")},
                                   {qPhrase("Project")},
                                   {qPhrase("Feature or session")},
                                   {qPhrase("Prompt"), true},
                                   {qPhrase("Cache hit"), true},
                                   {qPhrase("Output"), true},
                                   {qPhrase("Reasoning"), true},
                                   {qPhrase("Cost"), true}}};
    for (const auto& [stored, labels, totals] : requests) {
        const UsageRecord& record = stored.sighting.record;
        Cell cost = costCell(totals);
        cost.text = shown(requestCostText(totals));
        Cell model = textCell(labelText(Label::Model, labels[Label::Model]));
        model.tag = shown(sumMark(record));
        table.rows.push_back(
            {textCell(localTimeText(record.time, zone)), std::move(model),
             textCell(labels[Label::Project], CellTone::Quiet),
             textCell(labels[labels[Label::Feature].empty() ? Label::Session : Label::Feature],
                      CellTone::Quiet),
             countCell(totals.promptTokens()), shareCell(totals.cacheHitRate()),
             countCell(totals.outputTokens),
             record.usage.reasoning ? countCell(totals.reasoningTokens) : shareCell({}), std::move(cost)});
    }
    return table;
}

TableContent chargeTable(const RequestDetail& detail) {
    TableContent table{.columns = {{qPhrase("Charge")},
                                   {qPhrase("Count"), true},
                                   {qPhrase("Rate"), true},
                                   {qPhrase("Amount"), true}}};
    for (const Charge& charge : detail.charges) {
        table.rows.push_back({textCell(chargeTitle(charge.kind)), countCell(charge.quantity),
                              textCell("× " + unitPriceText(charge), CellTone::Quiet),
                              textCell(exactDollars(charge.amount))});
    }
    table.rows.push_back({textCell(phrase("Total"), CellTone::Strong),
                          {},
                          {},
                          textCell(exactDollars(detail.request.totals.cost), CellTone::Strong)});
    return table;
}

} // namespace meterbook::ui
