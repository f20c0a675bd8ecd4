#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

namespace meterbook {
namespace {

/// Grok Build's updates.jsonl. Each turn ends with the sum of its calls by model, and what xAI charged.
class GrokBuildFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        const Json update = line["params"]["update"];
        if (!update["sessionUpdate"] || !(line["method"].startsWith("_x.ai/") || line["timestamp"])) {
            return false;
        }
        if (!m_session) {
            begin(line["params"], sink);
        }
        if (update["sessionUpdate"].is("auto_compact_completed")) {
            m_session->noteCompaction(line["timestamp"], {}, update["tokens_before"], sink);
        }
        // A subagent's calls are in its parent's turn.
        if (!update["sessionUpdate"].is("turn_completed") || !m_session->subagent.empty()) {
            return true;
        }
        const Json usage = update["usage"];
        for (const Json counts : usage["modelUsage"]) {
            sink.attempt([&] { readSum(line, counts.name(), counts, sink); });
        }
        if (usage && usage["modelUsage"].isEmpty()) {
            readSum(line, m_session->model, usage, sink);
        }
        return true;
    }

private:
    void begin(Json params, RecordSink& sink) {
        const LogPlace& place = sink.place();
        JsonParser parser;
        const Json summary = jsonBeside(place, "summary.json", parser);
        const std::string folder = folderAbove(place, 2);
        m_session = {.id = params["sessionId"].text(),
                     .project = projectOfDirectory(summary["info"]["cwd"].text(), place),
                     .provider = "xai",
                     .model = summary["current_model_id"].text(),
                     .branch = summary["head_branch"].text(),
                     .subagent = summary["session_kind"].startsWith("subagent") ? "subagent" : ""};
        if (m_session->project.empty() && folder.contains('%')) {
            m_session->project = projectOfUri(folder, place);
        }
        m_session->noteTitle(summary["generated_title"], false, sink);
    }

    void readSum(Json line, const std::string& model, Json counts, RecordSink& sink) const {
        constexpr int tickPlaces = 10;
        const Json update = line["params"]["update"];
        const std::string turn = update["prompt_id"] ? update["prompt_id"].text() : line["timestamp"].text();
        UsageRecord record = m_session->startCall("grok-build", Key::of("grok:" + turn + ":" + model),
                                                  line["timestamp"], sink);
        record.labels[Label::Model] = model;
        record.requests = std::max<std::int64_t>(1, countOf(counts["modelCalls"]));
        record.extent = record.requests > 1 ? Extent::Sum : Extent::Request;
        if (const std::optional<Money> charge = optionalCharge(counts["costUsdTicks"], tickPlaces);
            charge && !charge->isZero()) {
            record.reportedCost = charge;
        } else if (!model.starts_with("grok")) {
            record.labels[Label::Provider].clear(); // The user has set up another's model.
        }
        if (counts["costIsPartial"].isTrue() || update["usage"]["usageIsIncomplete"].isTrue()) {
            record.completeness = Completeness::Partial;
        }
        readCounts(counts, record, {.cache = Dialect::Cache::Inside});
        if (!record.usage.isEmpty()) {
            sink.add(std::move(record));
        }
    }

    std::optional<AgentSession> m_session;
};

} // namespace

std::unique_ptr<Format> makeGrokBuildFormat() {
    return std::make_unique<GrokBuildFormat>();
}

} // namespace meterbook
