#include "core/reports/wording.h"

#include "core/pricing/providers.h"
#include "core/text/local_forms.h"

#include <algorithm>

namespace meterbook {
namespace {

/// With its provider, unless that is its maker.
std::string unpricedName(const UnpricedModel& each) {
    const std::string name = labelText(Label::Model, each.model);
    const Provider* maker = makerOf(each.model);
    return each.provider.empty() || (maker != nullptr && maker->name == each.provider)
               ? name
               : phrase("%1 at %2", name,
                        findProvider(each.provider) != nullptr ? providerTitle(each.provider)
                                                               : each.provider);
}

std::string unpricedSentence(const Totals& totals, std::span<const UnpricedModel> unpriced) {
    constexpr std::size_t mostNamed = 3;
    const bool isOne = totals.unpricedTotals > 0 ? totals.unpricedTotals == 1 && totals.unpricedRequests == 0
                                                 : totals.unpricedRequests == 1;
    std::vector<std::string> subjects;
    if (totals.unpricedRequests > 0) {
        subjects.push_back(counted(totals.unpricedRequests, "request"));
    }
    if (totals.unpricedTotals > 0) {
        subjects.push_back(counted(totals.unpricedTotals, "provider's total"));
    }
    std::string text =
        isOne ? phrase("%1 is unpriced, and left out of the cost", subjects.front())
              : phrase("%1 are unpriced, and left out of the cost", joined(subjects, phrase(" and ")));
    for (std::size_t i = 0; i < std::min(mostNamed, unpriced.size()); ++i) {
        text += (i == 0 ? ": " : "; ") + unpricedName(unpriced[i]) +
                (unpriced[i].requests > 0 ? " × " + grouped(unpriced[i].requests) : "") + " (" +
                unpriced[i].reason + ")";
    }
    return text + (unpriced.size() > mostNamed
                       ? phrase("; and %1 more.", std::to_string(unpriced.size() - mostNamed))
                       : ".");
}

} // namespace

std::string wordFor(Dimension dimension) {
    constexpr std::array units = {translatable("hour"), translatable("day"), translatable("week"),
                                  translatable("month")};
    const Label* label = std::get_if<Label>(&dimension);
    if (label != nullptr && isTag(*label)) {
        return std::string(wordOf(*label));
    }
    return phrase(label != nullptr ? nameOf(*label)
                                   : units.at(static_cast<std::size_t>(std::get<TimeUnit>(dimension))));
}

std::string periodBeforeText(DaySpan days, DaySpan before) {
    const std::int64_t length = before.first.daysTo(before.last) + 1;
    const bool isAdjacent = before.last.addDays(1) == days.first;
    if (days.first == days.last) {
        return phrase("the day before");
    }
    if (days.first.day() == 1 && before.first.day() == 1) {
        if (before.first.addMonths(1) == days.first) {
            const QString month = dateText(before.first, DateForm::Month);
            return isAdjacent ? phrase("in %1", month) : phrase("in the same days of %1", month);
        }
        const int months =
            ((days.first.year() - before.first.year()) * 12) + days.first.month() - before.first.month();
        return isAdjacent ? phrase("in the %1 before", counted(months, "month"))
                          : phrase("in the same days of the %1 before", counted(months, "month"));
    }
    if (isAdjacent) {
        return phrase("in the %1 before", counted(length, "day"));
    }
    return before.first.daysTo(days.first) == 7 ? phrase("in the same days of the week before")
                                                : phrase("in the same days of the period before");
}

std::string labelText(Label label, const std::string& value) {
    return value.empty() ? phrase("(no %1)", wordFor(label)) : value;
}

std::vector<std::string> caveats(const Totals& totals, std::span<const UnpricedModel> unpriced,
                                 Currency currency) {
    std::vector<std::string> sentences;
    if (totals.hasUnpriced()) {
        sentences.push_back(unpricedSentence(totals, unpriced));
    }
    if (totals.incompleteRequests > 0) {
        sentences.push_back(
            phrase("The log lacks the final usage, or a tool's charge, for %1, so the true cost is higher.",
                   counted(totals.incompleteRequests, "incomplete request")));
    }
    if (totals.doubtfulRequests > 0) {
        sentences.push_back(phrase("The cost may be wrong for %1, with a count that is unknown or counts "
                                   "that disagree. The problems of their sources name each field.",
                                   counted(totals.doubtfulRequests, "doubtful request")));
    }
    if (totals.undatedRequests > 0) {
        sentences.push_back(phrase("The log has no time for %1, so the file's time stands in.",
                                   counted(totals.undatedRequests, "request")));
    }
    if (!totals.subscriptionCost.isZero()) {
        sentences.push_back(
            phrase("%1 is use under a subscription, at API prices. It is neither spend nor billed.",
                   amountText(totals.subscriptionCost, currency)));
    }
    if (!totals.planFees.isZero()) {
        sentences.push_back(phrase("%1 of the spend is plans' fees.", amountText(totals.planFees, currency)));
    }
    if (const Money off = totals.listPrice() - totals.cost; !off.isZero()) {
        sentences.push_back(phrase("Discounts took %1 off the list price.", amountText(off, currency)));
    }
    if (!totals.unloggedCost.isZero()) {
        sentences.push_back(phrase(
            "%1 of the cost is not in your logs: the providers report it beyond them, by their own days.",
            amountText(totals.unloggedCost, currency)));
    }
    if (!totals.estimatedCost.isZero()) {
        sentences.push_back(
            phrase("%1 of the cost is providers' token totals priced by the cards, since they "
                   "have stated no cost for those days.",
                   amountText(totals.estimatedCost, currency)));
    }
    return sentences;
}

} // namespace meterbook
