#include "core/insights/insight_wording.h"

#include "core/base/text.h"
#include "core/reports/wording.h"

namespace meterbook {

std::string changeText(Money change) {
    return (change > Money() ? "+" : "") + dollars(change);
}

std::string driverTitle(DriverKind kind) {
    std::string title = capitalized(driverNames.at(static_cast<std::size_t>(kind)));
    std::ranges::replace(title, '_', ' ');
    return title;
}

std::string_view driverCause(const Driver& driver) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, driverNames.size()> causes = {
        {{"more requests", "fewer requests"},
         {"a dearer mix of models", "a cheaper mix of models"},
         {"longer prompts", "shorter prompts"},
         {"less gain from the cache", "more gain from the cache"},
         {"longer answers", "shorter answers"},
         {"more reasoning", "less reasoning"},
         {"higher prices", "lower prices"}}};
    const auto& [dearer, cheaper] = causes.at(static_cast<std::size_t>(driver.kind));
    if (driver.amount.isZero()) {
        return "no change";
    }
    return driver.amount.isNegative() ? cheaper : dearer;
}

std::string driverProjects(const Driver& driver) {
    constexpr std::size_t mostNamed = 3;
    std::vector<std::string> parts;
    for (const auto& [project, amount] :
         std::span(driver.projects).first(std::min(mostNamed, driver.projects.size()))) {
        parts.push_back(labelText(Label::Project, project) + " " + changeText(amount));
    }
    return joined(parts) + (driver.projects.size() > mostNamed
                                ? ", and " + std::to_string(driver.projects.size() - mostNamed) + " more"
                                : "");
}

std::string explanationSentence(const Explanation& explanation) {
    const std::int64_t days = explanation.days.first.daysTo(explanation.days.last) + 1;
    const std::string before = days == 1 ? "the day before" : "in the " + counted(days, "day") + " before";
    const Money change = explanation.change();
    const std::string direction = change.isNegative() ? " lower than " : " higher than ";
    const bool isShort = explanation.before.unpricedRequests + explanation.after.unpricedRequests > 0;
    const std::string opening = (isShort ? "Priced spend is " : "Spend is ") +
                                (change.isZero() ? "the same as " : dollars(change.magnitude()) + direction) +
                                before;
    const Driver& largest = explanation.largest();
    if (largest.amount.isZero()) {
        return opening + ".";
    }
    const auto& [project, amount] = largest.projects.at(0);
    const bool isOneProject = !project.empty() && amount.isNegative() == largest.amount.isNegative() &&
                              amount.magnitude() * 2 > largest.amount.magnitude();
    return opening + "; the largest part is " + std::string(driverCause(largest)) +
           (largest.amount.isNegative() ? ", which took off " : ", which added ") +
           dollars(largest.amount.magnitude()) + (isOneProject ? ", mostly in " + project : "") + ".";
}

std::vector<std::string> explanationCaveats(const Explanation& explanation) {
    std::vector<std::string> sentences;
    if (explanation.predatesBook) {
        sentences.emplace_back(
            "The book's history does not cover the whole earlier period, so volume is overstated.");
    }
    if (explanation.isUnfinished) {
        sentences.emplace_back("The later period has not ended, so volume is understated.");
    }
    Totals both = explanation.before;
    both += explanation.after;
    if (both.incompleteRequests > 0) {
        sentences.emplace_back(
            "Incomplete requests count as shorter ones, which moves cost between the parts.");
    }
    if (explanation.before.outputTokens > 0 && explanation.after.outputTokens > 0 &&
        explanation.before.reasoningShare().has_value() != explanation.after.reasoningShare().has_value()) {
        sentences.emplace_back(
            "Only one period's logs report reasoning, so in the other it counts as output length.");
    }
    if (const Money lumped = both.unsplitCost() - both.estimatedCost; lumped > Money()) {
        sentences.push_back(dollars(lumped) +
                            " of the two periods' cost was reported as one sum. It is "
                            "spread evenly over its tokens, so other causes can show as price.");
    }
    for (const std::string& caveat : caveats(both, {})) {
        sentences.push_back("In the two periods: " + caveat);
    }
    return sentences;
}

