#include "core/reports/label_values.h"

#include <ranges>

namespace meterbook {

Series Series::of(Label label, std::span<const std::string> values) {
    const std::span first = values.first(std::min(values.size(), mostNamedSeries));
    return {label, {first.begin(), first.end()}, values.size() > first.size()};
}

std::vector<std::string> valuesInUse(Book& book, const Filter& filter, Label label, const Zone& zone) {
    using Weight =
        std::pair<Money, std::int64_t>; // A tenth of Totals, since a tag can have millions of values.
    std::unordered_map<std::string, Weight> weights;
    LabelFilter labelFilter(filter, book);
    Scan scan = scanFor(filter, zone);
    scan.labels.insert(label);
    scanUsage(book, scan, [&](const Slice& slice) {
        if (labelFilter.accepts(*slice.labels)) {
            Weight& weight = weights[labelFilter.shownValue(*slice.labels, label)];
            weight.first += slice.totals.cost;
            weight.second += slice.totals.allTokens();
        }
    });
    std::vector<std::pair<std::string, Weight>> ranked(weights.begin(), weights.end());
    std::ranges::sort(ranked, [](const auto& left, const auto& right) {
        return std::tie(right.second, left.first) < std::tie(left.second, right.first);
    });
    std::vector<std::string> values;
    values.reserve(ranked.size());
    for (auto& [value, weight] : ranked) {
        values.push_back(std::move(value));
    }
    return values;
}

std::vector<std::string> valuesMatching(std::span<const std::string> values, const std::string& text,
                                        std::size_t limit) {
    std::vector<std::string> found;
    if (!text.empty() && std::ranges::find(values, text) != values.end()) {
        found.push_back(text);
    }
    for (auto value = values.begin(); value != values.end() && found.size() < limit; ++value) {
        if (text.empty() || (*value != text && holdsInAnyCase(*value, text))) {
            found.push_back(*value);
        }
    }
    return found;
}

Result<std::string> sessionNamed(Book& book, const std::string& start) {
    constexpr std::size_t mostListed = 10;
    std::set<std::string> fitting;
    if (!start.empty()) {
        scanUsage(book, {.labels = {Label::Session}, .basis = Basis::Requests}, [&](const Slice& slice) {
            if (const std::string& session = (*slice.labels)[Label::Session]; session.starts_with(start)) {
                fitting.insert(session);
            }
        });
    }
    if (fitting.empty() || fitting.contains(start)) {
        return start;
    }
    if (fitting.size() == 1) {
        return *fitting.begin();
    }
    std::vector<std::string> listed;
    std::ranges::copy(fitting | std::views::take(mostListed), std::back_inserter(listed));
    return fail(quote(start) + " is the start of " + counted(std::ssize(fitting), "session") + ": " +
                joined(listed) + (fitting.size() > mostListed ? " and others." : "."));
}

} // namespace meterbook
