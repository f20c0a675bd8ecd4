#include "core/reports/usage_report.h"

#include "core/book/rollups.h"
#include "core/book/transaction.h"

#include <algorithm>

namespace meterbook {
namespace {

/// A time sorts by its number, since the text of the repeated hour in autumn would sort backwards.
using GroupKey = std::pair<std::int64_t, std::string>;

GroupKey timeKey(TimeUnit unit, const Slice& slice, const Zone& zone) {
    if (unit == TimeUnit::Hour) {
        const std::chrono::seconds offset = zone.offsetAt(slice.time);
        const Instant start = std::chrono::floor<std::chrono::hours>(slice.time + offset) - offset;
        return {toMillis(start), zone.hourLabel(slice.time)};
    }
    const QDate first = firstDayOf(unit, slice.day);
    const std::string text = formatDate(first);
    return {dayNumber(first), unit == TimeUnit::Month ? text.substr(0, text.rfind('-')) : text};
}

Scan scanForGroups(const Filter& filter, const std::vector<Dimension>& by, const Zone& zone) {
    Scan scan = scanFor(filter, zone);
    for (const Dimension dimension : by) {
        if (const Label* label = std::get_if<Label>(&dimension)) {
            scan.labels.insert(*label);
        } else {
            scan.timeDetail = std::max(
                scan.timeDetail, dimension == Dimension(TimeUnit::Hour) ? TimeDetail::Hour : TimeDetail::Day);
        }
    }
    return scan;
}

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

UsageReport usageReport(Book& book, const Filter& filter, std::vector<Dimension> by, const Zone& zone) {
    const Snapshot snapshot(book.database());
    UsageReport report{.by = std::move(by)};
    LabelFilter labelFilter(filter, book);
    std::map<std::vector<GroupKey>, Totals> groups;
    const auto groupOf = [&](const Slice& slice) -> Totals* {
        if (!labelFilter.accepts(*slice.labels)) {
            return nullptr;
        }
        std::vector<GroupKey> keys;
        keys.reserve(report.by.size());
        for (const Dimension dimension : report.by) {
            const Label* label = std::get_if<Label>(&dimension);
            keys.push_back(label != nullptr ? GroupKey(0, labelFilter.shownValue(*slice.labels, *label))
                                            : timeKey(std::get<TimeUnit>(dimension), slice, zone));
        }
        return &groups[keys];
    };
    // Slices come in order of time, so the same labels mostly go where they went last.
    std::unordered_map<const Labels*, std::pair<std::optional<std::int64_t>, Totals*>> lastGroups;
    const Scan scan = scanForGroups(filter, report.by, zone);
    scanUsage(book, scan, [&](const Slice& slice) {
        const std::int64_t slot =
            scan.timeDetail == TimeDetail::Hour ? quarterHourSlot(slice.time) : slice.day.toJulianDay();
        auto& [lastSlot, group] = lastGroups[slice.labels];
        if (std::exchange(lastSlot, slot) != slot) {
            group = groupOf(slice);
        }
        if (group != nullptr) {
            *group += slice.totals;
        }
    });

    for (const auto& [groupKeys, totals] : groups) {
        report.totals += totals;
        UsageRow& row = report.rows.emplace_back(UsageRow{.totals = totals});
        std::ranges::transform(groupKeys, std::back_inserter(row.keys), &GroupKey::second);
    }
    if (!report.by.empty() && std::holds_alternative<Label>(report.by.back())) {
        sortLastLabelByCost(report.rows);
    }
    if (report.totals.unpricedRequests + report.totals.unpricedTotals > 0) {
        report.unpriced = unpricedModels(book, filter, zone);
    }
    return report;
}

std::vector<UnpricedModel> unpricedModels(Book& book, const Filter& filter, const Zone& zone) {
    LabelFilter labelFilter(filter, book);
    std::map<std::pair<std::string, std::string>, std::int64_t> counts;
    scanUnpriced(book, scanFor(filter, zone), [&](const Slice& slice) {
        if (labelFilter.accepts(*slice.labels)) {
            counts[{labelFilter.shownValue(*slice.labels, Label::Model),
                    std::string(slice.unpricedReason)}] += slice.totals.requests;
        }
    });
    std::vector<UnpricedModel> models;
    models.reserve(counts.size());
    for (const auto& [cause, requests] : counts) {
        models.push_back({.model = cause.first, .reason = cause.second, .requests = requests});
    }
    std::ranges::stable_sort(models, std::greater(), &UnpricedModel::requests);
    return models;
}

} // namespace meterbook
