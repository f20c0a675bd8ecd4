#include "core/usage/totals.h"

namespace meterbook {
namespace {

std::optional<double> ratio(Int128 part, Int128 whole) {
    if (whole <= 0) {
        return std::nullopt;
    }
    return static_cast<double>(part) / static_cast<double>(whole);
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
    providerTotals += other.providerTotals;
    unpricedTotals += other.unpricedTotals;
    for (const auto count : totalsCounts) {
        this->*count += other.*count;
    }
    for (const auto amount : totalsAmounts) {
        this->*amount += other.*amount;
    }
    return *this;
}

Totals& Totals::operator-=(const Totals& other) {
    providerTotals -= other.providerTotals;
    unpricedTotals -= other.unpricedTotals;
    for (const auto count : totalsCounts) {
        this->*count -= other.*count;
    }
    for (const auto amount : totalsAmounts) {
        this->*amount -= other.*amount;
    }
    return *this;
}

std::optional<double> shareOf(Money part, Money whole) {
    return ratio(part.picos(), whole.picos());
}

} // namespace meterbook
