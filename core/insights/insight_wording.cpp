#include "core/insights/insight_wording.h"

#include "core/reports/wording.h"
#include "core/text/local_forms.h"
#include "core/text/presentation.h"

namespace meterbook {

namespace {

std::string sumText(const UsageRecord& record) {
    if (record.extent == Extent::SessionRest) {
        return phrase("What its session's total has beyond the calls in the book");
    }
    return record.requests > 1 ? counted(record.requests, "request")
                               : phrase("An unknown number of requests");
}

std::string openingOf(const Explanation& explanation) {
    const std::string before = periodBeforeText(explanation.days, explanation.daysBefore);
    const Money change = explanation.change();
    const std::string direction = change.isNegative() ? phrase(" lower than ") : phrase(" higher than ");
    const bool isShort = explanation.before.hasUnpriced() || explanation.after.hasUnpriced();
    const std::string spend = isShort ? phrase("Priced spend is ") : phrase("Spend is ");
    return (explanation.isOfPlans ? phrase("Use on plans, at API prices, is ") : spend) +
           (change.isZero() ? phrase("the same as ") : spendText(change.magnitude()) + direction) + before;
}

} // namespace

std::string changeText(Money change) {
    return (change > Money() ? "+" : "") + spendText(change);
}

std::string driverTitle(DriverKind kind) {
    return causeTitle(static_cast<CauseKind>(kind));
}

std::string driverCause(const Driver& driver) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, driverNames.size()> causes = {
        {{translatable("more requests"), translatable("fewer requests")},
         {translatable("a dearer mix of models"), translatable("a cheaper mix of models")},
         {translatable("longer prompts"), translatable("shorter prompts")},
         {translatable("less gain from the cache"), translatable("more gain from the cache")},
         {translatable("longer answers"), translatable("shorter answers")},
         {translatable("more reasoning"), translatable("less reasoning")},
         {translatable("higher prices"), translatable("lower prices")}}};
    const auto& [dearer, cheaper] = causes.at(static_cast<std::size_t>(driver.kind));
    if (driver.amount.isZero()) {
        return phrase("no change");
    }
    if (driver.kind == DriverKind::Volume && driver.leavesOutUnpriced) {
        return driver.amount.isNegative() ? phrase("fewer requests that have a price")
                                          : phrase("more requests that have a price");
    }
    return phrase(driver.amount.isNegative() ? cheaper : dearer);
}

std::string driverProjects(const Driver& driver) {
    constexpr std::size_t mostNamed = 3;
    std::vector<std::string> parts;
    for (const auto& [project, amount] :
         std::span(driver.projects).first(std::min(mostNamed, driver.projects.size()))) {
        parts.push_back(labelText(Label::Project, project) + " " + changeText(amount));
    }
    return joined(parts) + (driver.projects.size() > mostNamed
                                ? phrase(", and %1 more", std::to_string(driver.projects.size() - mostNamed))
                                : "");
}

std::string changeSentence(const Explanation& explanation) {
    return openingOf(explanation) + ".";
}

std::string explanationSentence(const Explanation& explanation) {
    const std::string opening = openingOf(explanation);
    const Driver& largest = explanation.largest();
    if (largest.amount.isZero()) {
        return opening + ".";
    }
    if (const Money runaways = explanation.ofRunaways;
        largest.kind == DriverKind::Volume && runaways.isNegative() == largest.amount.isNegative() &&
        runaways.magnitude() * 2 > largest.amount.magnitude()) {
        return runaways.isNegative() ? phrase("%1; the largest part is runaway calls, which cost %2 less.",
                                              opening, spendText(-runaways))
                                     : phrase("%1; the largest part is runaway calls, which added %2.",
                                              opening, spendText(runaways));
    }
    if (const Money fees = explanation.ofPlanFees(); largest.kind == DriverKind::Price &&
                                                     fees.isNegative() == largest.amount.isNegative() &&
                                                     fees.magnitude() * 2 > largest.amount.magnitude()) {
        return phrase("%1; the largest part is plans' fees, at %2.", opening, changeText(fees));
    }
    const auto& [project, amount] = largest.projects.at(0);
    const bool isOneProject = !project.empty() && amount.isNegative() == largest.amount.isNegative() &&
                              amount.magnitude() * 2 > largest.amount.magnitude();
    return phrase("%1; the largest part is %2%3%4%5.", opening, driverCause(largest),
                  largest.amount.isNegative() ? phrase(", which took off ") : phrase(", which added "),
                  spendText(largest.amount.magnitude()),
                  isOneProject ? phrase(", mostly in %1", project) : "");
}

