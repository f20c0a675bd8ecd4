#include "core/formats/agents/claude_session.h"

#include "core/base/strings.h"
#include "core/formats/agents/projects.h"
#include "core/formats/agents/tool_calls.h"

#include <QRegularExpression>

#include <filesystem>

namespace meterbook {
namespace {

/// A log's folder is named after where its session began, with hyphens for all but letters and digits. A
/// subagent, or a resumed session, may start below that.
std::string whereSessionBegan(std::string folder, const std::string& logPath) {
    static const QRegularExpression other("[^A-Za-z0-9]");
    for (std::string_view outer = folder; outer.find_last_of("/\\") != std::string_view::npos;
         outer = outer.substr(0, outer.find_last_of("/\\"))) {
        if (logPath.contains("/" + toQString(outer).replace(other, "-").toStdString() + "/")) {
            return std::string(outer);
        }
    }
    return folder;
}

Instant timeOfLine(Json line) {
    return parseInstant(line["timestamp"].text()).value_or(Instant());
}

std::int64_t tokensIn(Json count) {
    return std::max<std::int64_t>(0, toQString(count.text()).toLongLong());
}

std::optional<SessionNote> noteOfLine(Json line) {
    const Json type = line["type"];
    if (type.is("ai-title")) {
        return SessionNote{.kind = NoteKind::Title, .text = line["aiTitle"].text()};
    }
    if (type.is("custom-title")) {
        return SessionNote{.kind = NoteKind::GivenTitle, .text = line["customTitle"].text()};
    }
    if (type.is("pr-link")) {
        return SessionNote{.kind = NoteKind::PullRequest, .text = line["prUrl"].text()};
    }
    if (type.is("system") && line["subtype"].is("compact_boundary")) {
        const Json facts = line["compactMetadata"];
        return SessionNote{.kind = NoteKind::Compaction,
                           .time = timeOfLine(line),
                           .text = facts["trigger"].text(),
                           .tokens = tokensIn(facts["preTokens"])};
    }
    return std::nullopt;
}

} // namespace

void ClaudeSession::follow(Json line, RecordSink& sink) {
    begin(line, sink.place());
    followSummary(line, sink);
    // A subagent compacts a context of its own.
    if (std::optional<SessionNote> note = noteOfLine(line); note && !line["isSidechain"].isTrue()) {
        note->session = line["sessionId"].text();
        sink.add(std::move(*note));
    }
}

void ClaudeSession::begin(Json line, const LogPlace& place) {
    const Json session = line.firstOf({"sessionId", "session_id"});
    if (line["cwd"].isString() && (m_project.empty() || (session && !session.is(m_session)))) {
        m_session = session.text();
        m_project = projectOfDirectory(whereSessionBegan(line["cwd"].text(), place.path), place);
    }
}

void ClaudeSession::followSummary(Json line, RecordSink& sink) {
    constexpr std::size_t mostSummaries = 100;
    if (line["type"].is("assistant")) {
        m_lastReply = line["uuid"].text();
    } else if (line["type"].is("summary") && m_summaries.size() < mostSummaries) {
        m_summaries[line["leafUuid"].text()] = line["summary"].text();
    }
    if (const auto found = m_summaries.find(m_lastReply);
        found != m_summaries.end() && !m_lastReply.empty()) {
        sink.add(SessionNote{.session = m_session, .text = m_summaries.extract(found).mapped()});
    }
}

std::string ClaudeSession::subagentOf(const Located& line, const LogPlace& place) {
    if (const Json named = line.value["attributionAgent"]) {
        return named.text();
    }
    const bool isNested = line.wrapper != nullptr && line.wrapper->value["type"].is("progress");
    if (!line.value["isSidechain"].isTrue() && !isNested && !line.value["parent_tool_use_id"]) {
        return {};
    }
    if (!m_subagent) {
        const std::string name = std::filesystem::path(place.path).stem().string();
        const std::string meta =
            place.readBeside && name.starts_with("agent-") ? place.readBeside(name + ".meta.json") : "";
        JsonParser parser;
        m_subagent = parser.parse(meta).value_or(Json())["agentType"].text();
    }
    return m_subagent->empty() ? "subagent" : *m_subagent;
}

void ClaudeSession::describe(const Located& line, UsageRecord& record, RecordSink& sink) {
    for (const Located* level = &line; level != nullptr; level = level->wrapper) {
        begin(level->value, sink.place());
    }
    if (record.labels[Label::Project].empty() &&
        (m_session.empty() || m_session == record.labels[Label::Session])) {
        record.labels[Label::Project] = m_project;
    }
    Tags& tags = record.labels.tags();
    tags.add(agentTag, subagentOf(line, sink.place()));
    tags.add(skillTag, line.value["attributionSkill"].text());
    tags.join(mcpServerTag, line.value["attributionMcpServer"].text());
    const Json message = line.value["message"];
    for (const Json block : message["content"]) {
        if (block["type"].is("tool_use") || block["type"].is("server_tool_use")) {
            addToolCall(block["name"].text(), tags);
            tags.add(skillTag, block["name"].is("Skill") ? block["input"]["skill"].text() : "");
        }
    }
    if (const Json miss = message["diagnostics"]["cache_miss_reason"]) {
        sink.add(SessionNote{.session = record.labels[Label::Session],
                             .kind = NoteKind::CacheMiss,
                             .time = record.time,
                             .text = miss["type"].text(),
                             .tokens = tokensIn(miss["cache_missed_input_tokens"])});
    }
}

std::string ClaudeSession::saveState() const {
    return R"(,"session":)" + jsonString(m_session) + R"(,"project":)" + jsonString(m_project) +
           R"(,"reply":)" + jsonString(m_lastReply);
}

void ClaudeSession::restoreState(Json state) {
    m_session = state["session"].text();
    m_project = state["project"].text();
    m_lastReply = state["reply"].text();
}

} // namespace meterbook
