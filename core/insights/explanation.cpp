#include "core/insights/explanation.h"

#include "core/book/transaction.h"
#include "core/reports/payment_split.h"

#include <algorithm>

namespace meterbook {
namespace {

struct PeriodSums {
    Totals totals;
    std::map<std::string, std::map<std::string, ModelSums>> byProject; ///< And then by feature.
};

PeriodSums sumsOfPeriod(Book& book, const Filter& filter, const Zone& zone) {
    Scan scan = scanFor(filter, zone);
    scan.labels.insert({Label::Model, Label::Project, Label::Feature});
    LabelFilter labelFilter(filter, book);
    PeriodSums sums;
    const auto count = [&](const Slice& slice, const Totals& totals) {
        const std::pair model(labelFilter.shownValue(*slice.labels, Label::Model),
                              slice.totals.providerTotals > 0);
        ModelSums& feature = sums.byProject[(*slice.labels)[Label::Project]][(*slice.labels)[Label::Feature]];
        feature[model] += totals;
        if (feature[model].isEmpty()) {
            feature.erase(model);
        }
    };
    scanUsage(book, scan, [&](const Slice& slice) {
        if (labelFilter.accepts(*slice.labels)) {
            sums.totals += slice.totals;
            count(slice, slice.totals.planFees.isZero() ? slice.totals : Totals());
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

/// Each on its own, so that a feature with short prompts which grows does not read as shorter prompts.
DriverAmounts splitFeatures(std::map<std::string, ModelSums> before, std::map<std::string, ModelSums> after) {
    for (const auto& [feature, sums] : before) {
        after[feature];
    }
    DriverAmounts amounts;
    for (const auto& [feature, sums] : after) {
        std::ranges::transform(amounts, splitChange(before[feature], sums), amounts.begin(), std::plus());
    }
    return amounts;
}

} // namespace

const Driver& Explanation::largest() const {
    return *std::ranges::max_element(drivers, {},
                                     [](const Driver& driver) { return driver.amount.magnitude(); });
}

Money Explanation::unexplained() const {
    Money rest = change();
    for (const Cause& cause : causes) {
        rest -= cause.amount;
    }
    return rest;
}

Filter periodToExplain(Book& book, Filter filter, const Zone& zone, Instant now) {
    if (!filter.from || !filter.to) {
        const std::optional<DaySpan> history = spanOfUsage(book, zone);
        const Filter latest = lastDays(30, history ? history->last : zone.dateOf(now));
        filter.from = latest.from;
        filter.to = latest.to;
    }
    return filter;
}

Explanation explain(Book& book, const Filter& asked, const Zone& zone, Instant now, Effort effort) {
    const Snapshot snapshot(book);
    const PaymentSplit split = splitByPayment(book, asked, zone);
    const Filter& filter = split.filter;
    const Filter earlier = periodBefore(filter, zone.dateOf(now));
    PeriodSums before = sumsOfPeriod(book, earlier, zone);
    PeriodSums after = sumsOfPeriod(book, filter, zone);
    const auto daysOf = [](const Filter& period) {
        return DaySpan{period.from.value_or(QDate()), period.to.value_or(QDate())};
    };
    Explanation found{.days = daysOf(filter),
                      .daysBefore = daysOf(earlier),
                      .before = before.totals,
                      .after = after.totals,
                      .isOfPlans = split.isOfPlans};
    if (filter != asked) {
        found.beside = split.beside;
        found.besideBefore = splitByPayment(book, earlier, zone).beside;
    }
    const std::optional<DaySpan> history = spanOfUsage(book, zone);
    found.predatesBook = !history || history->first > found.daysBefore.first;
    found.isUnfinished = found.days.last >= zone.dateOf(now);

    Diagnosis diagnosis = diagnose(book, filter, zone, now, effort);
    found.causes = std::move(diagnosis.causes);
    std::erase_if(found.causes, [](const Cause& each) { return each.amount.isZero(); });
    found.hasEveryRequest = diagnosis.hasEveryRequest;
    std::map<std::string, Money> runawaysByProject;
    for (const auto& [isInPeriod, project, feature, model, totals] : diagnosis.runawayUse) {
        ModelSums& sums = (isInPeriod ? after : before).byProject[project][feature];
        sums[{model, false}] -= totals;
        if (sums[{model, false}].isEmpty()) {
            sums.erase({model, false});
        }
        runawaysByProject[project] += isInPeriod ? totals.cost : -totals.cost;
    }

    for (const auto& [project, sums] : before.byProject) {
        after.byProject[project];
    }
    found.drivers.resize(driverNames.size());
    for (const auto& [project, sums] : after.byProject) {
        DriverAmounts amounts = splitFeatures(before.byProject[project], sums);
        amounts.front() += runawaysByProject[project];
        amounts.at(static_cast<std::size_t>(DriverKind::Price)) +=
            project.empty() ? found.ofPlanFees() : Money();
        found.ofRunaways += runawaysByProject[project];
        for (std::size_t kind = 0; const Money amount : amounts) {
            Driver& driver = found.drivers.at(kind++);
            driver.amount += amount;
            if (!amount.isZero()) {
                driver.projects.emplace_back(project, amount);
            }
        }
    }
    for (std::size_t kind = 0; Driver & driver : found.drivers) {
        driver.kind = static_cast<DriverKind>(kind++);
        driver.leavesOutUnpriced = found.before.hasUnpriced() || found.after.hasUnpriced();
        std::ranges::stable_sort(driver.projects, std::greater(),
                                 [](const auto& each) { return each.second.magnitude(); });
    }
    return found;
}

} // namespace meterbook