std::string_view quantityTitle(Quantity quantity) {
    constexpr std::array<std::string_view, quantityNames.size()> titles = {"Uncached input", "Whole prompt",
                                                                           "Output", "Reasoning", "Cost"};
    return titles.at(static_cast<std::size_t>(quantity));
}

std::string quantityText(Quantity quantity, Int128 value) {
    return quantity == Quantity::Cost ? fineDollars(Money::fromPicos(value)) : groupedDecimal(value, 0);
}

std::string binText(Quantity quantity, const Bin& bin) {
    const std::string from = quantityText(quantity, bin.from);
    return bin.until == bin.from + 1
               ? from
               : from + " to " + quantityText(quantity, bin.until - (quantity == Quantity::Cost ? 0 : 1));
}

std::vector<std::string> statsRemarks(const RequestStats& stats) {
    std::vector<std::string> sentences;
    if (stats.dearestShare) {
        sentences.push_back("The dearest 1% of requests (" + grouped(stats.dearestRequests) + " of " +
                            grouped(stats.of(Quantity::Cost).count) + ") take " +
                            percent(stats.dearestShare) + " of the spend.");
    }
    if (stats.totals.incompleteRequests > 0) {
        sentences.push_back("The figures leave out " +
                            counted(stats.totals.incompleteRequests, "incomplete request") + ".");
    }
    if (stats.totals.unpricedRequests > 0) {
        sentences.push_back("The costs leave out " +
                            counted(stats.totals.unpricedRequests, "unpriced request") + ".");
    }
    if (!stats.totals.subscriptionCost.isZero()) {
        sentences.emplace_back("Use under a subscription is at API prices.");
    }
    return sentences;
}

std::string runawayTime(const Runaway& runaway) {
    const std::string day = formatDate(runaway.day);
    if (runaway.kind == RunawayKind::Session) {
        return "Session " + runaway.culprit[Label::Session] + ", to " + day;
    }
    return runaway.hour.empty() ? day : day + " " + runaway.hour.substr(day.size() + 1, 5);
}

std::string runawayText(const Runaway& runaway) {
    const std::string& project = runaway.culprit[Label::Project];
    return dollars(runaway.excess()) + " above the usual " + dollars(runaway.usual) +
           (runaway.hasSubscriptionUse ? " at API prices" : "") + ", mostly " +
           labelText(Label::Model, runaway.culprit[Label::Model]) + (project.empty() ? "" : " in " + project);
}

std::string budgetFigure(BudgetUnit unit, Int128 figure) {
    return unit == BudgetUnit::Dollars ? dollars(Money::fromPicos(figure))
                                       : compact(static_cast<std::int64_t>(figure));
}

std::string budgetTerms(const Budget& budget) {
    constexpr std::array<std::string_view, budgetUnitNames.size()> nouns = {"", " tokens",
                                                                            " reasoning tokens"};
    std::vector<std::string> parts;
    for (const auto& [label, values] : budget.labels) {
        std::vector<std::string> names;
        std::ranges::transform(values, std::back_inserter(names),
                               [of = label](const std::string& value) { return labelText(of, value); });
        parts.push_back(std::string(nameOf(label)) + " " + joined(names, " or "));
    }
    return budgetFigure(budget.unit, budget.limit) +
           std::string(nouns.at(static_cast<std::size_t>(budget.unit))) + " a " +
           std::string(nameOf(budget.period)) +
           (budget.cycleDay > 1 ? " from day " + std::to_string(budget.cycleDay) : "") +
           (parts.empty() ? "" : ", for " + joined(parts, " and "));
}

std::string budgetSpent(const BudgetStatus& status) {
    return status.budget.unit == BudgetUnit::Dollars ? costText(status.totals)
                                                     : budgetFigure(status.budget.unit, status.spent()) +
                                                           (status.totals.incompleteRequests > 0 ? "+" : "");
}

