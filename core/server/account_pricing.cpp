#include "core/server/account_pricing.h"

namespace meterbook {
namespace {

// In tokens. Chat templates and providers' own instructions are not in the body.
constexpr std::int64_t hiddenPrompt = 1'000;
constexpr std::int64_t hiddenToolPrompt = 1'000;
constexpr std::int64_t largestImage = 50'000; ///< gpt-4o-mini counts up to 48,169 for one.
constexpr std::int64_t assumedContext = 1'000'000;
constexpr std::int64_t assumedOutputLimit = 128'000;

/// The most tokens and searches that the call can use, all at the plain rates.
Usage largestUsage(const CallRequest& request, const Catalogue::Matches& cards, Instant time) {
    // A user's price for a model changes none of its limits.
    std::optional<std::int64_t> context;
    std::optional<std::int64_t> longestAnswer;
    for (const CatalogueCard* each : cards) {
        if (each->card.inForceAt(time)) {
            context = context ? context : each->card.contextTokens;
            longestAnswer = longestAnswer ? longestAnswer : each->card.maxOutputTokens;
        }
    }
    const std::int64_t sent = request.textBytes + (request.images * largestImage) + hiddenPrompt +
                              (request.hasTools ? hiddenToolPrompt : 0);
    const Int128 output =
        static_cast<Int128>(request.answers) *
        request.outputLimit.value_or(longestAnswer.value_or(context.value_or(assumedOutputLimit)));
    return {.input = request.isOpenEnded ? std::max(sent, context.value_or(assumedContext)) : sent,
            .output = static_cast<std::int64_t>(std::min<Int128>(output, mostTokensInOneCount)),
            .webSearches = request.webSearches,
            .fileSearches = request.fileSearches};
}

/// The same tokens under each of the rates that they could meet. The first has the plain ones.
std::vector<Usage> underEachRate(const Usage& plain, const CallRequest& request) {
    std::vector<Usage> prompts(2, plain);
    std::swap(prompts.back().input, prompts.back().cacheWrite5m);
    if (request.cachesForAnHour) {
        Usage& cached = prompts.emplace_back(plain);
        std::swap(cached.input, cached.cacheWrite1h);
    }
    if (request.hasAudio) {
        prompts.emplace_back(plain).audioInput = plain.input;
    }
    std::vector<Usage> all = prompts;
    for (const Usage& prompt : prompts) {
        all.emplace_back(prompt).*(request.wantsAudio ? &Usage::audioOutput : &Usage::imageOutput) =
            plain.output;
    }
    return all;
}

/// The tiers that may serve the call besides the one that it asks for. The standard one has no name.
std::set<std::string> otherTiersOf(const CallRequest& request, const Catalogue::Matches& cards) {
    if (request.level.hasOtherTier()) {
        return {""};
    }
    std::set<std::string> tiers;
    const bool isOpenAiCall = request.api == Api::Chat || request.api == Api::Responses;
    for (const CatalogueCard* each : cards) {
        // OpenAI lets a project make a dearer tier its usual one.
        const bool mayBeSetHigher = isOpenAiCall && each->card.provider == "openai";
        if (request.openTier != OpenTier::Auto &&
            (request.openTier != OpenTier::Unknown || !mayBeSetHigher)) {
            continue;
        }
        for (const auto& [name, tier] : each->card.serviceTiers) {
            // Anthropic's fast mode is asked for by `speed` alone.
            if (request.api != Api::Messages || name != "fast") {
                tiers.insert(name);
            }
        }
    }
    return tiers;
}

} // namespace

AccountPricing::AccountPricing(Account account, std::shared_ptr<const Catalogue> catalogue)
    : m_account(std::move(account)), m_catalogue(std::move(catalogue)), m_pricer(*m_catalogue) {}

Result<Money> AccountPricing::worstCase(const CallRequest& request, const std::string& provider,
                                        Instant time) {
    Result<Money> worst = worstCaseAsAsked(request, provider, time);
    if (!worst) {
        return worst;
    }
    for (const std::string& tier : otherTiersOf(request, m_catalogue->matches(request.model, provider))) {
        CallRequest served = request;
        served.level.serviceTier = tier;
        worst = std::max(*worst, worstCaseAsAsked(served, provider, time).value_or(Money()));
    }
    for (std::size_t i = 0; worst && i < request.otherModels.size(); ++i) {
        CallRequest other = request;
        other.model = other.otherModels[i];
        other.otherModels.clear();
        const Result<Money> more = worstCase(other, provider, time);
        worst = more ? Result<Money>(*worst + *more)
                     : fail("for " + quote(other.model) + ", " + more.error().message);
    }
    return worst;
}

Result<Money> AccountPricing::worstCaseAsAsked(const CallRequest& request, const std::string& provider,
                                               Instant time) {
    if (m_distrusted.contains(request.model)) {
        return fail("its replies name a model or a tier that has no price");
    }
    const Catalogue::Matches cards = m_catalogue->matches(request.model, provider);
    UsageRecord record{.time = time, .usage = largestUsage(request, cards, time), .level = request.level};
    record.labels[Label::Provider] = provider;
    record.labels[Label::Model] = request.model;
    std::optional<Money> worst;
    for (const Usage& usage : underEachRate(record.usage, request)) {
        record.usage = usage;
        const std::optional<Money> billed = bill({&record, 1});
        if (!billed && !worst) {
            const std::string reason = Pricer(*m_catalogue).price(record).unpricedReason;
            m_pricer =
                Pricer(*m_catalogue); // These remember every name, and a client can make up any number.
            m_billers.clear();
            return fail(reason.empty() ? "the account's rate card does not cover it" : reason);
        }
        worst = std::max(worst, billed);
    }
    return *worst;
}

std::optional<Money> AccountPricing::bill(std::span<const UsageRecord> records) {
    Money sum;
    for (const UsageRecord& record : records) {
        const std::size_t plan = m_account.planIndexAt(record.time);
        Biller& biller = m_billers.try_emplace(plan, m_account.plans[plan], *m_catalogue).first->second;
        const std::optional<Money> billed = biller.bill(record, m_pricer.price(record));
        if (!billed) {
            return std::nullopt;
        }
        sum += *billed;
    }
    return sum;
}

std::int64_t AccountPricing::largestPrompt(const CallRequest& request, const std::string& provider,
                                           Instant time) const {
    return largestUsage(request, m_catalogue->matches(request.model, provider), time).input;
}

} // namespace meterbook
