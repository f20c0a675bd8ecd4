#include "core/insights/what_if.h"

#include "core/book/stored_request.h"
#include "core/pricing/model_name.h"
#include "core/pricing/price.h"
#include "core/pricing/providers.h"

namespace meterbook {
namespace {

/// What a request paid to write to the cache, over sending the same tokens plainly.
struct CacheWrite {
    Instant expires;
    std::size_t workload = 0;
    std::int64_t tokens = 0;
    Money premium;
};

/// What is left of a request for other savings, once the causes that it is part of are undone.
struct Remainder {
    static constexpr std::int64_t whole = 1'000'000;

    std::int64_t share = whole;
    bool hasUsualCache = true;
    bool hasUsualOutput = true;

    [[nodiscard]] Money of(Money amount) const {
        const Money part = Money::fromPicos(timesRatio(amount.magnitude().picos(), share, whole));
        return amount.isNegative() ? -part : part;
    }
};

void countTokens(WorkloadTally& tally, const Totals& request, const Remainder& left) {
    if (left.hasUsualCache) {
        tally.totals += request;
    }
    if (left.hasUsualOutput) {
        tally.outputs.push_back(request.outputTokens);
        tally.outputCost += request.outputCost;
    }
}

class UndoneCauses {
public:
    UndoneCauses(Book& book, std::span<const Cause> causes) : m_causes(causes) {
        for (const Cause& each : causes) {
            m_filters.emplace_back(each.scope, book);
        }
    }

    Remainder remainderOf(const Slice& slice) {
        using enum CauseKind;
        Remainder left;
        for (std::size_t i = 0; const Cause& cause : m_causes) {
            LabelFilter& filter = m_filters[i++];
            const std::optional<TimeSpan>& span = cause.scope.within;
            if (!cause.scope.covers(slice.day) ||
                (span && (slice.time < span->from || slice.time >= span->until)) ||
                !filter.accepts(*slice.labels) ||
                (cause.kind == ModelMix && filter.shownValue(*slice.labels, Label::Model) != cause.toModel)) {
                continue;
            }
            const bool takesAll =
                cause.kind == Runaway || cause.kind == ModelMix || cause.extra >= cause.scopeCost;
            left.share -= takesAll ? Remainder::whole
                                   : static_cast<std::int64_t>(cause.extra.picos() * Remainder::whole /
                                                               cause.scopeCost.picos());
            left.hasUsualCache = left.hasUsualCache && cause.kind != Cache;
            left.hasUsualOutput =
                left.hasUsualOutput && cause.kind != OutputLength && cause.kind != Reasoning;
        }
        return left;
    }

private:
    std::span<const Cause> m_causes;
    std::vector<LabelFilter> m_filters;
};

/// Goes through the requests in order of time, and prices each in the other ways that it could have been
/// sent.
class WhatIf {
public:
    WhatIf(Book& book, Instant now) : m_book(&book), m_catalogue(book.catalogue()), m_now(now) {}

    void add(std::size_t workload, const Slice& slice, const Remainder& left) {
        m_tallies.resize(std::max(m_tallies.size(), workload + 1));
        WorkloadTally& tally = m_tallies[workload];
        const UsageRecord& record = slice.request->sighting.record;
        const Options& options = optionsOf(slice);
        tally.costLeft += left.of(slice.totals.cost);
        if (options.own) {
            countTokens(tally, slice.totals, left);
        }
        const ServiceLevel level = levelOf(slice);
        const Money list = slice.totals.listPrice();
        const Factor share{list.isZero() ? Factor::one
                                         : static_cast<std::int64_t>(divideHalfEven(
                                               slice.totals.cost.picos() * Factor::one, list.picos()))};
        const auto costUnder = [&](const RateCard& card, const Usage& usage, Instant time) {
            const Result<CostParts> parts = price(usage, level, time, card, share);
            return parts ? std::optional(parts->total()) : std::nullopt;
        };
        if (options.cheaper != nullptr &&
            record.usage.prompt() <= options.cheaper->contextTokens.value_or(INT64_MAX)) {
            if (const std::optional<Money> cost = costUnder(*options.cheaper, record.usage, record.time)) {
                tally.cheaperModel = tally.cheaperModel.empty() ? options.cheaper->model : tally.cheaperModel;
                if (tally.cheaperModel == options.cheaper->model) {
                    tally.cheaperSaving += left.of(slice.totals.cost - *cost);
                    ++tally.movableRequests;
                }
            }
        }
        if (!options.own || (!options.offPeak && record.usage.cacheWrite() == 0)) {
            return;
        }
        const Money paid = costUnder(*options.own, record.usage, record.time).value_or(Money());
        if (const Money gain =
                options.offPeak
                    ? paid - costUnder(*options.own, record.usage, *options.offPeak).value_or(paid)
                    : Money();
            gain > Money()) {
            tally.offPeakSaving += left.of(gain);
            ++tally.peakRequests;
        }
        if (record.usage.cacheWrite() > 0 && left.hasUsualCache) {
            Usage plain = record.usage;
            plain.input += std::exchange(plain.cacheWrite5m, 0) + std::exchange(plain.cacheWrite1h, 0);
            m_writes[streamOf(slice)].push_back(
                {.expires = record.time + std::chrono::minutes(record.usage.cacheWrite1h > 0 ? 60 : 5),
                 .workload = workload,
                 .tokens = record.usage.cacheWrite(),
                 .premium = left.of(paid - costUnder(*options.own, plain, record.time).value_or(paid))});
        }
    }

