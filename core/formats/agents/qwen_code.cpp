#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/formats/agents/tool_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"
#include "core/pricing/providers.h"

#include <set>

namespace meterbook {
namespace {

/// It shares no id with its reply's line, which follows at once, and for a subagent in another file.
Key keyOfQwenTelemetry(Json prompt, Json output, Instant time) {
    const auto hour = std::chrono::floor<std::chrono::hours>(time).time_since_epoch().count();
    return Key::of("qwen-call:" + std::to_string(countOf(prompt)) + ":" + std::to_string(countOf(output)) +
                   ":" + std::to_string(hour));
}

/// Qwen Code's chats. Their lines are chained as Claude Code's are, and hold what Gemini's API would.
class QwenCodeFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        if (!line["uuid"] || !line["sessionId"] ||
            !(line["usageMetadata"] || line["systemPayload"] || line["message"]["parts"])) {
            return false;
        }
        if (!line["sessionId"].is(m_session.id)) {
            m_session = {.id = line["sessionId"].text(),
                         .project = projectOfDirectory(line["cwd"].text(), sink.place())};
        }
        m_session.branch = line["gitBranch"].text();
        m_session.subagent = line["agentName"].text();
        const Json payload = line["systemPayload"];
        if (line["type"].is("assistant") && line["usageMetadata"]) {
            readReply(line, sink);
        } else if (const Json login = payload["uiEvent"]["auth_type"]) {
            m_session.provider = login.is("qwen-oauth") ? planOf("alibaba") : "";
            if (payload["uiEvent"]["event.name"].is("qwen-code.api_response")) {
                readTelemetry(line, sink);
            }
        } else if (line["subtype"].is("custom_title")) {
            m_session.noteTitle(payload["customTitle"], !payload["titleSource"].is("auto"), sink);
        } else if (line["subtype"].is("chat_compression")) {
            m_session.noteCompaction(line["timestamp"], {}, payload["info"]["originalTokenCount"], sink);
        }
        return true;
    }

    [[nodiscard]] std::string saveState() const override { return m_session.toJson(); }
    void restoreState(Json state) override { m_session = AgentSession::fromJson(state); }

private:
    void readReply(Json line, RecordSink& sink) const {
        UsageRecord record =
            m_session.startCall("qwen-code", Key::of("qwen:" + line["uuid"].text()), line["timestamp"], sink);
        record.labels[Label::Model] = line["model"].text();
        for (const Json part : line["message"]["parts"]) {
            if (const Json tool = part["functionCall"]["name"]) {
                addToolCall(tool.text(), record.labels.tags());
            }
        }
        // Only Gemini's own thoughts are apart from the output, which the total then shows.
        readCounts(line["usageMetadata"], record, {.reasoning = Lies::Inside, .omitsZeros = true});
        if (record.usage.isEmpty()) {
            return;
        }
        const Json counts = line["usageMetadata"];
        const auto keyAt = [&](Instant time) {
            return keyOfQwenTelemetry(counts["promptTokenCount"], counts["candidatesTokenCount"], time);
        };
        for (const Key& key : std::set{keyAt(record.time), keyAt(record.time - std::chrono::minutes(1))}) {
            sink.add(aliasOf(key, record));
        }
        sink.add(std::move(record));
    }

    /// Each call has such a line, and one on the side, as for a summary, has no other.
    void readTelemetry(Json line, RecordSink& sink) const {
        const Json event = line["systemPayload"]["uiEvent"];
        UsageRecord record = m_session.startCall("qwen-code", {}, line["timestamp"], sink);
        record.key = keyOfQwenTelemetry(event["input_token_count"], event["output_token_count"], record.time);
        record.labels[Label::Model] = event["model"].text();
        JsonParser parser;
        const std::string counts = usageAmongMembers(event);
        readCounts(orThrow(parser.parse(counts)), record,
                   {.cache = Dialect::Cache::Inside, .reasoning = Lies::Inside});
        if (!record.usage.isEmpty()) {
            sink.add(std::move(record));
        }
    }

    AgentSession m_session;
};

} // namespace

std::unique_ptr<Format> makeQwenCodeFormat() {
    return std::make_unique<QwenCodeFormat>();
}

} // namespace meterbook
