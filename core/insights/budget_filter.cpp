#include "core/insights/budget_filter.h"

#include "core/book/tags.h"
#include "core/book/transaction.h"
#include "core/reports/wording.h"
#include "core/text/spelling.h"

namespace meterbook {
namespace {

FilterDoubt doubtAboutTag(Book& book, Label tag) {
    std::vector<std::string> keys;
    for (const Label each : tagsInBook(book)) {
        keys.emplace_back(wordOf(each));
    }
    return {.sentence =
                phrase("No usage has the tag %1.", quote(wordOf(tag))) + didYouMean(wordOf(tag), keys)};
}

FilterDoubt doubtAboutValue(Label label, const std::string& value, std::span<const std::string> known) {
    constexpr std::size_t mostCompared = 20'000;
    const std::string nearest = nearestTo(value, known.first(std::min(mostCompared, known.size())));
    constexpr std::size_t mostListed = 5;
    std::vector<std::string> listed;
    for (const std::string& each : known.first(std::min(mostListed, known.size()))) {
        listed.push_back(quote(labelText(label, each)));
    }
    const std::string hint = nearest.empty() ? phrase("The book has %1%2.", joined(listed),
                                                      known.size() > mostListed ? phrase(" and others") : "")
                                             : phrase("Did you mean %1?", quote(nearest));
    return {.sentence = phrase("No usage has the %1 %2.", wordFor(label), quote(labelText(label, value))) +
                        " " + hint,
            .label = label,
            .value = value,
            .nearest = nearest};
}

} // namespace

std::vector<std::string> valuesInBook(Book& book, Label label) {
    std::vector<std::string> values;
    for (UsageRow& row : usageReport(book, {}, {label}, Zone()).rows) {
        values.push_back(std::move(row.keys.front()));
    }
    return values;
}

std::vector<FilterDoubt> doubtsAbout(Book& book, const Budget& budget) {
    const Snapshot snapshot(book);
    std::vector<FilterDoubt> doubts;
    if (!spanOfUsage(book, Zone())) {
        return doubts;
    }
    for (const auto& [label, values] : budget.labels) {
        const std::vector<std::string> known = valuesInBook(book, label);
        if (isTag(label) && std::ranges::all_of(known, &std::string::empty)) {
            doubts.push_back(doubtAboutTag(book, label));
            continue;
        }
        for (const std::string& value : values) {
            // A model or a provider has several names, which the filter knows.
            LabelFilter filter({.labels = {{label, {value}}}}, book);
            Labels labels;
            if (std::ranges::none_of(known, [&, of = label](const std::string& each) {
                    labels[of] = each;
                    return filter.accepts(labels);
                })) {
                doubts.push_back(doubtAboutValue(label, value, known));
            }
        }
    }
    if (doubts.empty() && budget.labels.size() > 1 &&
        usageReport(book, {.labels = budget.labels}, {}, Zone()).totals.isEmpty()) {
        doubts.push_back({.sentence = phrase("No usage has all of these labels together.")});
    }
    return doubts;
}

} // namespace meterbook
