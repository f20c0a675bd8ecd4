#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/formats/agents/tool_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/pricing/providers.h"

namespace meterbook {
namespace {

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
