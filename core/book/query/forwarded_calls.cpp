#include "core/book/query/forwarded_calls.h"

#include "core/book/stored_request.h"

namespace meterbook {
namespace {

struct ForwardedCall {
    Instant time;
    std::int64_t accountId = 0;
    std::string_view modelKey;
    const Totals* totals = nullptr;
};

void forEachForwardedCall(Book& book, const ProviderDay& day, Instant from,
                          const std::function<void(const ForwardedCall&)>& visit) {
    const Instant end = day.start() + std::chrono::days(1);
    if (from >= end) {
        return;
    }
    ModelKeys keys(book.catalogue());
    const Scan scan{.within = TimeSpan{from, end},
                    .wanted = {{Label::Source, {std::string(meterSourceName)}}}};
    scanRequests(book, scan, std::nullopt, [&](const StoredRequest& request, const Slice& slice) {
        const Labels& labels = *slice.labels;
        const UsageRecord& record = request.sighting.record;
        if (labels[Label::Source] == meterSourceName && labels[Label::Provider] == day.provider &&
            record.format != ingestFormat && !slice.isSubscription) {
            visit({record.time, request.accountId, keys.of(labels[Label::Model]), &slice.totals});
        }
    });
}

/// A cost that names no model goes by the tokens of its project.
bool hasRoomFor(const ProviderDay& day, const ProviderCell& cell, const ForwardedCall& call) {
    const auto isOfModel = [&](const ProviderCell& each) {
        return each.modelKey.empty() || call.modelKey.empty() || each.modelKey == call.modelKey;
    };
    if (!isOfModel(cell)) {
        return false;
    }
    bool hasTokens = false;
    Usage tokens;
    for (const ProviderCell& each : day.cells) {
        if (each.place == cell.place && (cell.modelKey.empty() || each.modelKey == cell.modelKey)) {
            hasTokens = hasTokens || each.hasTokens;
            tokens += isOfModel(each) ? each.usage : Usage();
        }
    }
    return !hasTokens ||
           (tokens.prompt() >= call.totals->promptTokens() && tokens.output >= call.totals->outputTokens);
}

} // namespace

KeysUsage callsAfterReports(Book& book, const ProviderDay& day) {
    KeysUsage late;
    const Instant last = std::ranges::max(day.cells, {}, &ProviderCell::madeAt).madeAt;
    forEachForwardedCall(book, day, last, [&](const ForwardedCall& call) {
        late.add(call.accountId, std::string(call.modelKey), *call.totals);
    });
    return late;
}

std::vector<Totals> callsThatFit(Book& book, const ProviderDay& day, std::span<const std::int64_t> payers) {
    std::vector<Totals> fitting(day.cells.size());
    const bool isPlaceKnown = day.hasPlaceForCalls();
    forEachForwardedCall(book, day, day.start(), [&](const ForwardedCall& call) {
        for (std::size_t i = 0; i < fitting.size(); ++i) {
            const ProviderCell& cell = day.cells[i];
            if (payers[i] != 0 && (isPlaceKnown || payers[i] != call.accountId) && cell.holdsCalls != false &&
                call.time < cell.madeAt && hasRoomFor(day, cell, call)) {
                fitting[i] += *call.totals;
            }
        }
    });
    return fitting;
}

} // namespace meterbook
