#include "core/insights/explanation.h"

#include "core/book/transaction.h"

#include <algorithm>

namespace meterbook {
namespace {

struct PeriodSums {
    Totals totals;
    ModelSums all;
    std::map<std::string, ModelSums> byProject;
};

PeriodSums sumsOfPeriod(Book& book, const Filter& filter, const Zone& zone) {
    Scan scan = scanFor(filter, zone);
    scan.labels.insert({Label::Model, Label::Project});
    LabelFilter labelFilter(filter, book);
    PeriodSums sums;
    const auto count = [&](const Slice& slice, const Totals& totals) {
        const std::pair model(labelFilter.shownValue(*slice.labels, Label::Model),
                              slice.totals.providerTotals > 0);
        for (ModelSums* each : {&sums.all, &sums.byProject[(*slice.labels)[Label::Project]]}) {
            if (((*each)[model] += totals).isEmpty()) {
                each->erase(model);
            }
        }
    };
    scanUsage(book, scan, [&](const Slice& slice) {
        if (labelFilter.accepts(*slice.labels)) {
            sums.totals += slice.totals;
            count(slice, slice.totals);
        }
    });
    // Their tokens cost nothing here, which would read as a lower price.
    scanUnpriced(book, scan, [&](const Slice& slice) {
        if (labelFilter.accepts(*slice.labels) && slice.totals.cost.isZero()) {
            count(slice, Totals() -= slice.totals);
        }
    });
    return sums;
}

/// Rounding leaves a few picos over, which go to the largest.
void settleProjects(Driver& driver) {
    constexpr Money negligible = Money::fromPicos(1000);
    auto& projects = driver.projects;
    std::ranges::stable_sort(projects, std::greater(),
                             [](const auto& each) { return each.second.magnitude(); });
    while (projects.size() > (driver.amount.isZero() ? 0U : 1U) &&
           projects.back().second.magnitude() < negligible) {
        projects.pop_back();
    }
    Money rest = driver.amount;
    for (const auto& [project, amount] : projects) {
        rest -= amount;
    }
    if (!projects.empty()) {
        projects.front().second += rest;
    }
}

} // namespace

const Driver& Explanation::largest() const {
    return *std::ranges::max_element(drivers, {},
                                     [](const Driver& driver) { return driver.amount.magnitude(); });
}

Explanation explain(Book& book, const Filter& filter, const Zone& zone, Instant now) {
    const Snapshot snapshot(book.database());
    const Filter earlier = periodBefore(filter);
    PeriodSums before = sumsOfPeriod(book, earlier, zone);
    PeriodSums after = sumsOfPeriod(book, filter, zone);
    const auto daysOf = [](const Filter& period) {
        return DaySpan{period.from.value_or(QDate()), period.to.value_or(QDate())};
    };
    Explanation found{.days = daysOf(filter),
                      .daysBefore = daysOf(earlier),
                      .before = before.totals,
                      .after = after.totals};
    const std::optional<DaySpan> history = spanOfUsage(book, zone);
    found.predatesBook = !history || history->first > found.daysBefore.first;
    found.isUnfinished = found.days.last >= zone.dateOf(now);

    for (const Money amount : splitChange(before.all, before.all, after.all)) {
        found.drivers.push_back({.kind = static_cast<DriverKind>(found.drivers.size()), .amount = amount});
    }
    for (const auto& [project, sums] : before.byProject) {
        after.byProject[project];
    }
    for (const auto& [project, sums] : after.byProject) {
        const DriverAmounts amounts = splitChange(before.all, before.byProject[project], sums);
        for (Driver& driver : found.drivers) {
            driver.projects.emplace_back(project, amounts.at(static_cast<std::size_t>(driver.kind)));
        }
    }
    std::ranges::for_each(found.drivers, settleProjects);
    return found;
}

} // namespace meterbook