std::string unexplainedSentence(const Explanation& explanation) {
    const Money rest = explanation.unexplained();
    if (const Money fees = explanation.ofPlanFees(); !fees.isZero()) {
        return (rest - fees).roundedToCents().isZero()
                   ? phrase("Plans' fees account for %1.", changeText(fees))
                   : phrase("Plans' fees account for %1, and %2 has no single cause.", changeText(fees),
                            changeText(rest - fees));
    }
    if (explanation.causes.empty()) {
        return rest.isZero() ? "" : phrase("No single cause stands out from the usual ups and downs.");
    }
    return rest.roundedToCents().isZero() ? ""
                                          : phrase("The other %1 has no single cause.", changeText(rest));
}

std::vector<std::string> explanationCaveats(const Explanation& explanation) {
    std::vector<std::string> sentences;
    if (explanation.predatesBook) {
        sentences.emplace_back(
            phrase("The book's history does not cover the whole earlier period, so volume is overstated."));
    }
    if (!explanation.isOfPlans && !explanation.beside.cost.isZero()) {
        sentences.push_back(
            phrase("This leaves out %1 of use on plans, at API prices.", costText(explanation.beside)));
    }
    if (explanation.isUnfinished) {
        sentences.emplace_back(phrase("The later period has not ended, so volume is understated."));
    }
    const auto lengthOf = [](DaySpan days) { return days.first.daysTo(days.last) + 1; };
    if (!explanation.isUnfinished && lengthOf(explanation.days) != lengthOf(explanation.daysBefore)) {
        sentences.push_back(phrase("The later period has %1 and the earlier has %2, which shows as volume.",
                                   counted(lengthOf(explanation.days), "day"),
                                   grouped(lengthOf(explanation.daysBefore))));
    }
    if (!explanation.hasEveryRequest) {
        sentences.emplace_back(
            phrase("Not every request could be read, so causes come from sums by day, which "
                   "know no tags or sessions. Fewer days or a filter may show more."));
    }
    Totals both = explanation.before;
    both += explanation.after;
    if (both.incompleteRequests > 0) {
        sentences.emplace_back(
            phrase("Incomplete requests count as shorter ones, which moves cost between the parts."));
    }
    if (explanation.before.outputTokens > 0 && explanation.after.outputTokens > 0 &&
        explanation.before.reasoningShare().has_value() != explanation.after.reasoningShare().has_value()) {
        sentences.emplace_back(
            phrase("Only one period's logs report reasoning, so in the other it counts as output length."));
    }
    if (const Money lumped = both.unsplitCost() - both.estimatedCost; lumped > Money()) {
        sentences.push_back(phrase("%1 of the two periods' cost was reported as one sum. It is spread evenly "
                                   "over its tokens, so other causes can show as price.",
                                   spendText(lumped)));
    }
    for (const std::string& caveat : caveats(both, {})) {
        sentences.push_back(phrase("In the two periods: %1", caveat));
    }
    return sentences;
}

std::string quantityTitle(Quantity quantity) {
    constexpr std::array<std::string_view, quantityNames.size()> titles = {
        translatable("Uncached input"), translatable("Whole prompt"), translatable("Output"),
        translatable("Reasoning"), translatable("Cost")};
    return phrase(titles.at(static_cast<std::size_t>(quantity)));
}

std::string quantityText(Quantity quantity, Int128 value) {
    return quantity == Quantity::Cost ? fineSpendText(Money::fromPicos(value)) : groupedDecimal(value, 0);
}

std::string binText(Quantity quantity, const Bin& bin) {
    const std::string from = quantityText(quantity, bin.from);
    return bin.until == bin.from + 1
               ? from
               : phrase("%1 to %2", from,
                        quantityText(quantity, bin.until - (quantity == Quantity::Cost ? 0 : 1)));
}

