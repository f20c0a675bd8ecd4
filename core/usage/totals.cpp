#include "core/usage/totals.h"

#include "core/text/figures.h"

namespace meterbook {
namespace {

std::optional<double> ratio(Int128 part, Int128 whole) {
    if (whole <= 0) {
        return std::nullopt;
    }
    return static_cast<double>(part) / static_cast<double>(whole);
}

template <typename Operation>
void combineSums(Totals& totals, const Totals& other, Operation operation) {
    const auto combine = [&](auto sum) { totals.*sum = operation(totals.*sum, other.*sum); };
    for (const auto& [column, count] : summedCounts) {
        combine(count);
    }
    for (const auto& [column, amount] : summedAmounts) {
        combine(amount);
    }
    combine(&Totals::providerTotals);
    combine(&Totals::unpricedTotals);
    for (const auto amount : {&Totals::subscriptionCost, &Totals::unloggedCost, &Totals::unloggedBilled,
                              &Totals::planFees, &Totals::estimatedCost}) {
        combine(amount);
    }
}

} // namespace

Money Totals::unsplitCost() const {
    return cost - inputCost - cacheReadCost - cacheWriteCost - outputCost - feeCost;
}

std::optional<double> Totals::cacheHitRate() const {
    return ratio(cacheReadTokens, promptTokens());
}

std::optional<double> Totals::reasoningShare() const {
    return ratio(reasoningTokens, outputTokensWithReasoningCount);
}

Totals& Totals::operator+=(const Totals& other) {
    combineSums(*this, other, std::plus());
    return *this;
}

Totals& Totals::operator-=(const Totals& other) {
    combineSums(*this, other, std::minus());
    return *this;
}

std::optional<double> shareOf(Money part, Money whole) {
    return ratio(part.picos(), whole.picos());
}

std::string costText(const Totals& totals, Currency currency) {
    return totals.isWhollyUnpriced() ? phrase("unpriced")
                                     : amountText(totals.cost, currency) + totals.costMark();
}

Totals leadingPart(Totals totals) {
    if (totals.subscriptionCost != totals.cost) {
        totals.cost -= std::exchange(totals.subscriptionCost, {});
    }
    return totals;
}

std::string requestsText(const Totals& totals) {
    return totals.requests == 0 && !totals.isEmpty() ? std::string(noFigure) : grouped(totals.requests);
}

} // namespace meterbook