std::string budgetForecast(const BudgetStatus& status) {
    if (!status.forecast) {
        return std::string(noFigure);
    }
    const BudgetUnit unit = status.budget.unit;
    return budgetFigure(unit, status.forecast->likely) + " (" + budgetFigure(unit, status.forecast->low) +
           " to " + budgetFigure(unit, status.forecast->high) + ")";
}

std::string budgetOutlook(const BudgetStatus& status) {
    if (status.runsOut) {
        return (status.isPassed() ? "Passed on " : "Runs out on ") + formatDate(*status.runsOut);
    }
    if (status.budget.unit == BudgetUnit::Dollars &&
        status.totals.unpricedRequests + status.totals.unpricedTotals > 0) {
        return "Unknown: some use is unpriced";
    }
    if (!status.forecast) {
        return status.totals.isEmpty() ? "No usage yet" : "Too early to tell";
    }
    return status.forecast->high > status.budget.limit ? "Close to the limit" : "On track";
}

std::string budgetAlert(const BudgetStatus& status) {
    return "The budget " + quote(status.budget.name) + " is at " + percent(status.shareUsed(), 0) + ": " +
           budgetSpent(status) +
           (status.budget.unit == BudgetUnit::Dollars && !status.totals.subscriptionCost.isZero()
                ? " at API prices"
                : "") +
           " of " + budgetTerms(status.budget) + ". " + budgetOutlook(status) + ".";
}

std::vector<std::pair<std::string, std::string>> requestFacts(const RequestDetail& detail, const Zone& zone) {
    const StoredRequest& stored = detail.request.stored;
    const UsageRecord& record = stored.sighting.record;
    std::vector<std::pair<std::string, std::string>> facts{
        {"Time", localTimeText(record.time, zone) + " " + zone.name() +
                     (record.timeOrigin == TimeOrigin::FileTime ? ", the file's" : "")},
        {"Provider's id", record.requestId},
        {"Event id", eventIdOf(record.key, stored.ordinal)}};
    for (const Label label : allLabels) {
        facts.emplace_back(capitalized(nameOf(label)), detail.request.labels[label]);
    }
    facts.emplace_back("Service tier", detail.terms.serviceTier);
    facts.emplace_back("Region", detail.terms.region);
    facts.emplace_back("Billed", stored.billed ? exactDollars(detail.request.totals.billed) : "");
    std::erase_if(facts, [](const auto& fact) { return fact.second.empty(); });
    return facts;
}

std::string requestCostText(const Totals& totals) {
    return totals.isWhollyUnpriced() ? costText(totals)
                                     : fineDollars(totals.cost) + (totals.isCostShort() ? "+" : "");
}

std::string pricingSentence(const RequestDetail& detail) {
    const PricedRequest& price = detail.request.stored.price;
    const std::array<std::string, 4> byBasis = {
        "It is unpriced: " + price.unpricedReason + ".",
        "It cost " + exactDollars(price.cost) +
            " by its rate card, with any tier, region or hour in the rates.",
        (detail.request.stored.costSource() == "sender" ? "Its sender estimates a cost of "
                                                        : "Its log states a cost of ") +
            exactDollars(price.cost) + ", which wins over any card.",
        "No tokens are logged for it."};
    Totals gaps = detail.request.totals;
    gaps.unpricedRequests = 0;
    std::vector<std::string> sentences = caveats(gaps, {});
    sentences.insert(sentences.begin(), byBasis.at(static_cast<std::size_t>(price.basis)));
    return joined(sentences, " ");
}

std::string unitPriceText(const Charge& charge) {
    const Money perMillion = charge.unitPrice.value_or(Money());
    return rateKindOf(charge.kind)
               ? exactDollars(perMillion) + " a million"
               : exactDollars(Money::fromPicos(perMillion.picos() / 1000)) + " a thousand";
}

std::string localTimeText(Instant time, const Zone& zone) {
    const std::string clock = formatInstant(time + zone.offsetAt(time));
    return clock.substr(0, 10) + " " + clock.substr(11, 8);
}

} // namespace meterbook