std::vector<std::string> statsRemarks(const RequestStats& stats) {
    std::vector<std::string> sentences;
    if (stats.dearestShare) {
        sentences.push_back(phrase("The dearest 1% of requests (%1 of %2) take %3 of the cost.",
                                   grouped(stats.dearestRequests), grouped(stats.of(Quantity::Cost).count),
                                   percent(stats.dearestShare)));
    }
    if (stats.totals.incompleteRequests > 0) {
        sentences.push_back(phrase("The figures leave out %1.",
                                   counted(stats.totals.incompleteRequests, "incomplete request")));
    }
    if (stats.summedRequests > 0) {
        sentences.push_back(
            phrase("The figures leave out %1 known only as sums.", counted(stats.summedRequests, "request")));
    }
    if (stats.totals.doubtfulRequests > 0) {
        sentences.push_back(
            phrase("The figures include %1.", counted(stats.totals.doubtfulRequests, "doubtful request")));
    }
    if (stats.totals.unpricedRequests > 0) {
        sentences.push_back(
            phrase("The costs leave out %1.", counted(stats.totals.unpricedRequests, "unpriced request")));
    }
    if (!stats.totals.subscriptionCost.isZero()) {
        sentences.emplace_back(phrase("Use under a subscription is at API prices."));
    }
    return sentences;
}

std::string runawayTime(const Runaway& runaway) {
    const std::string day = dayInSentence(runaway.day);
    if (runaway.kind == RunawayKind::Session) {
        return phrase("Session %1, to %2", runaway.culprit[Label::Session], day);
    }
    return runaway.hour.empty() ? day : day + " " + runaway.hour.substr(runaway.hour.find('T') + 1, 5);
}

std::string runawayText(const Runaway& runaway) {
    const std::string& project = runaway.culprit[Label::Project];
    return phrase("%1 above the usual %2%3, mostly %4%5", spendText(runaway.excess()),
                  spendText(runaway.usual), runaway.hasSubscriptionUse ? phrase(" at API prices") : "",
                  labelText(Label::Model, runaway.culprit[Label::Model]),
                  project.empty() ? "" : phrase(" in %1", project));
}

std::string budgetFigure(BudgetUnit unit, Int128 figure) {
    return unit == BudgetUnit::Dollars ? dollars(Money::fromPicos(figure))
                                       : compact(static_cast<std::int64_t>(figure));
}

std::string budgetLimitText(const Budget& budget) {
    constexpr std::array<std::string_view, budgetUnitNames.size()> nouns = {
        "", translatable(" tokens"), translatable(" reasoning tokens")};
    std::vector<std::string> parts;
    if (budget.countsPlans) {
        parts.push_back(phrase("with use on plans"));
    }
    for (const auto& [label, values] : budget.labels) {
        std::vector<std::string> names;
        std::ranges::transform(values, std::back_inserter(names),
                               [of = label](const std::string& value) { return labelText(of, value); });
        parts.push_back(wordFor(label) + " " + joined(names, phrase(" or ")));
    }
    return budgetFigure(budget.unit, budget.limit) + phrase(nouns.at(static_cast<std::size_t>(budget.unit))) +
           " a " + wordFor(budget.period) +
           (budget.cycleDay > 1 ? phrase(" from day %1", std::to_string(budget.cycleDay)) : "") +
           (parts.empty() ? "" : phrase(", for %1", joined(parts, phrase(" and "))));
}

std::string budgetSpent(const BudgetStatus& status) {
    return status.budget.unit == BudgetUnit::Dollars ? costText(status.totals, Currency::Dollars)
                                                     : budgetFigure(status.budget.unit, status.spent()) +
                                                           (status.totals.incompleteRequests > 0 ? "+" : "");
}

std::string budgetForecast(const BudgetStatus& status) {
    if (!status.forecast) {
        return std::string(noFigure);
    }
    const BudgetUnit unit = status.budget.unit;
    return phrase("%1 (%2 to %3)", budgetFigure(unit, status.forecast->likely),
                  budgetFigure(unit, status.forecast->low), budgetFigure(unit, status.forecast->high));
}

std::string budgetOutlook(const BudgetStatus& status) {
    if (status.runsOut) {
        return status.isPassed() ? phrase("Passed on %1", dayInSentence(*status.runsOut))
                                 : phrase("Runs out on %1", dayInSentence(*status.runsOut));
    }
    if (status.budget.unit == BudgetUnit::Dollars && status.totals.hasUnpriced()) {
        return phrase("Unknown: some use is unpriced");
    }
    if (!status.forecast && status.totals.isEmpty() && !status.uncounted.isEmpty()) {
        return phrase("No spend: plans cover it all");
    }
    if (!status.forecast) {
        return status.totals.isEmpty() ? phrase("No usage yet") : phrase("Too early to tell");
    }
    return status.forecast->high > status.budget.limit ? phrase("Close to the limit") : phrase("On track");
}

