#include "core/book/stored_request.h"

namespace meterbook {

Totals StoredRequest::totals() const {
    const UsageRecord& record = sighting.record;
    const Usage& usage = record.usage;
    const bool isUnbilled = !billed && (accountId != 0 || price.basis == PriceBasis::Unpriced);
    return {.requests = 1,
            .unpricedRequests = price.basis == PriceBasis::Unpriced ? 1 : 0,
            .incompleteRequests = record.completeness != Completeness::Final ? 1 : 0,
            .undatedRequests = record.timeOrigin == TimeOrigin::FileTime ? 1 : 0,
            .unbilledRequests = isUnbilled ? 1 : 0,
            .inputTokens = usage.input,
            .cacheReadTokens = usage.cacheRead,
            .cacheWriteTokens = usage.cacheWrite(),
            .outputTokens = usage.output,
            .reasoningTokens = usage.reasoning.value_or(0),
            .outputTokensWithReasoningCount = usage.reasoning ? usage.output : 0,
            .cost = price.cost,
            .billed = billed.value_or(accountId != 0 ? Money() : price.cost),
            .inputCost = price.parts.input,
            .cacheReadCost = price.parts.cacheRead,
            .cacheWriteCost = price.parts.cacheWrite,
            .outputCost = price.parts.output,
            .feeCost = price.parts.fees,
            .reasoningCost = price.parts.reasoning,
            .cacheSaving = price.parts.cacheSaving};
}

std::string_view StoredRequest::costSource() const {
    if (price.basis == PriceBasis::Reported) {
        return sighting.record.format == ingestFormat ? "sender" : "record";
    }
    return price.basis == PriceBasis::Card ? "card" : "";
}

} // namespace meterbook
