#include "core/reports/usage_report.h"

#include "core/book/transaction.h"
#include "core/reports/grouping.h"

#include <algorithm>

namespace meterbook {
namespace {

void sortLastLabelByCost(std::vector<UsageRow>& rows) {
    for (auto first = rows.begin(); first != rows.end();) {
        const auto last = std::find_if(first, rows.end(), [&](const UsageRow& row) {
            return !std::equal(row.keys.begin(), row.keys.end() - 1, first->keys.begin());
        });
        std::stable_sort(first, last, [](const UsageRow& left, const UsageRow& right) {
            return isDearer(left.totals, right.totals);
        });
        first = last;
    }
}

} // namespace

bool isDearer(const Totals& left, const Totals& right) {
    return std::pair(left.cost, left.allTokens()) > std::pair(right.cost, right.allTokens());
}

UsageReport usageSums(Book& book, const Filter& filter, std::vector<Dimension> by, const Zone& zone) {
    UsageReport report{.by = std::move(by)};
    Grouping grouping(book, filter, report.by, zone);
    std::vector<Totals> sums;
    scanUsage(book, grouping.scan(), [&](const Slice& slice) {
        if (const std::optional<std::size_t> number = grouping.numberOf(slice)) {
            sums.resize(std::max(sums.size(), *number + 1));
            sums[*number] += slice.totals;
        }
    });
    for (Grouping::Group& group : grouping.groups()) {
        report.totals += sums[group.number];
        report.rows.push_back({std::move(group.keys), sums[group.number]});
    }
    if (!report.by.empty() && std::holds_alternative<Label>(report.by.back())) {
        sortLastLabelByCost(report.rows);
    }
    return report;
}

UsageReport usageReport(Book& book, const Filter& filter, std::vector<Dimension> by, const Zone& zone) {
    const Snapshot snapshot(book);
    UsageReport report = usageSums(book, filter, std::move(by), zone);
    if (report.totals.hasUnpriced()) {
        report.unpriced = unpricedModels(book, filter, zone);
    }
    return report;
}

std::vector<UnpricedModel> unpricedModels(Book& book, const Filter& filter, const Zone& zone) {
    LabelFilter labelFilter(filter, book);
    std::map<std::array<std::string, 3>, std::int64_t> counts;
    Scan scan = scanFor(filter, zone);
    scan.labels.insert(Label::Provider);
    scanUnpriced(book, scan, [&](const Slice& slice) {
        if (labelFilter.accepts(*slice.labels)) {
            counts[{labelFilter.shownValue(*slice.labels, Label::Model), std::string(slice.unpricedReason),
                    (*slice.labels)[Label::Provider]}] += slice.totals.requests;
        }
    });
    std::vector<UnpricedModel> models;
    models.reserve(counts.size());
    for (const auto& [cause, requests] : counts) {
        models.push_back({.model = cause[0], .reason = cause[1], .requests = requests, .provider = cause[2]});
    }
    std::ranges::stable_sort(models, std::greater(), &UnpricedModel::requests);
    return models;
}

} // namespace meterbook
