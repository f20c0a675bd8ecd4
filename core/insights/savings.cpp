#include "core/insights/savings.h"

#include "core/book/sources.h"
#include "core/book/transaction.h"
#include "core/insights/causes/book_diagnosis.h"
#include "core/insights/causes/cause_wording.h"
#include "core/insights/distribution.h"
#include "core/insights/what_if.h"
#include "core/reports/wording.h"

#include <algorithm>
#include <numeric>

namespace meterbook {
namespace {

Saving outputCapSaving(WorkloadTally& tally) {
    constexpr std::size_t leastForAPercentile = 100;
    const std::int64_t tokens = std::reduce(tally.outputs.begin(), tally.outputs.end());
    if (tally.outputs.size() < leastForAPercentile || tokens == 0) {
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
            .amount = Money::fromPicos(timesRatio(tally.outputCost.picos(), cutTokens, tokens)),
            .title = phrase("Cap output at %1", counted(cap, "token")),
            .assumption = phrase("95% of answers are no longer than that. It assumes that the other %1 could "
                                 "be cut off there, reasoning included, and would not be asked for again.",
                                 grouped(cutAnswers))};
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
            .title = phrase("Bring the cache hit rate back to %1", percent(before.cacheHitRate(), 0)),
            .assumption = phrase("It has fallen to %1 since the period before. It assumes that prompts could "
                                 "share as much as they did then.",
                                 percent(now.cacheHitRate(), 0))};
}

/// Another model or other hours, whichever saves more: the other model may have no cheap hours.
Saving cheaperPriceSaving(const WorkloadTally& tally) {
    if (tally.offPeakSaving > tally.cheaperSaving) {
        return {.kind = SavingKind::OffPeak,
                .amount = tally.offPeakSaving,
                .title = phrase("Send it in off-peak hours"),
                .assumption = phrase("It assumes that %1 could wait for the card's cheapest hours.",
                                     counted(tally.peakRequests, "request"))};
    }
    return {.kind = SavingKind::CheaperModel,
            .amount = tally.cheaperSaving,
            .title = phrase("Move to %1", tally.cheaperModel),
            .assumption = phrase("The same tokens of %1, at its prices today. It assumes that the model is "
                                 "good enough, and that it counts and answers with as many tokens.",
                                 counted(tally.movableRequests, "request"))};
}

/// First those that cut tokens. A lower price then saves its share of what they leave.
std::vector<Saving> savingsOf(WorkloadTally& tally, const Totals& before) {
    Saving cache = cacheDropSaving(tally.totals, before);
    if (cache.amount <= Money()) { // Otherwise the unread writes are those of the lost hits.
        cache = {.kind = SavingKind::UnreadCacheWrites,
                 .amount = tally.unreadPremium,
                 .title = phrase("Stop caching what is never read"),
                 .assumption =
                     phrase("%1 were written, and the session read nothing before they expired. It "
                            "assumes that no other session read them, and sends them as plain input.",
                            counted(tally.unreadTokens, "token"))};
    }
    std::vector<Saving> savings{cache, outputCapSaving(tally)};
    const Money cut = std::min(tally.costLeft, totalOf(savings));
    Saving price = cheaperPriceSaving(tally);
    if (cut > Money() && price.amount > Money()) {
        constexpr std::int64_t whole = 1'000'000'000;
        const auto share = static_cast<std::int64_t>(cut.picos() * whole / tally.costLeft.picos());
        price.amount -= Money::fromPicos(timesRatio(price.amount.picos(), share, whole));
    }
    savings.push_back(std::move(price));
    return savings;
}

/// Nothing for more requests or higher prices, which are not the user's to undo.
std::optional<Saving> savingOfCause(const Cause& cause) {
    const auto made = [&](SavingKind kind, std::string title, const std::string& assumption) {
        return Saving{.kind = kind,
                      .labels = cause.labels,
                      .project = cause.valueOf(Label::Project),
                      .model = cause.valueOf(Label::Model),
                      .amount = cause.extra,
                      .title = std::move(title),
                      .assumption = causeText(cause) + ". " + assumption,
                      .scope = cause.scope};
    };
    const std::string asGood = phrase("It assumes that the results were good enough before.");
    switch (cause.extra > Money() ? cause.kind : CauseKind::Volume) {
    case CauseKind::Runaway:
        return made(SavingKind::Runaway, phrase("Limit repeated calls"),
                    phrase("It assumes that none of them was needed."));
    case CauseKind::Cache:
        return made(SavingKind::CacheDrop,
                    phrase("Bring the cache hit rate back to %1", percent(cause.before, 0)),
                    phrase("It assumes that prompts could share as much as they did before."));
    case CauseKind::ModelMix:
        return made(SavingKind::FormerModel, phrase("Go back to %1", cause.fromModel), asGood);
    case CauseKind::PromptSize:
        return made(SavingKind::PromptSize, phrase("Bring prompts back to their earlier size"), asGood);
    case CauseKind::OutputLength:
        return made(SavingKind::OutputLength, phrase("Bring answers back to their earlier length"), asGood);
    case CauseKind::Reasoning:
        return made(SavingKind::Reasoning, phrase("Bring reasoning back to its earlier length"), asGood);
    default:
        return std::nullopt;
    }
}

Diagnosis diagnosisOfPayment(Book& book, Filter period, const Zone& zone, Instant now,
                             std::string_view payment) {
    period.basis = Basis::Requests;
    if (hasPlanUsage(book)) {
        std::erase_if(period.labels.try_emplace(Label::Payment, 1, std::string(payment)).first->second,
                      [&](const std::string& each) { return each != payment; });
    }
    return diagnose(book, period, zone, now, Effort::Full);
}

/// What each workload used in the period before, where its cost can be taken apart.
std::map<std::vector<std::string>, Totals> usageBefore(Book& book, const Filter& period,
                                                       const std::vector<Dimension>& by, const Zone& zone) {
    Filter earlier = periodBefore(period);
    earlier.basis = Basis::Requests;
    std::map<std::vector<std::string>, Totals> before;
    for (const UsageRow& row : usageReport(book, earlier, by, zone).rows) {
        if (row.totals.unpricedRequests == 0 && row.totals.unsplitCost().isZero()) {
            before[row.keys] = row.totals;
        }
    }
    return before;
}

} // namespace

