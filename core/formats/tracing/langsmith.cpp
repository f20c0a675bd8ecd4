#include "core/formats/apis/bare_usage.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/apis/whole_reply.h"
#include "core/formats/fields.h"
#include "core/formats/tracing/traced_calls.h"

namespace meterbook {
namespace {

Json firstElement(Json value) {
    return value.isArray() && !value.isEmpty() ? firstElement(*value.begin()) : value;
}

/// LangChain's message in a run's outputs, or else the outputs, which may be the provider's reply.
Json replyOfRun(Json outputs) {
    const Json message = firstElement(outputs["generations"])["message"];
    for (const Json reply : {message["kwargs"], message["data"], message, outputs["output"]}) {
        if (reply.isObject()) {
            return reply;
        }
    }
    return outputs;
}

bool isLangSmithRun(Json run) {
    constexpr std::array<std::string_view, 7> types = {"llm",       "embedding", "chain", "tool",
                                                       "retriever", "prompt",    "parser"};
    return run["dotted_order"] || (std::ranges::find(types, run["run_type"].writtenText()) != types.end() &&
                                   run.firstOf({"trace_id", "start_time", "inputs", "outputs"}));
}

/// An update may have it only at the end of its place in the trace.
std::string idOfRun(Json run) {
    const std::string order = run["dotted_order"].text();
    return providersIdIn(run["id"] ? run["id"].text() : order.substr(order.rfind('Z') + 1));
}

TracedCalls::Place placeOfRun(Json run) {
    return {.span = idOfRun(run), .parent = providersIdIn(run["parent_run_id"].text())};
}

bool isModelRun(Json run) {
    // The update that ends a run may not say its type again.
    const Json type = run["run_type"];
    return type ? type.is("llm") || type.is("embedding")
                : run["extra"]["metadata"]["ls_model_type"] || run["outputs"]["llm_output"].exists();
}

/// LangSmith's runs. A chain's or an agent's counts are the sums of the model runs inside it.
class LangSmithFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json run = at.value;
        const bool endsModelRun = !m_started.empty() && m_started.contains(run["id"].text());
        if (!endsModelRun && !isLangSmithRun(run)) {
            return false;
        }
        if (endsModelRun || isModelRun(run)) {
            sink.attempt([&] { readModelRun(at, sink); });
        } else {
            m_calls.addOther(placeOfRun(run), sink);
        }
        for (const Json child : run["child_runs"]) {
            read({.value = child, .wrapper = at.wrapper, .entry = child}, sink);
        }
        return true;
    }

private:
    static UsageRecord startRun(const Located& at, const std::string& id, RecordSink& sink) {
        const Json run = at.value;
        const Json metadata = run["extra"]["metadata"];
        UsageRecord record = sink.start("langsmith", at, id);
        Labels& labels = record.labels;
        // A run's own "session" is its project.
        labels[Label::Session] = metadata.firstOf({"session_id", "thread_id", "conversation_id"}).text();
        sink.readMetadata(metadata, record);
        Labels named;
        named[Label::Project] = run["session_name"].text();
        named[Label::Provider] =
            metadata["ls_provider"].is("openai") ? "" : asciiLower(metadata["ls_provider"].text());
        for (const Json model :
             {run["outputs"]["model"], run["outputs"]["llm_output"]["model_name"], metadata["ls_model_name"],
              run["extra"]["invocation_params"].firstOf({"model", "model_name"}), run["inputs"]["model"]}) {
            named[Label::Model] = named[Label::Model].empty() ? model.text() : named[Label::Model];
        }
        labels.fillFrom(named);
        return record;
    }

    Json usageOf(Json run, Json outputs) {
        for (const Json usage :
             {outputs["usage_metadata"], run["extra"]["metadata"]["usage_metadata"], outputs["usage"],
              outputs["llm_output"].firstOf({"token_usage", "usage"}), outputs["llmOutput"]["tokenUsage"]}) {
            if (isOpenAiUsage(usage) || isCamelCaseUsage(usage)) {
                return usage;
            }
        }
        return orThrow(m_usage.parse(membersOf(run, {"prompt_tokens", "completion_tokens", "total_tokens",
                                                     "prompt_token_details", "completion_token_details"})));
    }

    /// A run can be sent in two parts, of which only the first has its time and its labels.
    void joinStart(Json run, UsageRecord& record, RecordSink& sink) {
        const std::string id = idOfRun(run);
        if (const auto start = m_started.extract(id)) {
            record.labels.fillFrom(start.mapped().labels);
            if (start.mapped().timeOrigin == TimeOrigin::Recorded) {
                record.time = start.mapped().time;
                record.timeOrigin = TimeOrigin::Recorded;
            }
        } else if (record.timeOrigin != TimeOrigin::Recorded) {
            readTimeFrom(run["end_time"], record);
        }
        if (!id.empty() && !run.firstOf({"end_time", "error"}) && run["outputs"].isEmpty()) {
            m_started.emplace(id, record);
            sink.readFromTop();
        }
    }

    void readModelRun(const Located& at, RecordSink& sink) {
        const Json run = at.value;
        const Json outputs = objectIn(run["outputs"], m_outputs);
        const Json reply = replyOfRun(outputs);
        const TracedCalls::Place place = placeOfRun(run);
        std::string id = place.span;
        for (const Json given :
             {reply["id"], reply["response_metadata"]["id"], outputs["llm_output"]["id"]}) {
            id = looksLikeProvidersId(given.writtenText()) ? given.text() : id;
        }
        UsageRecord record = startRun(at, id, sink);
        joinStart(run, record, sink);
        std::vector<UsageRecord> requests = requestsOfReply(reply, record);
        if (requests.empty()) {
            readCounts(usageOf(run, outputs), record);
            if (record.usage.isEmpty()) {
                if (run["error"]) {
                    if (!place.span.empty()) {
                        sink.add(aliasOf(keyOfRequestId(place.span), record)); // Its start was no request.
                    }
                    return;
                }
                record.completeness = Completeness::NoCounts;
            }
            markAsRetold(record);
            requests.push_back(std::move(record));
        }
        m_calls.add(std::move(requests), place, sink);
    }

    TracedCalls m_calls;
    std::unordered_map<std::string, UsageRecord> m_started; ///< Model runs that have not ended, by id.
    JsonParser m_outputs;
    JsonParser m_usage;
};

} // namespace

std::unique_ptr<Format> makeLangSmithFormat() {
    return std::make_unique<LangSmithFormat>();
}

} // namespace meterbook
