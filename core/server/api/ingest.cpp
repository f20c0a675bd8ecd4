#include "core/formats/tracing/events.h"
#include "core/server/api/billing_api.h"
#include "core/server/body_parser.h"

namespace meterbook {
namespace {

constexpr std::size_t mostIngestBytes = 4 << 20;
constexpr std::size_t mostEvents = 1000;
constexpr Money mostCostOfEvent = Money::fromPicos(powerOfTen(Money::places) * 10'000);
constexpr std::int64_t mostTokensOfEvent = 100'000'000;
constexpr std::int64_t mostSearchesOfEvent = 10'000;

UsageRecord checkedEvent(Json event, RecordSink& sink, Instant now, std::chrono::days oldest) {
    for (const std::string_view name : {"provider", "model", "requestId"}) {
        if (trimmed(event[name].text()).empty()) {
            throw BadRecord(std::string(name) + " is missing");
        }
    }
    UsageRecord record = readIngestEvent({.value = event, .entry = event}, sink);
    if (record.time > now + std::chrono::days(1)) {
        throw BadRecord("timestamp is in the future");
    }
    if (record.time < now - oldest) {
        throw BadRecord("timestamp is over " + counted(oldest.count(), "day") + " ago");
    }
    if (record.reportedCost > mostCostOfEvent) {
        throw BadRecord("estimatedCostUsd is over $10,000, which no one request costs");
    }
    if (std::max(record.usage.prompt(), record.usage.output) > mostTokensOfEvent) {
        throw BadRecord("it has over 100 million tokens, which no one request has");
    }
    if (record.usage.webSearches + record.usage.fileSearches > mostSearchesOfEvent) {
        throw BadRecord("it has over 10,000 searches, which no one request has");
    }
    record.timeOrigin = TimeOrigin::Recorded;
    record.requestId = checkedLabel("requestId", record.requestId);
    for (const Label label : bookLabels) {
        record.labels[label] = checkedLabel(nameOf(label), record.labels[label]);
    }
    Tags stated;
    for (const Json tag : event["tags"].isObject() ? event["tags"] : Json()) {
        addCheckedTag(tag.key(), tag.text(), stated);
    }
    return record;
}

std::vector<UsageRecord> eventsIn(const std::string& text, Instant now, std::chrono::days oldest,
                                  KeptTags keptTags) {
    BodyParser parsing(text.size());
    const Json body = objectOfBody(text, parsing.parser());
    const Json batch = body["events"];
    if (batch.exists() && (!batch.isArray() || batch.isEmpty() || batch.size() > mostEvents)) {
        refuseAsInvalid("events is a list of 1 to 1,000 events.");
    }
    RecordSink sink;
    sink.setClock({.fallbackTime = now});
    sink.tags().keep(std::move(keptTags));
    std::vector<UsageRecord> records;
    try {
        for (const Json event : batch) {
            records.push_back(checkedEvent(event, sink, now, oldest));
        }
        return batch.exists() ? records : std::vector{checkedEvent(body, sink, now, oldest)};
    } catch (const std::runtime_error& bad) {
        const std::string cause = bad.what();
        refuseAsInvalid((batch.exists() ? "events[" + std::to_string(records.size()) + "]: " : "") + cause +
                        (cause.ends_with('.') ? "" : ".") + " Nothing was stored.");
    }
}

} // namespace

void answerIngest(Exchange& exchange, const Caller& caller, Gate& gate, Recorder& recorder,
                  std::chrono::days oldest) {
    if (!caller.terms.canReport) {
        throw Refusal(403, "cannot_report",
                      "This key may call, but not report usage. Whoever runs this meter can allow that.");
    }
    const std::string body = exchange.readBody(mostIngestBytes);
    const Instant now = currentInstant();
    MeteredCall call{.id = newCallId(now),
                     .accountId = caller.accountId,
                     .records = eventsIn(body, now, oldest, gate.keptTags()),
                     .keyId = caller.keyId};
    for (UsageRecord& record : call.records) {
        record.labels[Label::Account] = caller.name;
    }
    gate.settle(caller, {}, call);
    const Stored stored = recorder.record(std::move(call));

    std::vector<std::string> warnings;
    warnings.reserve(stored.unpriced.size());
    for (const auto& [model, reason] : stored.unpriced) {
        warnings.push_back(jsonString(quote(model) + " is stored with no price: " + reason + "."));
    }
    replyJson(exchange,
              R"({"ok":true,"inserted":)" + std::to_string(stored.inserted) + R"(,"skipped":)" +
                  std::to_string(stored.skipped) +
                  (stored.queued > 0 ? R"(,"queued":)" + std::to_string(stored.queued) : "") +
                  (warnings.empty() ? "" : R"(,"warnings":[)" + joined(warnings, ",") + "]") + "}",
              stored.queued > 0 ? 202 : 200);
}

} // namespace meterbook