std::vector<std::string> budgetCaveats(const BudgetStatus& status) {
    std::vector<std::string> sentences = caveats(status.totals, {});
    if (!status.uncounted.cost.isZero()) {
        sentences.push_back(phrase("It does not count %1 of use on plans, at API prices.",
                                   amountText(status.uncounted.cost, Currency::Dollars)));
    }
    return sentences;
}

std::string budgetAlert(const BudgetStatus& status) {
    return phrase("The budget %1 is at %2: %3%4 of %5. %6.", quote(status.budget.name),
                  percent(status.shareUsed(), 0), budgetSpent(status),
                  status.budget.unit == BudgetUnit::Dollars && !status.totals.subscriptionCost.isZero()
                      ? phrase(" at API prices")
                      : "",
                  budgetLimitText(status.budget), budgetOutlook(status));
}

std::vector<std::pair<std::string, std::string>> requestFacts(const RequestDetail& detail, const Zone& zone) {
    const StoredRequest& stored = detail.request.stored;
    const UsageRecord& record = stored.sighting.record;
    std::vector<std::pair<std::string, std::string>> facts{
        {phrase("Time"), localTimeText(record.time, zone) + " " + zone.name() +
                             (record.timeOrigin == TimeOrigin::FileTime ? phrase(", the file's") : "")},
        {phrase("Provider's id"), record.requestId},
        {phrase("Event id"), eventIdOf(record.key, stored.ordinal)}};
    for (const Label label : detail.request.labels.present()) {
        facts.emplace_back(capitalized(wordFor(label)), detail.request.labels[label]);
    }
    facts.emplace_back(phrase("Sum of"), record.isSum() ? sumText(record) : "");
    facts.emplace_back(phrase("In doubt"), record.doubt);
    facts.emplace_back(phrase("File"), detail.file);
    facts.emplace_back(phrase("Line"), record.line > 0 ? std::to_string(record.line) : "");
    facts.emplace_back(phrase("Service tier"), detail.level.serviceTier);
    facts.emplace_back(phrase("Region"), detail.level.region);
    facts.emplace_back(phrase("Billed"), stored.billed ? exactDollars(detail.request.totals.billed) : "");
    std::erase_if(facts, [](const auto& fact) { return fact.second.empty(); });
    return facts;
}

std::string sumMark(const UsageRecord& record) {
    if (!record.isSum()) {
        return {};
    }
    return record.requests > 1 ? phrase("sum of %1", grouped(record.requests)) : phrase("sum");
}

std::string requestCostText(const Totals& totals) {
    return totals.isWhollyUnpriced() ? costText(totals) : fineSpendText(totals.cost) + totals.costMark();
}

std::string pricingSentence(const RequestDetail& detail) {
    const PricedRequest& price = detail.request.stored.price;
    const std::array<std::string, 4> byBasis = {
        phrase("It is unpriced: %1.", price.unpricedReason),
        phrase("It cost %1 by its rate card, with any tier, region or hour in the rates.",
               exactDollars(price.cost)),
        phrase("%1%2, which wins over any card.",
               detail.request.stored.costSource() == "sender" ? phrase("Its sender estimates a cost of ")
                                                              : phrase("Its log states a cost of "),
               exactDollars(price.cost)),
        phrase("No tokens are logged for it.")};
    Totals gaps = detail.request.totals;
    gaps.unpricedRequests = 0;
    std::vector<std::string> sentences = caveats(gaps, {});
    sentences.insert(sentences.begin(), byBasis.at(static_cast<std::size_t>(price.basis)));
    return joined(sentences, " ");
}

std::string unitPriceText(const Charge& charge) {
    const Money perMillion = charge.unitPrice.value_or(Money());
    return rateKindOf(charge.kind)
               ? phrase("%1 a million", exactDollars(perMillion))
               : phrase("%1 a thousand", exactDollars(Money::fromPicos(perMillion.picos() / 1000)));
}

std::string localTimeText(Instant time, const Zone& zone) {
    const std::string clock = formatInstant(time + zone.offsetAt(time));
    return clock.substr(0, 10) + " " + clock.substr(11, 8);
}

} // namespace meterbook
