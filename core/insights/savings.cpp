#include "core/insights/savings.h"

#include "core/book/stored_request.h"
#include "core/book/transaction.h"
#include "core/insights/alternatives.h"
#include "core/insights/distribution.h"
#include "core/reports/grouping.h"
#include "core/reports/wording.h"

#include <algorithm>

namespace meterbook {
namespace {

/// One project's use of one model, and what each change would take off it.
struct WorkloadTally {
    Totals totals;
    std::vector<std::int64_t> outputs;
    const RateCard* cheaperCard = nullptr;
    Money cheaperSaving;
    std::int64_t movableRequests = 0;
    Money offPeakSaving;
    std::int64_t peakRequests = 0;
    Money unreadPremium;
    std::int64_t unreadTokens = 0;
};

/// What a request paid to write to the cache, over sending the same tokens plainly.
struct CacheWrite {
    Instant expires;
    std::size_t workload = 0;
    std::int64_t tokens = 0;
    Money premium;
};

/// Goes through the requests in order of time, and prices each in the other ways that it could have been
/// sent.
class WhatIf {
public:
    WhatIf(Book& book, Instant now) : m_book(&book), m_catalogue(book.catalogue()), m_now(now) {}

    void add(std::size_t workload, const Slice& slice) {
        m_tallies.resize(std::max(m_tallies.size(), workload + 1));
        WorkloadTally& tally = m_tallies[workload];
        const UsageRecord& record = slice.request->sighting.record;
        const Options& options = optionsOf(slice);
        if (options.own) {
            tally.totals += slice.totals;
            tally.outputs.push_back(record.usage.output);
        }
        Terms terms = record.terms;
        if (terms.serviceTier.empty()) {
            terms.serviceTier = slice.request->sighting.defaults.serviceTier;
        }
        const auto costUnder = [&](const RateCard& card, const Usage& usage, Instant time) {
            const Result<CostParts> parts = price(usage, terms, time, card);
            return parts ? std::optional(parts->total()) : std::nullopt;
        };
        if (options.cheaper != nullptr &&
            record.usage.prompt() <= options.cheaper->contextTokens.value_or(INT64_MAX)) {
            if (const std::optional<Money> cost = costUnder(*options.cheaper, record.usage, record.time)) {
                tally.cheaperCard = tally.cheaperCard != nullptr ? tally.cheaperCard : options.cheaper;
                const bool isSameCard = tally.cheaperCard == options.cheaper;
                tally.cheaperSaving += isSameCard ? slice.totals.cost - *cost : Money();
                tally.movableRequests += isSameCard ? 1 : 0;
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
            tally.offPeakSaving += gain;
            ++tally.peakRequests;
        }
        if (record.usage.cacheWrite() > 0) {
            Usage plain = record.usage;
            plain.input += std::exchange(plain.cacheWrite5m, 0) + std::exchange(plain.cacheWrite1h, 0);
            m_writes[streamOf(slice)].push_back(
                {.expires = record.time + std::chrono::minutes(record.usage.cacheWrite1h > 0 ? 60 : 5),
                 .workload = workload,
                 .tokens = record.usage.cacheWrite(),
                 .premium = paid - costUnder(*options.own, plain, record.time).value_or(paid)});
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

    /// A cost that no card explains can only be set against another model's.
    const Options& optionsOf(const Slice& slice) {
        const std::string& version = slice.request->price.cardVersion;
        const std::string& model = (*slice.labels)[Label::Model];
        const auto [entry, isNew] =
            version.empty() ? m_unexplained.try_emplace(model) : m_options.try_emplace(version);
        if (!isNew) {
            return entry->second;
        }
        if (const std::optional<RateCard> card = m_book->usedCard(version)) {
            entry->second = {card, nextCheaperCard(*m_catalogue, *card, m_now), cheapestTime(*card)};
        } else if (const CatalogueCard* listed = m_catalogue->find(model, slice.time)) {
            entry->second.cheaper = nextCheaperCard(*m_catalogue, listed->card, m_now);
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
    std::unordered_map<std::string, Options> m_options; ///< By the version of the card that priced a request.
    std::unordered_map<std::string, Options> m_unexplained; ///< By model.
    std::map<std::pair<std::string, std::string>, std::vector<CacheWrite>> m_writes;
    std::vector<WorkloadTally> m_tallies;
};

Saving outputCapSaving(WorkloadTally& tally) {
    constexpr std::size_t leastForAPercentile = 100;
    if (tally.outputs.size() < leastForAPercentile || tally.totals.outputTokens == 0) {
        return {};
    }
    const std::int64_t cap = percentileOf(tally.outputs, 95);
    std::int64_t cutTokens = 0;
    std::int64_t cutAnswers = 0;
    for (const std::int64_t output : tally.outputs) {
        cutTokens += std::max<std::int64_t>(0, output - cap);
        cutAnswers += output > cap ? 1 : 0;
    }
    return {.kind = SavingKind::OutputCap,
            .amount = Money::fromPicos(
                timesRatio(tally.totals.outputCost.picos(), cutTokens, tally.totals.outputTokens)),
            .title = "Cap output at " + counted(cap, "token"),
            .assumption = "95% of answers are no longer than that. It assumes that the other " +
                          grouped(cutAnswers) +
                          " could be cut off there, reasoning included, and would not be asked for again."};
}

Saving cacheDropSaving(const Totals& now, const Totals& before) {
    constexpr double leastDrop = 0.05;
    const std::int64_t missed = now.inputTokens + now.cacheWriteTokens;
    if (before.cacheHitRate().value_or(0) - now.cacheHitRate().value_or(1) < leastDrop || missed == 0) {
        return {};
    }
    const auto lost = static_cast<std::int64_t>(
                          timesRatio(now.promptTokens(), before.cacheReadTokens, before.promptTokens())) -
                      now.cacheReadTokens;
    const Totals& reading = now.cacheReadTokens > 0 ? now : before;
    return {.kind = SavingKind::CacheDrop,
            .amount =
                Money::fromPicos(timesRatio((now.inputCost + now.cacheWriteCost).picos(), lost, missed) -
                                 timesRatio(reading.cacheReadCost.picos(), lost, reading.cacheReadTokens)),
            .title = "Bring the cache hit rate back to " + percent(before.cacheHitRate(), 0),
            .assumption =
                "It has fallen to " + percent(now.cacheHitRate(), 0) +
                " since the period before. It assumes that prompts could share as much as they did then."};
}

std::vector<Saving> savingsOf(WorkloadTally& tally, const Totals& before) {
    std::vector<Saving> savings{
        cacheDropSaving(tally.totals, before),
        outputCapSaving(tally),
        {.kind = SavingKind::UnreadCacheWrites,
         .amount = tally.unreadPremium,
         .title = "Stop caching what is never read",
         .assumption = counted(tally.unreadTokens, "token") +
                       " were written, and the session read nothing before they "
                       "expired. It assumes that no other session read them, and sends them as plain input."},
        {.kind = SavingKind::OffPeak,
         .amount = tally.offPeakSaving,
         .title = "Send it in off-peak hours",
         .assumption = "It assumes that " + counted(tally.peakRequests, "request") +
                       " could wait for the card's cheapest hours."}};
    if (tally.cheaperCard != nullptr) {
        savings.push_back({.kind = SavingKind::CheaperModel,
                           .amount = tally.cheaperSaving,
                           .title = "Move to " + tally.cheaperCard->model,
                           .assumption = "The same tokens of " + counted(tally.movableRequests, "request") +
                                         ", at its prices today. It assumes that the model is good enough, "
                                         "and that it counts and answers with as many tokens."});
    }
    return savings;
}

} // namespace

std::string workloadText(const Saving& saving) {
    return saving.model + (saving.project.empty() ? "" : " in " + saving.project);
}

std::vector<Saving> findSavings(Book& book, const Filter& filter, const Zone& zone, Instant now) {
    const Snapshot snapshot(book.database());
    const std::vector<Dimension> by = {Label::Project, Label::Model};
    Grouping grouping(book, filter, by, zone);
    Scan scan = grouping.scan();
    scan.isByRequest = true;
    WhatIf whatIf(book, now);
    scanUsage(book, scan, [&](const Slice& slice) {
        if (slice.totals.cacheReadTokens > 0) {
            whatIf.noteRead(slice);
        }
        if (!slice.isSubscription && slice.totals.unpricedRequests == 0) {
            if (const std::optional<std::size_t> workload = grouping.numberOf(slice)) {
                whatIf.add(*workload, slice);
            }
        }
    });
    std::vector<WorkloadTally> tallies = whatIf.finish(std::min(now, scan.span().until));

    std::map<std::vector<std::string>, Totals> before;
    if (filter.from) {
        Filter earlier = filter;
        earlier.to = filter.to.value_or(std::max(*filter.from, zone.dateOf(now)));
        earlier = periodBefore(earlier);
        earlier.basis = Basis::Requests;
        for (const UsageRow& row : usageReport(book, earlier, by, zone).rows) {
            before[row.keys] =
                row.totals.unpricedRequests == 0 && row.totals.unsplitCost().isZero() ? row.totals : Totals();
        }
    }
    std::vector<Saving> savings;
    for (const Grouping::Group& group : grouping.groups()) {
        for (Saving& saving : savingsOf(tallies[group.number], before[group.keys])) {
            if (saving.amount >= Money::fromCents(1)) {
                saving.project = group.keys.front();
                saving.model = group.keys.back();
                savings.push_back(std::move(saving));
            }
        }
    }
    std::ranges::stable_sort(savings, std::greater(), &Saving::amount);
    return savings;
}

} // namespace meterbook