std::string savingText(const Saving& saving) {
    return saving.labels.empty() ? saving.title : capitalized(sliceText(saving.labels)) + ": " + saving.title;
}

Money totalOf(std::span<const Saving> savings) {
    Money total;
    for (const Saving& each : savings) {
        total += std::max(each.amount, Money());
    }
    return total;
}

std::vector<Saving> findSavings(Book& book, const Filter& filter, const Zone& zone, Instant now,
                                std::string_view payment) {
    const Snapshot snapshot(book);
    const Filter period = withBothDays(book, filter, zone, now);
    Diagnosis diagnosis = diagnosisOfPayment(book, period, zone, now, payment);
    std::vector<Saving> savings;
    std::vector<Cause> undone;
    for (Cause& cause : diagnosis.causes) {
        if (std::optional<Saving> saving = savingOfCause(cause)) {
            savings.push_back(std::move(*saving));
            undone.push_back(std::move(cause));
        }
    }

    constexpr std::array labels = {Label::Feature, Label::Project, Label::Model};
    const std::vector<Dimension> by(labels.begin(), labels.end());
    Grouping grouping(book, filter, by, zone);
    std::vector<WorkloadTally> tallies = tallyWhatIfs(book, grouping, undone, now, payment);
    // With too little history to tell a lost cache from chance, the period before is all there is to go by.
    // A cause may explain the same fall, as longer prompts do.
    auto before = diagnosis.hasEnoughHistory || !undone.empty() ? std::map<std::vector<std::string>, Totals>()
                                                                : usageBefore(book, period, by, zone);
    const std::vector<Grouping::Group> groups = grouping.groups();
    const bool hasOneProject = std::ranges::all_of(
        groups, [&](const Grouping::Group& each) { return each.keys[1] == groups.front().keys[1]; });
    for (const Grouping::Group& group : groups) {
        for (Saving& saving : savingsOf(tallies[group.number], before[group.keys])) {
            for (std::size_t i = 0; i < labels.size(); ++i) {
                if (!group.keys[i].empty() && (labels.at(i) != Label::Project || !hasOneProject)) {
                    saving.labels.emplace_back(labels.at(i), group.keys[i]);
                }
            }
            saving.project = group.keys[1];
            saving.model = group.keys[2];
            saving.scope = narrowedTo(filter, by, group.keys);
            savings.push_back(std::move(saving));
        }
    }
    std::erase_if(savings, [](const Saving& each) { return each.amount < Money::fromCents(1); });
    std::ranges::stable_sort(savings, std::greater(), &Saving::amount);
    return savings;
}

} // namespace meterbook
