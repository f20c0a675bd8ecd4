#include "core/insights/alternatives.h"

#include "core/pricing/price.h"

namespace meterbook {

const RateCard* nextCheaperCard(const Catalogue& catalogue, const RateCard& card, Instant now) {
    const RateCard* best = nullptr;
    for (const CatalogueCard& each : catalogue.cards()) {
        // Featured cards are the current ones. The user's own prices for them count.
        const CatalogueCard* current = each.card.isFeatured ? catalogue.find(each.card.model, now) : nullptr;
        if (current == nullptr || each.card.provider != catalogue.providerOf(card.model) ||
            each.card.model == card.model) {
            continue;
        }
        const Rates& rates = current->card.rates;
        const auto isLower = [&](RateKind kind) { return rates[kind] && rates[kind] < card.rates[kind]; };
        if (isLower(RateKind::Input) && isLower(RateKind::Output) &&
            (best == nullptr || best->rates[RateKind::Output] < rates[RateKind::Output])) {
            best = &current->card;
        }
    }
    return best;
}

std::optional<Instant> cheapestTime(const RateCard& card) {
    constexpr Usage sample{.input = 1'000'000, .output = 100'000};
    const Instant wednesday = utcMidnight(QDate(2000, 1, 5)); // A weekday that no card names as a holiday.
    std::optional<std::pair<Money, Instant>> cheapest;
    for (const TimeWindow& window : card.timeWindows) {
        for (const Instant time : {wednesday + window.from, wednesday + window.until}) {
            if (const Result<CostParts> parts = price(sample, {}, time, card);
                parts && (!cheapest || parts->total() < cheapest->first)) {
                cheapest = {parts->total(), time};
            }
        }
    }
    return cheapest ? std::optional(cheapest->second) : std::nullopt;
}

} // namespace meterbook
