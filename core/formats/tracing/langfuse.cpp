#include "core/formats/apis/bare_usage.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/apis/whole_reply.h"
#include "core/formats/fields.h"
#include "core/formats/tracing/span_attributes.h"
#include "core/formats/tracing/traced_calls.h"

namespace meterbook {
namespace {

bool isObservation(Json value) {
    constexpr std::array<std::string_view, 10> types = {"GENERATION", "EMBEDDING", "SPAN",  "EVENT",
                                                        "AGENT",      "TOOL",      "CHAIN", "RETRIEVER",
                                                        "EVALUATOR",  "GUARDRAIL"};
    return value.firstOf({"startTime", "start_time"}) && value["id"] &&
           std::ranges::find(types, value["type"].writtenText()) != types.end();
}

TracedCalls::Place placeOfObservation(Json observation) {
    const std::string trace = observation.firstOf({"traceId", "trace_id"}).text();
    return {.span = idOfSpan(trace, observation["id"].text()),
            .parent = idOfSpan(trace,
                               observation.firstOf({"parentObservationId", "parent_observation_id"}).text())};
}

/// A trace's output and metadata repeat those of its first observation.
bool isLangfuseTrace(const Located& at) {
    const Json trace = at.value;
    const bool isBesideThem = trace.key() == "trace" && at.wrapper != nullptr && !trace["observations"];
    const Json observations = (isBesideThem ? at.wrapper->value : trace)["observations"];
    const bool hasObservations =
        observations.isArray() &&
        (trace["projectId"] || (!observations.isEmpty() && isObservation(*observations.begin())));
    return trace["id"] && trace["timestamp"] && (trace["bookmarked"].exists() || hasObservations);
}

/// Langfuse's observations, from a trace's JSON, its API or an export. Their costs are its own estimates.
class LangfuseFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        if (isLangfuseTrace(at)) {
            // Those beside a trace are the same as those inside it, with more detail.
            const bool hasThemBeside = at.wrapper != nullptr && !at.wrapper->value["observations"].isEmpty();
            for (const Json observation : hasThemBeside ? Json() : at.value["observations"]) {
                sink.attempt(
                    [&] { read({.value = observation, .wrapper = &at, .entry = observation}, sink); });
            }
            return true;
        }
        if (!isObservation(at.value)) {
            return false;
        }
        if (at.value["type"].is("GENERATION") || at.value["type"].is("EMBEDDING")) {
            readGeneration(at, sink);
        } else {
            m_calls.addOther(placeOfObservation(at.value), sink);
        }
        return true;
    }

private:
    void readGeneration(const Located& at, RecordSink& sink) {
        const Json observation = at.value;
        const Json metadata = objectIn(observation["metadata"], m_metadata);
        const SpanAttributes attributes(objectIn(metadata["attributes"], m_attributes), {});

        const TracedCalls::Place place = placeOfObservation(observation);
        const std::string responseId = attributes.responseId();
        UsageRecord record = sink.start("langfuse", at, responseId.empty() ? place.span : responseId);
        record.requestId = responseId;
        const std::string_view name = observation["name"].writtenText();
        const bool isAroundSteps =
            (name.starts_with("ai.generate") || name.starts_with("ai.stream")) && !name.contains(".do");
        if (isAroundSteps || attributes.isAroundCalls()) {
            sink.add(aliasOf(keyOfRequestId(place.span), record));
            m_calls.addOther(place, sink);
            return;
        }
        readTimeFrom(observation.firstOf({"startTime", "start_time"}), record);
        if (const Json model = observation.firstOf({"model", "providedModelName", "provided_model_name"})) {
            record.labels[Label::Model] = model.text();
        }
        sink.readMetadata(metadata, record);
        if (record.labels[Label::Session].empty() && at.wrapper != nullptr) {
            record.labels[Label::Session] = at.wrapper->value["trace"]["sessionId"].text();
        }
        attributes.describe(record, sink);

        // Where Langfuse was given no counts it estimates them, so those of the reply and the span come
        // first.
        std::vector<UsageRecord> requests = requestsOfReply(observation["output"], record);
        if (requests.empty()) {
            if (attributes.hasCounts()) {
                attributes.readCounts(record);
            } else {
                readOwnCounts(observation, record);
            }
            if (record.usage.isEmpty() &&
                (observation["level"].is("ERROR") || record.labels[Label::Model].empty())) {
                m_calls.addOther(place, sink);
                return;
            }
            markAsRetold(record);
            requests.push_back(std::move(record));
        }
        m_calls.add(std::move(requests), place, sink);
    }

    Json usageOf(Json observation) {
        for (const Json field :
             {observation.firstOf({"usageDetails", "usage_details"}), observation["usage"]}) {
            if (const Json usage = objectIn(field, m_usage); usage.isObject() && !usage.isEmpty()) {
                return usage;
            }
        }
        return orThrow(
            m_usage.parse(membersOf(observation, {"inputUsage", "outputUsage", "totalUsage", "promptTokens",
                                                  "completionTokens", "totalTokens"})));
    }

    /// Langfuse means its counts not to overlap. Some integrations send them overlapping, with a total.
    void readOwnCounts(Json observation, UsageRecord& record) {
        const Json usage = usageOf(observation);
        const bool hasTotal = static_cast<bool>(usage["total"]);
        const Dialect own{.cache = hasTotal ? Dialect::Cache::ByTotal : Dialect::Cache::Apart,
                          .reasoning = hasTotal ? Lies::Unsaid : Lies::Apart,
                          .omitsZeros = observation["type"].is("EMBEDDING"),
                          .hasModalitiesApart = true};
        readCounts(usage, record, usage["input"].exists() ? own : Dialect());
        if (record.usage.isEmpty()) {
            record.completeness = Completeness::NoCounts;
        } else if (const Json unit = usage["unit"] ? usage["unit"] : observation["unit"];
                   unit && !unit.is("TOKENS")) {
            record.doubt = "`unit` says that the counts are not tokens";
        }
    }

    TracedCalls m_calls;
    JsonParser m_metadata;
    JsonParser m_attributes;
    JsonParser m_usage;
};

} // namespace

std::unique_ptr<Format> makeLangfuseFormat() {
    return std::make_unique<LangfuseFormat>();
}

} // namespace meterbook
