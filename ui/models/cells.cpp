#include "ui/models/cells.h"

#include "core/reports/wording.h"
#include "ui/models/shown.h"

namespace meterbook::ui {

Cell textCell(std::string_view text, CellTone tone) {
    return {.text = shown(text), .tip = shown(text), .tone = tone};
}

Cell countCell(std::int64_t count) {
    return {.text = shown(grouped(count)), .order = count, .tone = CellTone::Quiet};
}

Cell requestsCell(const Totals& totals) {
    return {.text = shown(requestsText(totals)), .order = totals.requests, .tone = CellTone::Quiet};
}

Cell tokensCell(const Totals& totals) {
    return {.text = shown(compact(totals.allTokens())),
            .order = totals.allTokens(),
            .tip = QString(qPhrase("Input: %1\nCache read: %2\nCache write: %3\nOutput: %4"))
                       .arg(shown(grouped(totals.inputTokens)), shown(grouped(totals.cacheReadTokens)),
                            shown(grouped(totals.cacheWriteTokens)), shown(grouped(totals.outputTokens))),
            .tone = CellTone::Quiet};
}

Cell shareCell(std::optional<double> share) {
    return {.text = shown(percent(share)),
            .order = share ? static_cast<Int128>(*share * 1e15) : -1,
            .tone = CellTone::Quiet};
}

Cell amountCell(const std::string& text, Money amount, CellTone tone) {
    return {.text = shownFigure(text),
            .order = amount.picos(),
            .tip = shownFigure(exactDollars(amount)),
            .tone = tone};
}

Cell costCell(const Totals& totals, Currency currency) {
    return {.text = costFigure(totals, currency),
            .order = totals.cost.picos(),
            .tip = costTip(totals),
            .tone = totals.isWhollyUnpriced() ? CellTone::Warning : CellTone::Strong};
}

QString costFigure(const Totals& totals, Currency currency) {
    return shown(costText(totals, currency));
}

QString costTip(const Totals& totals) {
    QStringList lines;
    if (!totals.isWhollyUnpriced()) {
        lines << shown(exactDollars(totals.cost));
    }
    for (const std::string& caveat : caveats(totals, {})) {
        lines << shown(caveat);
    }
    return lines.join('\n');
}

} // namespace meterbook::ui
