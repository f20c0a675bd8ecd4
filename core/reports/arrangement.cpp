#include "core/reports/arrangement.h"

#include <algorithm>

namespace meterbook {

Int128 figureOf(const Totals& totals, Figure figure) {
    const std::array<Int128, figureNames.size()> figures = {
        totals.requests,
        totals.inputTokens,
        totals.cacheReadTokens,
        totals.cacheWriteTokens,
        totals.outputTokens,
        totals.reasoningTokens,
        static_cast<Int128>(totals.cacheHitRate().value_or(-1) * 1e15),
        totals.cost.picos()};
    return figures.at(static_cast<std::size_t>(figure));
}

UsageReport arranged(UsageReport report, const Arrangement& arrangement) {
    const auto isMissed = [&](const UsageRow& row) {
        return std::ranges::none_of(
            row.keys, [&](const std::string& key) { return holdsInAnyCase(key, arrangement.search); });
    };
    if (!arrangement.search.empty() && std::erase_if(report.rows, isMissed) > 0) {
        report.totals = {};
        report.unpriced.clear(); // Their models may be among the rows that went.
        for (const UsageRow& row : report.rows) {
            report.totals += row.totals;
        }
    }
    const auto sortRows = [&](const auto& orderOfRow) {
        std::ranges::stable_sort(report.rows, [&](const UsageRow& one, const UsageRow& other) {
            return arrangement.isAscending ? orderOfRow(one) < orderOfRow(other)
                                           : orderOfRow(other) < orderOfRow(one);
        });
    };
    if (!arrangement.sortBy) {
        return report;
    }
    if (const Figure* figure = std::get_if<Figure>(&*arrangement.sortBy)) {
        sortRows([figure](const UsageRow& row) { return figureOf(row.totals, *figure); });
    } else if (const auto key = std::ranges::find(report.by, std::get<Dimension>(*arrangement.sortBy));
               key != report.by.end()) {
        sortRows([isHour = *key == Dimension(TimeUnit::Hour),
                  column = static_cast<std::size_t>(key - report.by.begin())](const UsageRow& row) {
            // By its text, the repeated hour of autumn would sort backwards.
            return std::pair(isHour ? parseInstant(row.keys[column]) : std::nullopt,
                             asciiLower(row.keys[column]));
        });
    }
    return report;
}

} // namespace meterbook
