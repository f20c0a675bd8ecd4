#pragma once

#include "core/book/repricing.h"
#include "core/pricing/charge.h"

namespace meterbook {

/// "$0.28", or a dash if the card lacks the rate.
[[nodiscard]] std::string rateText(const std::optional<Money>& rate);

/// "Cache write, 1 hour".
[[nodiscard]] std::string rateTitle(RateKind kind);
[[nodiscard]] std::string chargeTitle(ChargeKind kind);

/// "from 2025-06-10", "until 2025-06-10", both, or "always".
[[nodiscard]] std::string periodText(const RateCard& card);

/// Everything that a card says, as headings with their text.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> cardFacts(const RateCard& card);

/// "the cost of 12 requests from $1.00 to $2.00".
[[nodiscard]] std::string priceChangeText(const PriceChange& change);

/// " Priced 3 requests that had no price.", to follow another sentence; empty if there were none.
[[nodiscard]] std::string newlyPricedText(const CardsOutcome& outcome);

} // namespace meterbook
