#include "core/insights/distribution.h"

#include "core/book/stored_request.h"
#include "core/reports/grouping.h"

#include <algorithm>
#include <numeric>

namespace meterbook {
namespace {

std::optional<std::int64_t> sampleOf(Quantity quantity, const UsageRecord& record, const Totals& totals) {
    if (totals.incompleteRequests > 0 || record.isSum()) {
        return std::nullopt;
    }
    switch (quantity) {
    case Quantity::Input:
        return record.usage.input;
    case Quantity::Prompt:
        return record.usage.prompt();
    case Quantity::Output:
        return record.usage.output;
    case Quantity::Reasoning:
        return record.usage.reasoning;
    case Quantity::Cost:
        break;
    }
    return totals.unpricedRequests == 0 ? std::optional(static_cast<std::int64_t>(totals.cost.picos()))
                                        : std::nullopt;
}

struct Samples {
    Totals totals;
    std::int64_t summedRequests = 0;
    std::array<std::vector<std::int64_t>, quantityNames.size()> values;

    std::vector<std::int64_t>& of(Quantity quantity) { return values.at(static_cast<std::size_t>(quantity)); }

    void add(const Slice& slice) {
        totals += slice.totals;
        summedRequests += slice.request->sighting.record.isSum() ? slice.totals.requests : 0;
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (const auto value =
                    sampleOf(static_cast<Quantity>(i), slice.request->sighting.record, slice.totals)) {
                values.at(i).push_back(*value);
            }
        }
    }

    void absorb(Samples other) {
        totals += other.totals;
        summedRequests += other.summedRequests;
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (values.at(i).empty()) {
                values.at(i) = std::move(other.values.at(i));
            } else {
                values.at(i).insert(values.at(i).end(), other.values.at(i).begin(), other.values.at(i).end());
            }
        }
    }
};

std::vector<Bin> histogramOf(std::span<const std::int64_t> values, std::int64_t most) {
    std::vector<Bin> bins{{.from = 0, .until = 1}};
    while (bins.back().until <= most) {
        const Int128 from = bins.back().until;
        bins.push_back({.from = static_cast<std::int64_t>(from),
                        .until = bins.size() % 3 == 2 ? from * 5 / 2 : from * 2});
    }
    for (const std::int64_t value : values) {
        ++std::prev(std::ranges::upper_bound(bins, value, {}, &Bin::from))->requests;
    }
    bins.erase(bins.begin() + (bins.front().requests > 0 ? 1 : 0),
               std::find_if(bins.begin() + 1, bins.end(), [](const Bin& bin) { return bin.requests > 0; }));
    return bins;
}

Distribution distributionOf(std::span<std::int64_t> values) {
    if (values.empty()) {
        return {};
    }
    Distribution found{.count = std::ssize(values), .most = std::ranges::max(values)};
    std::ranges::transform(reportedPercentiles, found.percentiles.begin(),
                           [&](int percent) { return percentileOf(values, percent); });
    found.histogram = histogramOf(values, found.most);
    return found;
}

RequestStats statsOf(Samples& samples) {
    RequestStats stats{.totals = samples.totals, .summedRequests = samples.summedRequests};
    std::ranges::transform(samples.values, stats.distributions.begin(), distributionOf);
    std::vector<std::int64_t>& costs = samples.of(Quantity::Cost);
    stats.dearestRequests = (std::ssize(costs) + 99) / 100;
    const auto dearest = costs.end() - stats.dearestRequests;
    std::ranges::nth_element(costs, dearest);
    stats.dearestShare = shareOf(Money::fromPicos(std::accumulate(dearest, costs.end(), Int128{0})),
                                 Money::fromPicos(std::accumulate(costs.begin(), costs.end(), Int128{0})));
    return stats;
}

} // namespace

std::int64_t percentileOf(std::span<std::int64_t> values, int percent) {
    const auto rank = values.begin() + (((std::ssize(values) * percent) + 99) / 100) - 1;
    std::ranges::nth_element(values, rank);
    return *rank;
}