    /// Any read in time, whatever the filter, may be of the writes before it, which then count as used.
    void noteRead(const Slice& slice) {
        if (const auto stream = m_writes.empty() ? m_writes.end() : m_writes.find(streamOf(slice));
            stream != m_writes.end()) {
            countExpired(stream->second, slice.time);
            m_writes.erase(stream);
        }
    }

    /// A write that is still alive at `end` may yet be read.
    std::vector<WorkloadTally> finish(Instant end) {
        for (const auto& [stream, writes] : m_writes) {
            countExpired(writes, end);
        }
        return std::move(m_tallies);
    }

private:
    struct Options {
        std::optional<RateCard> own;
        const RateCard* cheaper = nullptr;
        std::optional<Instant> offPeak;
    };

    static std::pair<std::string, std::string> streamOf(const Slice& slice) {
        return {(*slice.labels)[Label::Model], (*slice.labels)[Label::Session]};
    }

    ServiceLevel levelOf(const Slice& slice) {
        ServiceLevel level = slice.request->sighting.record.level;
        level.fillFrom(slice.request->sighting.defaults.serviceTier, regionOf((*slice.labels)[Label::Model]));
        return level;
    }

    const std::string& regionOf(const std::string& model) {
        const auto [entry, isNew] = m_regions.try_emplace(model);
        if (isNew) {
            entry->second = regionInModelName(model);
        }
        return entry->second;
    }

    /// A cost that no card explains can only be set against another model's.
    const Options& optionsOf(const Slice& slice) {
        const std::string& version = slice.request->price.cardVersion;
        const std::string& model = (*slice.labels)[Label::Model];
        const std::string& provider = (*slice.labels)[Label::Provider];
        const auto [entry, isNew] = m_options.try_emplace({provider, version.empty() ? model : version});
        if (!isNew) {
            return entry->second;
        }
        if (const std::optional<RateCard> card = m_book->usedCard(version)) {
            entry->second = {card, nextCheaperCard(*m_catalogue, *card, provider, m_now),
                             cheapestTime(*card)};
        } else if (const CatalogueCard* listed = m_catalogue->find(model, slice.time, provider)) {
            entry->second.cheaper = nextCheaperCard(*m_catalogue, listed->card, provider, m_now);
        }
        return entry->second;
    }

    void countExpired(std::span<const CacheWrite> writes, Instant time) {
        for (const CacheWrite& write : writes) {
            if (write.expires < time) {
                m_tallies[write.workload].unreadPremium += write.premium;
                m_tallies[write.workload].unreadTokens += write.tokens;
            }
        }
    }

    Book* m_book;
    std::shared_ptr<const Catalogue> m_catalogue;
    Instant m_now;
    std::unordered_map<std::string, std::string> m_regions; ///< By the model as it was logged.
    /// By provider, and the version of the card that priced a request or else its model.
    std::map<std::pair<std::string, std::string>, Options> m_options;
    std::map<std::pair<std::string, std::string>, std::vector<CacheWrite>> m_writes;
    std::vector<WorkloadTally> m_tallies;
};

} // namespace

std::vector<WorkloadTally> tallyWhatIfs(Book& book, Grouping& grouping, std::span<const Cause> undone,
                                        Instant now, std::string_view payment) {
    Scan scan = grouping.scan();
    scan.isByRequest = true;
    for (const Cause& cause : undone) {
        std::ranges::copy(std::views::keys(cause.labels), std::inserter(scan.labels, scan.labels.end()));
    }
    UndoneCauses causes(book, undone);
    WhatIf whatIf(book, now);
    scanUsage(book, scan, [&](const Slice& slice) {
        if (slice.totals.cacheReadTokens > 0) {
            whatIf.noteRead(slice);
        }
        // A sum says nothing of each prompt's length or time, on which the savings depend.
        if (slice.isSubscription == (payment == planPayment) && slice.totals.unpricedRequests == 0 &&
            !slice.request->sighting.record.isSum()) {
            const Remainder left = causes.remainderOf(slice);
            if (const std::optional<std::size_t> workload =
                    left.share > 0 ? grouping.numberOf(slice) : std::nullopt) {
                whatIf.add(*workload, slice, left);
            }
        }
    });
    return whatIf.finish(std::min(now, scan.span().until));
}

const RateCard* nextCheaperCard(const Catalogue& catalogue, const RateCard& card, const std::string& provider,
                                Instant now) {
    const RateCard* best = nullptr;
    const auto familyOf = [](const RateCard& each) {
        const Provider* maker = makerOf(each.model);
        return maker != nullptr ? maker->name : each.provider;
    };
    for (const CatalogueCard* each : catalogue.cards()) {
        // Featured cards are the current ones. The provider's and the user's own prices for them count.
        const bool isSibling = each->card.isFeatured && familyOf(each->card) == familyOf(card) &&
                               each->card.model != catalogue.reportName(card.model);
        const CatalogueCard* current = isSibling ? catalogue.find(each->card.model, now, provider) : nullptr;
        if (current == nullptr || current->card.attested == Attestation::Hearsay) {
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
