#include "core/base/strings.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"
#include "core/formats/tracing/events.h"

namespace meterbook {

bool isIngestEvent(Json value) {
    return value.firstOf({"inputTokens", "outputTokens", "estimatedCostUsd"}) && value["model"].isString() &&
           value.firstOf({"requestId", "provider"});
}

UsageRecord readIngestEvent(const Located& at, RecordSink& sink) {
    const Json event = at.value;
    UsageRecord record = sink.start(ingestFormat, at, std::string(trimmed(event["requestId"].text())));
    requireRecordedTime(record, event["timestamp"]);
    readLabels(event["labels"], record.labels);
    readStatedTags(event["tags"], record.labels.tags());
    const std::int64_t prompt = countOf(event["inputTokens"]);
    if (const std::int64_t cache = countOf(event["cachedTokens"]) + countOf(event["cacheWriteTokens"]);
        cache > prompt) {
        throw BadRecord("inputTokens is " + std::to_string(prompt) + ", and must include the " +
                        std::to_string(cache) + " of cachedTokens and cacheWriteTokens");
    }
    record.reportedCost = optionalCharge(event["estimatedCostUsd"]);
    // Only under the event's own names is the cache sure to be inside.
    const bool hasOwnNames = static_cast<bool>(event.firstOf({"cachedTokens", "cacheWriteTokens"}));
    JsonParser parser;
    readCounts(orThrow(parser.parse(usageAmongMembers(event))), record,
               {.cache = hasOwnNames ? Dialect::Cache::Inside : Dialect::Cache::AsNamed, .omitsZeros = true});
    return record;
}

} // namespace meterbook
