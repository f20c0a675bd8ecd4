#pragma once

#include "core/base/money.h"
#include "core/text/amounts.h"
#include "core/usage/usage.h"

#include <array>
#include <cstdint>
#include <optional>

namespace meterbook {

/// The sums of a set of requests.
struct Totals {
    std::int64_t requests = 0;
    std::int64_t unpricedRequests = 0;
    std::int64_t incompleteRequests = 0;
    std::int64_t doubtfulRequests = 0; ///< With a count that no reader knows, or counts that disagree.
    std::int64_t undatedRequests = 0;  ///< Placed at their file's time, since the log gave none.
    std::int64_t unbilledRequests = 0; ///< Left out of `billed`, for want of a price.
    std::int64_t providerTotals = 0;   ///< How many of providers' own totals are in these sums.
    std::int64_t unpricedTotals = 0;   ///< Those of them whose cost is unknown.

    std::int64_t inputTokens = 0;
    std::int64_t cacheReadTokens = 0;
    std::int64_t cacheWriteTokens = 0;
    std::int64_t outputTokens = 0;
    std::int64_t reasoningTokens = 0;
    std::int64_t outputTokensWithReasoningCount = 0; ///< Output of the requests that report their reasoning.

    Money cost;
    Money billed;
    // Parts of the cost. What they leave is cost that a log reported as one sum.
    Money inputCost;
    Money cacheReadCost;
    Money cacheWriteCost;
    Money outputCost;
    Money feeCost;

    Money reasoningCost;    ///< Part of outputCost.
    Money cacheSaving;      ///< The cost with no cache, less the cost. Negative if writes went unread.
    Money discount;         ///< Off the list price, by the user's contracts.
    Money rebate;           ///< Off what those leave, by what providers really charged.
    Money subscriptionCost; ///< Part of cost: used under a flat plan, and shown at API prices.
    Money unloggedCost;     ///< Part of cost: what providers report beyond the requests.
    Money unloggedBilled;
    Money planFees;      ///< Part of feeCost: what flat plans charge, which is for no request.
    Money estimatedCost; ///< Part of cost: providers' token totals, priced by the cards.

    /// With no requests and no cost.
    [[nodiscard]] static Totals ofTokens(const Usage& usage) {
        return {.inputTokens = usage.input,
                .cacheReadTokens = usage.cacheRead,
                .cacheWriteTokens = usage.cacheWrite(),
                .outputTokens = usage.output,
                .reasoningTokens = usage.reasoning.value_or(0),
                .outputTokensWithReasoningCount = usage.reasoning ? usage.output : 0};
    }

    [[nodiscard]] std::int64_t promptTokens() const {
        return inputTokens + cacheReadTokens + cacheWriteTokens;
    }
    [[nodiscard]] std::int64_t allTokens() const { return promptTokens() + outputTokens; }
    /// The money that leaves.
    [[nodiscard]] Money spend() const { return cost - subscriptionCost; }
    [[nodiscard]] Money listPrice() const { return cost + discount + rebate; }
    [[nodiscard]] Money unsplitCost() const;
    [[nodiscard]] bool isEmpty() const { return requests + providerTotals == 0 && planFees.isZero(); }
    [[nodiscard]] bool hasUnpriced() const { return unpricedRequests + unpricedTotals > 0; }
    /// There is usage, and the cost of none of it is known.
    [[nodiscard]] bool isWhollyUnpriced() const {
        return !isEmpty() && unpricedRequests == requests && unpricedTotals == providerTotals &&
               cost.isZero();
    }
    /// Whether a part of the cost, such as inputCost, is zero only because its tokens are unpriced or inside
    /// a reported sum.
    [[nodiscard]] bool isPartUnknown(Money part, std::int64_t tokens) const {
        return part.isZero() && tokens > 0 && (hasUnpriced() || !unsplitCost().isZero());
    }
    /// Some of the cost is known, and some is not.
    [[nodiscard]] bool isCostShort() const {
        return !isWhollyUnpriced() && (hasUnpriced() || incompleteRequests > 0);
    }
    /// What follows a cost that is not the whole truth: "+" if it is short, and "?" if it is in doubt.
    [[nodiscard]] std::string costMark() const {
        return std::string(isCostShort() ? "+" : "") + (doubtfulRequests > 0 ? "?" : "");
    }

    [[nodiscard]] std::optional<double> cacheHitRate() const;
    [[nodiscard]] std::optional<double> reasoningShare() const;

    /// A flat plan pays for all of it, so none is billed.
    void markAsSubscription() {
        subscriptionCost = cost;
        billed = Money();
        unbilledRequests = 0;
    }

    Totals& operator+=(const Totals& other);
    Totals& operator-=(const Totals& other);
    bool operator==(const Totals&) const = default;
};

// The sums that requests have, with their columns in a book's and a team's sums by day.
using SummedCount = std::pair<std::string_view, std::int64_t Totals::*>;
inline constexpr std::array summedCounts = std::to_array<SummedCount>({
    {"requests", &Totals::requests},
    {"unpriced", &Totals::unpricedRequests},
    {"incomplete", &Totals::incompleteRequests},
    {"undated", &Totals::undatedRequests},
    {"input", &Totals::inputTokens},
    {"cache_read", &Totals::cacheReadTokens},
    {"cache_write", &Totals::cacheWriteTokens},
    {"output", &Totals::outputTokens},
    {"reasoning", &Totals::reasoningTokens},
    {"reasoning_base", &Totals::outputTokensWithReasoningCount},
    {"unbilled", &Totals::unbilledRequests},
    {"doubtful", &Totals::doubtfulRequests},
});
using SummedAmount = std::pair<std::string_view, Money Totals::*>;
inline constexpr std::array summedAmounts = std::to_array<SummedAmount>({
    {"cost", &Totals::cost},
    {"billed", &Totals::billed},
    {"input_cost", &Totals::inputCost},
    {"cache_read_cost", &Totals::cacheReadCost},
    {"cache_write_cost", &Totals::cacheWriteCost},
    {"output_cost", &Totals::outputCost},
    {"fee_cost", &Totals::feeCost},
    {"reasoning_cost", &Totals::reasoningCost},
    {"cache_saving", &Totals::cacheSaving},
    {"discount", &Totals::discount},
    {"rebate", &Totals::rebate},
});

/// part ÷ whole, or nothing if the whole is not positive.
[[nodiscard]] std::optional<double> shareOf(Money part, Money whole);

/// The cost with its mark, or "unpriced" if all of it is missing.
[[nodiscard]] std::string costText(const Totals& totals, Currency currency = Currency::Display);

/// The same totals with the spend for their cost, unless plans cover all of it.
[[nodiscard]] Totals leadingPart(Totals totals);

/// How many, or a dash where a provider reports usage and no count.
[[nodiscard]] std::string requestsText(const Totals& totals);

} // namespace meterbook
