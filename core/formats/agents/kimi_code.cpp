#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/projects.h"
#include "core/formats/agents/tool_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

namespace meterbook {
namespace {

/// Kimi Code's SESSION/agents/AGENT/wire.jsonl. A step's end repeats its call's usage.
class KimiCodeFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        const Json type = line["type"];
        const bool isOwn = type.is("usage.record") || type.is("llm.request") || type.is("config.update") ||
                           type.startsWith("context.a") || type.startsWith("full_compaction.");
        if (!isOwn || !line["time"].isNumber()) {
            return false;
        }
        if (!std::exchange(m_hasBegun, true)) {
            begin(sink);
        }
        if (type.is("usage.record")) {
            readCall(line, sink);
        } else if (type.is("llm.request")) {
            m_alias = line["modelAlias"].text();
            m_session.model = line["model"].text();
            m_tools.clear();
        } else if (line["event"]["type"].is("tool.call")) {
            addToolCall(line["event"]["name"].text(), m_tools);
        } else if (type.is("context.apply_compaction")) {
            m_session.noteCompaction(line["time"], {}, line["tokensBefore"], sink);
        } else if (line["profileName"] && !m_session.subagent.empty()) {
            m_session.subagent = line["profileName"].text();
        } else if (line["cwd"] && m_session.project.empty()) {
            m_session.project = projectOfDirectory(line["cwd"].text(), sink.place());
        }
        return true;
    }

    [[nodiscard]] std::string saveState() const override {
        const std::string session = m_session.toJson();
        return session.empty() ? ""
                               : R"({"session":)" + session + R"(,"alias":)" + jsonString(m_alias) +
                                     R"(,"tools":)" + jsonString(m_tools.toJson()) + "}";
    }

    void restoreState(Json state) override {
        if (state) {
            m_session = AgentSession::fromJson(state["session"]);
            m_alias = state["alias"].text();
            m_tools = Tags::fromJson(state["tools"].text());
        }
    }

private:
    void begin(RecordSink& sink) {
        const LogPlace& place = sink.place();
        if (folderAbove(place, 2) != "agents") {
            return;
        }
        JsonParser parser;
        const Json state = jsonBeside(place, "../../state.json", parser);
        if (m_session.id.empty()) {
            m_session.id = folderAbove(place, 3);
            m_session.project = projectOfDirectory(state.firstOf({"workDir", "cwd"}).text(), place);
            m_session.subagent = folderAbove(place, 1) == "main" ? "" : "subagent";
        }
        // Any other title is the first prompt.
        if (state["isCustomTitle"].isTrue()) {
            m_session.noteTitle(state["title"], true, sink);
        }
    }

    void readCall(Json line, RecordSink& sink) {
        // A fork copies lines, so the session is left out.
        const Key key = Key::of("kimi:" + line["time"].text() + ":" + line["usage"].minified());
        UsageRecord record = m_session.startCall("kimi-code", key, line["time"], sink);
        // An alias is a provider and a name, and "kimi-code" is the plan.
        const std::string alias = line["model"].text();
        const std::size_t slash = alias.find('/');
        const std::string provider = slash == std::string::npos ? "" : alias.substr(0, slash);
        record.labels[Label::Provider] = providerIfKnown(provider).empty() ? "" : billerNamed(provider);
        if (m_session.model.empty() || (!m_alias.empty() && alias != m_alias)) {
            record.labels[Label::Model] = alias.substr(slash + 1);
        }
        record.labels.tags().fillFrom(std::exchange(m_tools, {}));
        readCounts(line["usage"], record, {.cache = Dialect::Cache::Apart});
        if (!record.usage.isEmpty()) {
            sink.add(std::move(record));
        }
    }

    AgentSession m_session;
    std::string m_alias; ///< Of the latest request's model.
    Tags m_tools;        ///< That it has called.
    bool m_hasBegun = false;
};

} // namespace

std::unique_ptr<Format> makeKimiCodeFormat() {
    return std::make_unique<KimiCodeFormat>();
}

} // namespace meterbook
