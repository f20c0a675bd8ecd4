#include "core/formats/agents/codex_work.h"

#include "core/formats/agents/tool_calls.h"

namespace meterbook {
namespace {

/// Empty if the item is no call.
std::string toolOfItem(Json item) {
    const Json type = item["type"];
    if (type.is("function_call") || type.is("custom_tool_call")) {
        std::string space = item["namespace"].startsWith("mcp__") ? item["namespace"].text() : "";
        space += space.empty() || space.ends_with("__") ? "" : "__";
        return space + item["name"].text();
    }
    if (type.is("web_search_call")) {
        return "web_search";
    }
    return type.is("local_shell_call") ? "shell" : "";
}

} // namespace

void CodexWork::begin(Json meta, Instant time) {
    m_begun = time;
    m_own.add("branch", meta["git"]["branch"].text());
    if (const Json subagent = meta["source"]["subagent"]) {
        m_own.add(agentTag, (subagent.isString() ? subagent : subagent["thread_spawn"]["agent_role"]).text());
        m_own.add(agentTag, "subagent");
    }
}

void CodexWork::follow(Json line, const std::string& session, RecordSink& sink) {
    const Json payload = line["payload"];
    const auto time = [&] { return parseInstant(line["timestamp"].text()).value_or(Instant()); };
    if (const std::string tool = line["type"].is("response_item") ? toolOfItem(payload) : ""; !tool.empty()) {
        // Early versions write a reply's items just after its counts. The next reply takes longer.
        const auto since = m_latest ? time() - m_latest->time : std::chrono::milliseconds(-1);
        if (since >= std::chrono::milliseconds(0) && since < std::chrono::milliseconds(100)) {
            addToolCall(tool, m_latest->labels.tags());
            sink.add(UsageRecord(*m_latest));
        } else {
            addToolCall(tool, m_calls);
        }
    } else if (!std::as_const(m_own)[agentTag].empty()) {
        return; // A subagent has a name and a context of its own.
    } else if (line["type"].is("compacted") &&
               time() - m_begun > std::chrono::seconds(1)) { // Else a fork replays it.
        sink.add(SessionNote{.session = session, .kind = NoteKind::Compaction, .time = time()});
    } else if (payload["type"].is("thread_name_updated")) {
        sink.add(SessionNote{.session = session, .text = payload["thread_name"].text()});
    }
}

void CodexWork::addCalls(UsageRecord& record) {
    record.labels.tags().fillFrom(std::exchange(m_calls, {}));
    m_latest = record;
}

bool CodexWork::mayBeCall(std::string_view payload) {
    constexpr std::string_view opening = R"({"type":")";
    return !payload.starts_with(opening) ||
           payload.substr(0, payload.find('"', opening.size())).ends_with("_call");
}

std::string CodexWork::saveState() const {
    return R"({"own":)" + m_own.toJson() + R"(,"calls":)" + m_calls.toJson() + "}";
}

void CodexWork::restoreState(Json state) {
    m_own = Tags::fromJson(state["own"].raw());
    m_calls = Tags::fromJson(state["calls"].raw());
}

} // namespace meterbook
