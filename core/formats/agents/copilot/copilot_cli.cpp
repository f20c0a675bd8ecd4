#include "core/formats/agents/copilot/copilot_calls.h"
#include "core/formats/agents/copilot/copilot_sums.h"
#include "core/formats/agents/projects.h"
#include "core/formats/agents/tool_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

#include <QRegularExpression>

#include <set>

namespace meterbook {
namespace {

bool isCopilotEvent(Json line) {
    const Json type = line["type"];
    const bool isOwnType = type.startsWith("session.") || type.startsWith("assistant.") ||
                           type.startsWith("subagent.") || type.startsWith("tool.execution_");
    const Json data = line["data"];
    return isOwnType && data.isObject() &&
           (line["parentId"].exists() || type.is("session.start") || type.is("session.usage_record") ||
            data.firstOf({"modelMetrics", "compactionTokensUsed"}));
}

/// Copilot CLI's events.jsonl. Only the newest versions log each call's usage. Others log a reply's output,
/// which stands for it until the run's sums or the database have more.
class CopilotCliFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        const bool isOfSession =
            m_hasBegun && at.wrapper == nullptr && line["type"] && line["data"].isObject();
        if (!isOfSession && !isCopilotEvent(line)) {
            return false;
        }
        if (!std::exchange(m_hasBegun, true)) {
            sink.readFromTop();
            m_session = {.id = folderAbove(sink.place(), 2) == "session-state" ? folderAbove(sink.place(), 1)
                                                                               : "",
                         .provider = billerNamed("copilot")};
            readTitle(sink);
        }
        if (!line["id"] || m_events.insert(Key::of(membersOf(line, {"type", "id", "timestamp"}))).second) {
            readEvent(line, sink);
        }
        return true;
    }

    void flush(RecordSink& sink) override {
        for (; m_handedIn < m_replies.size(); ++m_handedIn) {
            sink.add(UsageRecord(m_replies[m_handedIn]));
        }
        for (auto& [id, call] : std::exchange(m_held, {})) {
            call.labels.tags().fillFrom(id.empty() ? Tags() : m_tools[id]);
            m_calls.add(std::move(call), sink);
        }
    }

private:
    /// A name that the user has not given can be the first prompt.
    void readTitle(RecordSink& sink) const {
        static const QRegularExpression name(R"(^name: (["']?)([^|>\r\n][^\r\n]*?)\1\r?$)",
                                             QRegularExpression::MultilineOption);
        const std::string facts = sink.place().readBeside ? sink.place().readBeside("workspace.yaml") : "";
        if (facts.contains("\nuser_named: true")) {
            sink.add(SessionNote{.session = m_session.id,
                                 .kind = NoteKind::GivenTitle,
                                 .text = name.match(toQString(facts)).captured(2).toStdString()});
        }
    }

    void readEvent(Json line, RecordSink& sink) {
        const Json type = line["type"];
        const Json data = line["data"];
        if (type.is("session.start") || type.is("session.resume")) {
            beginRun(data, sink);
        } else if (type.is("session.model_change")) {
            m_session.model = data["newModel"].text();
        } else if (type.is("subagent.started")) {
            m_subagents[line["agentId"].text()] = data["agentName"].text();
        } else if (type.is("assistant.message")) {
            readReply(line, sink);
        } else if (type.is("session.usage_record")) {
            readCall(line, sink);
        } else if (type.is("session.compaction_complete")) {
            readCompaction(line, sink);
        } else if (type.is("session.shutdown") && !m_logsCalls &&
                   data["modelMetrics"].raw().contains("putTokens")) {
            m_sums.endRun(line, m_session, sink);
            dropReplies(sink);
        }
    }

    void beginRun(Json data, RecordSink& sink) {
        const Json context = data["context"];
        m_session.id = data["sessionId"] ? data["sessionId"].text() : m_session.id;
        // VS Code's transcripts are of this form, and its calls are in its other stores.
        m_logsCalls = m_logsCalls || data["vscodeVersion"];
        if (m_session.project.empty()) {
            m_session.project = projectOfDirectory(context.firstOf({"gitRoot", "cwd"}).text(), sink.place());
        }
        m_session.branch = context["branch"] ? context["branch"].text() : m_session.branch;
        m_session.model = data["selectedModel"] ? data["selectedModel"].text() : m_session.model;
        flush(sink); // The last run crashed, so no sum will hold these.
        m_replies.clear();
        m_handedIn = 0;
        m_sums.beginRun();
    }

