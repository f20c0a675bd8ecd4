#include "core/formats/fields.h"
#include "core/formats/tracing/events.h"

namespace meterbook {
namespace {

constexpr std::string_view meterEventObject = "meterbook.request";
constexpr std::array<std::string_view, 3> completenessNames = {"no_counts", "partial", "final"};

/// A page of the billing API that was saved to a file.
class MeterEventFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const bool isEvent = at.value["object"].is(meterEventObject);
        if (isEvent) {
            sink.add(readMeterEvent(at.value));
        }
        return isEvent;
    }
};

} // namespace

std::unique_ptr<Format> makeMeterEventFormat() {
    return std::make_unique<MeterEventFormat>();
}

std::string meterEventJson(const UsageRecord& record, std::int64_t ordinal) {
    std::string json = R"({"object":)" + jsonString(meterEventObject);
    const auto put = [&](std::string_view key, std::string_view value) {
        json.append(",\"").append(key).append("\":").append(value);
    };
    const auto putText = [&](std::string_view key, std::string_view text) {
        put(key, text.empty() ? "null" : jsonString(text));
    };
    putText("event_id", eventIdOf(record.key, ordinal));
    putText("request_id", record.requestId);
    putText("occurred_at", formatInstant(record.time));
    for (const Label label : bookLabels) {
        if (label != Label::Source) {
            putText(nameOf(label), record.labels[label]);
        }
    }
    put("tags", record.labels.tags().toJson());
    for (const TokenKind& kind : tokenKinds) {
        put(kind.key, std::to_string(record.usage.*kind.count));
    }
    put("reasoning_tokens", record.usage.reasoning ? std::to_string(*record.usage.reasoning) : "null");
    putText("service_tier", record.level.serviceTier);
    putText("region", record.level.region);
    putText("counts", completenessNames.at(static_cast<std::size_t>(record.completeness)));
    put("finished", record.finished ? "true" : "false");
    putText("format", record.format);
    putText("cost_usd", record.reportedCost ? record.reportedCost->toString() : "");
    putText("billed_usd", record.reportedBilled ? record.reportedBilled->toString() : "");
    put("sums_requests", record.isSum() ? std::to_string(record.requests) : "null");
    putText("doubt", record.doubt);
    putText("usage_json", storedUsageText(record));
    return json + "}";
}

Key keyOfEventId(Json id) {
    const std::string text = id.text();
    const Key key = Key::fromHex(text.substr(0, text.find('-')));
    if (!text.starts_with(key.toHex())) {
        throw BadRecord("event_id is not a meter's");
    }
    return text == key.toHex() ? key : Key::of("event:" + text);
}

UsageRecord readMeterEvent(Json event) {
    const std::optional<Instant> time = parseInstant(event["occurred_at"].text());
    const auto* const counts = std::ranges::find(completenessNames, event["counts"].text());
    if (!time || !isPlausible(*time) || counts == completenessNames.end()) {
        throw BadRecord("a meter's request needs its occurred_at and its counts");
    }
    UsageRecord record{.key = keyOfEventId(event["event_id"]),
                       .requestId = event["request_id"].text(),
                       .format = event["format"].text(),
                       .time = *time,
                       .usage = {.reasoning = optionalCount(event["reasoning_tokens"])},
                       .level = {event["service_tier"].text(), event["region"].text()},
                       .completeness = static_cast<Completeness>(counts - completenessNames.begin()),

                       .reportedCost = optionalCharge(event["cost_usd"]),
                       .reportedBilled = optionalCharge(event["billed_usd"]),
                       .finished = event["finished"].isTrue()};
    for (const Label label : bookLabels) {
        record.labels[label] = label == Label::Source ? "" : event[nameOf(label)].text();
    }
    readStatedTags(event["tags"], record.labels.tags());
    for (const TokenKind& kind : tokenKinds) {
        record.usage.*kind.count = countOf(event[kind.key]);
    }
    record.doubt = event["doubt"].text();
    record.extent = event["sums_requests"] ? Extent::Sum : Extent::Request;
    record.requests = std::max<std::int64_t>(1, countOf(event["sums_requests"]));
    readStoredUsageText(event["usage_json"].text(), record);
    capParts(record.usage);
    return record;
}

} // namespace meterbook
