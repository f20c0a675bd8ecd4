#include "core/formats/apis/bare_usage.h"
#include "core/formats/apis/whole_reply.h"
#include "core/formats/fields.h"
#include "core/formats/tracing/span_attributes.h"
#include "core/formats/tracing/traced_calls.h"

namespace meterbook {
namespace {

Json parentOfSpan(Json span) {
    for (const Json reference : span["references"]) {
        if (reference["refType"].is("CHILD_OF")) {
            return reference["spanID"];
        }
    }
    const Json id = span.firstOf({"parentSpanId", "parentSpanID", "parent_span_id", "parent_id", "parentId"});
    return id ? id : span["parentSpanContext"]["spanId"];
}

TracedCalls::Place placeOfSpan(Json span) {
    const Json context = span.firstOf({"context", "spanContext", "_spanContext"});
    const Json ids = context.isObject() ? context : span;
    const std::string trace = ids.firstOf({"traceId", "trace_id", "traceID"}).text();
    const Json id = ids.firstOf({"spanId", "span_id", "spanID"});
    // Zipkin and the console of the JavaScript SDK say only "id".
    const bool hasPlainId = !id && ids["traceId"] && span["timestamp"].isNumber();
    return {.span = idOfSpan(trace, (hasPlainId ? span["id"] : id).text()),
            .parent = idOfSpan(trace, parentOfSpan(span).text()),
            .mayComeWithoutId = false};
}

void readStartOfSpan(Json span, UsageRecord& record) {
    const Json start =
        span.firstOf({"startTimeUnixNano", "start_time_unix_nano", "start_time", "startTime", "timestamp"});
    // The JavaScript SDK holds seconds and nanoseconds.
    readTimeFrom(start.isArray() && !start.isEmpty() ? *start.begin() : start, record);
}

/// OpenTelemetry's spans: in an export of OTLP, Jaeger or Zipkin, or one by one as its SDKs hold them.
class OtlpFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json value = at.value;
        if (const Json own = value.firstOf({"attributes", "tags"}); own && !placeOfSpan(value).span.empty()) {
            const SpanAttributes attributes(own, value["resource"].firstOf({"attributes", "_attributes"}));
            readSpan(value, attributes, sink,
                     value.firstOf({"process", "localEndpoint"})["serviceName"].text());
            return attributes.hasCounts();
        }
        if (value["traceID"] && value["spans"].isArray()) {
            readJaegerTrace(value, sink);
            return true;
        }
        const Json resources = value.firstOf({"resourceSpans", "resource_spans", "batches"});
        bool found = resources.isArray() && resources.key() != "batches"; // Tempo's name is a common word.
        for (const Json resource : resources) {
            for (const Json scope :
                 resource.firstOf({"scopeSpans", "scope_spans", "instrumentationLibrarySpans"})) {
                found = true;
                for (const Json span : scope["spans"]) {
                    sink.attempt([&] {
                        readSpan(span, {span["attributes"], resource["resource"]["attributes"]}, sink);
                    });
                }
            }
        }
        return found;
    }

private:
    void readJaegerTrace(Json trace, RecordSink& sink) {
        for (const Json span : trace["spans"]) {
            const Json process =
                span["process"] ? span["process"] : trace["processes"][span["processID"].writtenText()];
            sink.attempt([&] {
                readSpan(span, {span["tags"], process["tags"]}, sink, process["serviceName"].text());
            });
        }
    }

    void readSpan(Json span, const SpanAttributes& attributes, RecordSink& sink,
                  const std::string& service = {}) {
        const TracedCalls::Place place = placeOfSpan(span);
        if (!attributes.hasCounts()) {
            m_calls.addOther(place, sink);
            return;
        }
        if (attributes.isAroundCalls()) {
            sink.retire(keyOfRequestId(place.span));
            m_calls.addOther(place, sink);
            return;
        }
        UsageRecord record = sink.blank("otlp");
        const std::string responseId = attributes.responseId();
        sink.identify(record, responseId.empty() ? place.span : responseId,
                      place.span.empty() ? span.minified() : "");
        record.requestId = responseId;
        readStartOfSpan(span, record);
        attributes.describe(record, sink);
        if (record.labels[Label::Project].empty()) {
            record.labels[Label::Project] = service;
        }
        std::vector<UsageRecord> requests = requestsOfReply(attributes({"output.value"}), record);
        if (requests.empty()) {
            attributes.readCounts(record);
            markAsRetold(record);
            requests.push_back(std::move(record));
        }
        if (!requests.front().requestId.empty() && !attributes({"gen_ai.response.id"})) {
            sink.retire(keyOfRequestId(place.span));
        }
        m_calls.add(std::move(requests), place, sink);
    }

    TracedCalls m_calls;
};

} // namespace

std::unique_ptr<Format> makeOtlpFormat() {
    return std::make_unique<OtlpFormat>();
}

} // namespace meterbook