    [[nodiscard]] UsageRecord startCall(Json line, Json model, const RecordSink& sink) const {
        UsageRecord record = m_session.startCall("copilot-cli", {}, line["timestamp"], sink);
        record.labels[Label::Model] = model ? model.text() : m_session.model;
        if (const Json agent = line["agentId"]) {
            const auto known = m_subagents.find(agent.text());
            record.labels.tags().add(agentTag, known == m_subagents.end() ? "subagent" : known->second);
        }
        return record;
    }

    void readReply(Json line, const RecordSink& sink) {
        const Json data = line["data"];
        UsageRecord reply = startCall(line, data["model"], sink);
        reply.usage.output = countOf(data["outputTokens"]);
        reply.usageJson = membersOf(data, {"outputTokens"});
        reply.completeness = reply.usage.isEmpty() ? Completeness::NoCounts : Completeness::Partial;
        reply.key = reply.usage.isEmpty() ? Key::of("copilot-reply:" + membersOf(line, {"id", "timestamp"}))
                                          : keyOfCopilotReply(m_session.id, reply.usage.output);
        for (const Json tool : data["toolRequests"]) {
            addToolCall(tool["name"].text(), reply.labels.tags());
        }
        m_tools[data["apiCallId"].text()].joinToolsOf(reply.labels.tags());
        if (m_logsCalls) {
            return;
        }
        m_sums.addReply(reply.usage.output);
        m_replies.push_back(std::move(reply));
    }

    /// An earlier import may have counted them.
    void dropReplies(RecordSink& sink) {
        for (const UsageRecord& reply : std::exchange(m_replies, {})) {
            sink.add(aliasOf(reply.key, reply));
        }
        m_handedIn = 0;
    }

    void readCall(Json line, RecordSink& sink) {
        m_logsCalls = true;
        dropReplies(sink);
        const Json usage = line["data"]["usage"];
        UsageRecord call = startCall(line, usage["model"], sink);
        // A fork repeats its parent's calls.
        const Json accounting = usage["accounting"] ? usage["accounting"] : line["data"]["accounting"];
        if (accounting["sourceSessionId"]) {
            call.labels[Label::Session] = accounting["sourceSessionId"].text();
        }
        if (accounting.firstOf({"sequence", "usageId"}) &&
            !m_events.insert(Key::of(membersOf(accounting, {"sourceSessionId", "sequence", "usageId"})))
                 .second) {
            return;
        }
        if (usage["isByok"].isTrue()) {
            call.labels[Label::Provider].clear();
        }
        readCallsCounts(usage, call);
        m_held.emplace_back(usage["apiCallId"].text(), std::move(call));
    }

    void readCompaction(Json line, RecordSink& sink) {
        const Json data = line["data"];
        if (data["success"].isTrue() && !line["agentId"]) {
            m_session.noteCompaction(line["timestamp"], data["trigger"], data["preCompactionTokens"], sink);
        }
        if (const Json usage = data["compactionTokensUsed"]) {
            UsageRecord call = startCall(line, usage["model"], sink);
            readCallsCounts(usage, call);
            m_sums.addCompaction(call);
            m_compactions.add(std::move(call), sink);
        }
    }

    /// These objects describe the whole call, so only what is named for tokens is a count.
    static void readCallsCounts(Json usage, UsageRecord& call) {
        JsonParser parser;
        const std::string counts = usage["input"] ? usage.minified() : usageAmongMembers(usage);
        call.reportedCost =
            copilotCharge((usage["copilotUsage"] ? usage["copilotUsage"] : usage)["totalNanoAiu"]);
        readCounts(orThrow(parser.parse(counts)), call, {.cache = Dialect::Cache::InsideIfItFits});
    }

    AgentSession m_session;
    CopilotSums m_sums;
    CopilotCalls m_calls;
    CopilotCalls m_compactions;
    std::set<Key> m_events;
    std::map<std::string, std::string> m_subagents; ///< Their kinds, by their ids.
    std::vector<UsageRecord> m_replies;             ///< Of this run.
    std::size_t m_handedIn = 0;
    /// Calls with their ids. The reply that names their tools may come before or after them.
    std::vector<std::pair<std::string, UsageRecord>> m_held;
    std::map<std::string, Tags> m_tools;
    bool m_hasBegun = false;
    bool m_logsCalls = false; ///< So replies and sums would only repeat them.
};

} // namespace

std::unique_ptr<Format> makeCopilotCliFormat() {
    return std::make_unique<CopilotCliFormat>();
}

} // namespace meterbook
