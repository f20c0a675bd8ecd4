#include "core/book/provider_scan.h"

#include "core/base/text.h"
#include "core/book/payers.h"
#include "core/book/transaction.h"
#include "core/book/unlogged.h"

namespace meterbook {
namespace {

/// Use under a subscription is on no provider's bill, so it is left out.
void subtractRequests(Book& book, std::vector<ProviderDay>& days) {
    std::map<std::chrono::minutes, std::map<std::pair<QDate, std::string>, LoggedDay>> byOffset;
    for (const ProviderDay& day : days) {
        byOffset[day.offset][{day.day, day.provider}];
    }
    ModelKeys keys(book.catalogue());
    for (auto& [offset, wanted] : byOffset) {
        const Scan scan{.zone = Zone::withOffset(offset),
                        .from = wanted.begin()->first.first,
                        .to = wanted.rbegin()->first.first,
                        .timeDetail = TimeDetail::Day,
                        .labels = {Label::Provider, Label::Model},
                        .basis = Basis::Requests};
        scanUsage(book, scan, [&logged = wanted, &keys](const Slice& slice) {
            const auto day = logged.find({slice.day, asciiLower((*slice.labels)[Label::Provider])});
            if (day != logged.end() && !slice.isSubscription) {
                day->second[keys.of((*slice.labels)[Label::Model])] += slice.totals;
            }
        });
    }
    for (ProviderDay& day : days) {
        subtractLogged(day, byOffset[day.offset][{day.day, day.provider}]);
    }
}

Totals totalsOfCell(const ProviderCell& cell) {
    const Usage& usage = cell.usage;
    const bool isUnpriced = !cell.unpricedReason.empty();
    return {.requests = cell.requests,
            .unpricedRequests = isUnpriced ? cell.requests : 0,
            .providerTotals = 1,
            .unpricedTotals = isUnpriced ? 1 : 0,
            .inputTokens = usage.input,
            .cacheReadTokens = usage.cacheRead,
            .cacheWriteTokens = usage.cacheWrite(),
            .outputTokens = usage.output,
            .reasoningTokens = usage.reasoning.value_or(0),
            .outputTokensWithReasoningCount = usage.reasoning ? usage.output : 0,
            .cost = cell.cost,
            .estimatedCost = cell.isEstimated ? cell.cost : Money()};
}

void billCell(const ProviderCell& cell, Biller& biller, Instant time, Totals& totals) {
    // Its tokens are billed by the account's card in their own cells, and what is left of the cost is
    // unknown.
    const bool hasCost = cell.unpricedReason.empty() && !(cell.paysForOtherCells && biller.hasOwnCards());
    const std::optional<Money> billed =
        biller.billDay(cell.model, cell.hasTokens ? std::optional(cell.usage) : std::nullopt, time,
                       hasCost ? std::optional(cell.cost) : std::nullopt);
    totals.billed = billed.value_or(Money());
    totals.unbilledRequests = billed ? 0 : std::max<std::int64_t>(1, cell.requests);
}

} // namespace

void scanProviders(Book& book, const Scan& scan, const std::function<void(const Slice&)>& visit) {
    const Snapshot snapshot(book.database());
    std::vector<ProviderDay> days = loadProviderDays(book, scan.from, scan.to);
    if (days.empty()) {
        return;
    }
    if (scan.basis == Basis::Combined) {
        subtractRequests(book, days);
    }
    Payers payers(book);
    std::set<Labels> labelsSeen;
    for (const ProviderDay& day : days) {
        const Instant noon = day.noon();
        for (const ProviderCell& cell : day.cells) {
            if (!cell.holdsAnything()) {
                continue;
            }
            Labels labels;
            labels[Label::Provider] = day.provider;
            labels[Label::Model] = cell.model;
            labels[Label::Source] = payers.source(cell.sourceIds.front()).name;
            labels[Label::Member] = payers.source(cell.sourceIds.front()).member;
            labels[Label::Project] = cell.project;
            for (const std::int64_t sourceId : cell.sourceIds) {
                labels.fillFrom(payers.source(sourceId).defaults.labels);
            }
            Slice slice{.day = day.day,
                        .time = scan.zone.startOfDay(day.day),
                        .sourceId = cell.sourceIds.front(),
                        .accountId = payers.chooseForReport(labels, cell.sourceIds, Month::of(day.day)),
                        .totals = totalsOfCell(cell),
                        .unpricedReason = cell.unpricedReason};
            if (slice.accountId != 0) {
                labels[Label::Account] = payers.nameOf(slice.accountId);
            }
            slice.labels = &*labelsSeen.insert(labels).first;
            Totals& totals = slice.totals;
            billCell(cell, payers.billerOf(slice.accountId, noon), noon, totals);
            if (scan.basis == Basis::Combined) {
                totals.unloggedCost = totals.cost;
                totals.unloggedBilled = totals.billed;
            }
            visit(slice);
        }
    }
}

} // namespace meterbook
