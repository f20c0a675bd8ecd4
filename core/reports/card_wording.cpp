#include "core/reports/card_wording.h"

#include "core/base/text.h"
#include "core/pricing/card_writer.h"
#include "core/reports/wording.h"

namespace meterbook {
namespace {

std::string ratesText(const Rates& rates) {
    std::vector<std::string> parts;
    for (const RateKind kind : allRateKinds) {
        if (rates[kind]) {
            parts.push_back(asciiLower(rateTitle(kind)) + " " + rateText(rates[kind]));
        }
    }
    return joined(parts, "; ");
}

std::string tierText(const ServiceTier& tier) {
    if (!tier.rates) {
        return "× " + tier.factor.toString();
    }
    return ratesText(*tier.rates) +
           (tier.longContextRates ? ". Long prompts: " + ratesText(*tier.longContextRates) : "");
}

std::string windowText(const TimeWindow& window) {
    std::string text = formatTimeOfDay(window.from) + " to " + formatTimeOfDay(window.until) + " UTC";
    text += window.weekdaysOnly ? " on weekdays" : "";
    if (!window.exceptDates.empty()) {
        text += ", except " + counted(std::ssize(window.exceptDates), "holiday");
    }
    return text + ": " + (window.rates ? ratesText(*window.rates) : "× " + window.factor.toString());
}

} // namespace

std::string rateText(const std::optional<Money>& rate) {
    return rate ? exactDollars(*rate) : std::string(noFigure);
}

std::string_view rateTitle(RateKind kind) {
    constexpr std::array<std::string_view, allRateKinds.size()> titles = {
        "Input",       "Cache read",       "Cache write",  "1-hour cache write", "Output",
        "Audio input", "Audio cache read", "Audio output", "Image input",        "Image output"};
    return titles.at(static_cast<std::size_t>(kind));
}

std::string_view chargeTitle(ChargeKind kind) {
    constexpr std::array<std::string_view, 5> titles = {"Web searches", "File searches", "All tokens",
                                                        "Not in the logs", "Unpriced, not charged"};
    const std::optional<RateKind> rate = rateKindOf(kind);
    return rate ? rateTitle(*rate) : titles.at(static_cast<std::size_t>(kind) - allRateKinds.size());
}

std::string periodText(const RateCard& card) {
    if (card.from && card.until) {
        return formatCardTime(*card.from) + " to " + formatCardTime(*card.until);
    }
    if (card.until) {
        return "until " + formatCardTime(*card.until);
    }
    return card.from ? "from " + formatCardTime(*card.from) : "always";
}

std::vector<std::pair<std::string, std::string>> cardFacts(const RateCard& card) {
    std::vector<std::pair<std::string, std::string>> facts;
    const auto add = [&](std::string heading, std::string text) {
        if (!text.empty()) {
            facts.emplace_back(std::move(heading), std::move(text));
        }
    };
    add("Per million tokens", ratesText(card.rates));
    add("Provider", card.provider);
    add("Also named", joined(card.aliases, "; "));
    add("In force", periodText(card));
    add("Context", card.contextTokens ? counted(*card.contextTokens, "token") : "");
    add("Longest answer", card.maxOutputTokens ? counted(*card.maxOutputTokens, "token") : "");
    if (card.longContext) {
        add("Prompts over " + grouped(card.longContext->above), ratesText(card.longContext->rates));
    }
    for (const auto& [name, tier] : card.serviceTiers) {
        add("Tier " + name, tierText(tier));
    }
    for (const auto& [name, factor] : card.regions) {
        add("Region " + name, "× " + factor.toString());
    }
    for (const TimeWindow& window : card.timeWindows) {
        add("Hours" + (window.name.empty() ? "" : ", " + window.name), windowText(window));
    }
    add("Web search", card.webSearchFee ? rateText(card.webSearchFee) + " per 1,000" : "");
    add("File search", card.fileSearchFee ? rateText(card.fileSearchFee) + " per 1,000" : "");
    add("Tokenizer", card.promptRules.tokenizer);
    add("Caches from",
        card.promptRules.cacheMinimum > 0 ? counted(card.promptRules.cacheMinimum, "token") : "");
    add("Source", card.source);
    add("Checked", card.checked ? formatDate(*card.checked) : "");
    add("Note", card.note);
    return facts;
}

std::string priceChangeText(const PriceChange& change) {
    return "the cost of " + counted(change.before.requests, "request") + " from " + costText(change.before) +
           " to " + costText(change.after);
}

std::string newlyPricedText(const CardsOutcome& outcome) {
    return outcome.newlyPriced > 0
               ? " Priced " + counted(outcome.newlyPriced, "request") + " that had no price."
               : "";
}

} // namespace meterbook