StatsReport statsReport(Book& book, const Filter& filter, std::vector<Dimension> by, const Zone& zone) {
    StatsReport report{.by = std::move(by)};
    Grouping grouping(book, filter, report.by, zone);
    Scan scan = grouping.scan();
    scan.isByRequest = true;
    std::vector<Samples> groups;
    scanUsage(book, scan, [&](const Slice& slice) {
        if (const std::optional<std::size_t> number = grouping.numberOf(slice)) {
            groups.resize(std::max(groups.size(), *number + 1));
            groups[*number].add(slice);
        }
    });
    Samples all;
    for (Grouping::Group& group : grouping.groups()) {
        if (!report.by.empty()) {
            report.rows.emplace_back(std::move(group.keys), statsOf(groups[group.number]));
        }
        all.absorb(std::move(groups[group.number]));
    }
    report.all = statsOf(all);
    return report;
}

SplitStats splitStats(Book& book, const Filter& filter, std::optional<Label> by, const Zone& zone) {
    if (!by) {
        return {.all = statsReport(book, filter, {}, zone).all};
    }
    Filter logged = filter;
    logged.basis = Basis::Requests;
    SplitStats split{.series = Series::of(*by, valuesInUse(book, logged, *by, zone))};
    Scan scan = scanFor(logged, zone);
    scan.labels.insert(*by);
    scan.isByRequest = true;
    LabelFilter labelFilter(logged, book);
    std::vector<Samples> parts(split.series.named.size() + 1);
    scanUsage(book, scan, [&](const Slice& slice) {
        if (labelFilter.accepts(*slice.labels)) {
            parts[split.series.indexOf(labelFilter.shownValue(*slice.labels, *by))].add(slice);
        }
    });
    split.series.hasOther = !parts.back().totals.isEmpty();
    parts.resize(split.series.count());
    Samples all;
    for (Samples& part : parts) {
        split.bySeries.push_back(statsOf(part));
        all.absorb(std::move(part));
    }
    split.all = statsOf(all);
    return split;
}

std::pair<std::vector<ListedRequest>, Totals> requestsInBin(Book& book, const Filter& filter,
                                                            const QuantityBin& bar,
                                                            const RequestChoice& choice, const Zone& zone) {
    std::multimap<std::pair<Int128, std::int64_t>, ListedRequest> first;
    Totals totals;
    LabelFilter labelFilter(filter, book);
    const int direction = choice.isAscending ? 1 : -1;
    scanRequests(book, scanFor(filter, zone), std::nullopt,
                 [&](const StoredRequest& request, const Slice& slice) {
                     const UsageRecord& record = request.sighting.record;
                     const std::optional<std::int64_t> value = sampleOf(bar.quantity, record, slice.totals);
                     if (!value || *value < bar.bin.from || *value >= bar.bin.until ||
                         !labelFilter.accepts(*slice.labels)) {
                         return;
                     }
                     totals += slice.totals;
                     ListedRequest listed{.stored = request, .labels = *slice.labels, .totals = slice.totals};
                     listed.labels.tags() = request.sighting.resolved().labels.tags();
                     if (!anyLabelHolds(listed.labels, choice.search) &&
                         !holdsInAnyCase(record.requestId, choice.search)) {
                         return;
                     }
                     const std::array<Int128, requestOrderNames.size()> figures = {
                         toMillis(record.time), record.usage.prompt(), record.usage.output,
                         record.usage.reasoning.value_or(-1), slice.totals.cost.picos()};
                     first.emplace(std::pair(figures.at(static_cast<std::size_t>(choice.order)) * direction,
                                             toMillis(record.time) * direction),
                                   std::move(listed));
                     if (std::ssize(first) > choice.limit) {
                         first.erase(std::prev(first.end()));
                     }
                 });
    std::vector<ListedRequest> requests;
    requests.reserve(first.size());
    for (auto& [rank, request] : first) {
        requests.push_back(std::move(request));
    }
    return {std::move(requests), totals};
}

} // namespace meterbook
