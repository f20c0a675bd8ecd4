#include "core/formats/agents/agent_session.h"
#include "core/formats/agents/copilot/copilot_calls.h"
#include "core/formats/agents/tool_calls.h"
#include "core/formats/apis/usage_objects.h"
#include "core/formats/fields.h"

namespace meterbook {
namespace {

/// A chat in VS Code: one object, and in later versions a journal of changes to it. Each turn has the counts
/// of its last call alone, and no cache, so it is incomplete.
class CopilotChatFormat : public Format {
public:
    bool read(const Located& at, RecordSink& sink) override {
        const Json line = at.value;
        const Json chat = line["kind"].isNumber() ? line["v"] : line;
        if (line["kind"].isNumber() && line["k"].isArray()) {
            readChange(line, sink);
        } else if (chat["requests"].isArray() && chat.firstOf({"responderUsername", "creationDate"})) {
            begin(chat, sink);
        } else {
            return false;
        }
        sink.readFromTop();
        return true;
    }

private:
    struct Turn {
        std::string id;
        std::string model; ///< After its vendor and a slash.
        std::optional<Instant> start;
    };

    void begin(Json chat, RecordSink& sink) {
        JsonParser parser;
        const Json workspace = jsonBeside(sink.place(), "../workspace.json", parser);
        m_session = {.id = chat["sessionId"].text(),
                     .project = projectOfUri(workspace["folder"].text(), sink.place())};
        m_session.noteTitle(chat["customTitle"], false, sink);
        m_turns.clear();
        addTurns(chat["requests"], sink);
    }

    void readChange(Json change, RecordSink& sink) {
        std::vector<std::string> path;
        for (const Json step : change["k"]) {
            path.push_back(step.text());
        }
        const Json value = change["v"];
        if (path == std::vector<std::string>{"customTitle"}) {
            m_session.noteTitle(value, false, sink);
        } else if (path == std::vector<std::string>{"requests"}) {
            const std::int64_t kept =
                change["kind"].raw() == "1" ? 0 : optionalCount(change["i"]).value_or(std::ssize(m_turns));
            m_turns.resize(std::min(m_turns.size(), static_cast<std::size_t>(kept)));
            addTurns(value, sink);
        } else if (path.size() == 3 && path[0] == "requests") {
            const std::size_t place = toQString(path[1]).toULongLong();
            if (place < m_turns.size() && path[2] == "modelId") {
                m_turns[place].model = value.text();
            } else if (place < m_turns.size() && path[2] == "result") {
                readResult(m_turns[place], value, sink);
            }
        }
    }

    void addTurns(Json requests, RecordSink& sink) {
        for (const Json request : requests) {
            m_turns.push_back({.id = request["requestId"].text(),
                               .model = request["modelId"].text(),
                               .start = parseInstant(request["timestamp"].text())});
            sink.attempt([&] { readResult(m_turns.back(), request["result"], sink); });
        }
    }

    void readResult(const Turn& turn, Json result, RecordSink& sink) {
        const Json facts = result["metadata"];
        const bool hasCounts = result["usage"] || facts["promptTokens"];
        // The editor can show Copilot CLI's sessions, which have logs of their own.
        if ((!hasCounts && facts["toolCallRounds"].isEmpty()) || turn.model.starts_with("copilotcli/")) {
            return;
        }
        if (m_session.project.empty() && facts["cacheKey"].startsWith("file://")) {
            m_session.project = projectOfUri(facts["cacheKey"].text(), sink.place());
        }
        UsageRecord record = startTurn(turn, facts, sink);
        JsonParser parser;
        readCounts(result["usage"]
                       ? result["usage"]
                       : orThrow(parser.parse(membersOf(facts, {"promptTokens", "outputTokens"}))),
                   record);
        if (hasCounts && turn.start) {
            const std::chrono::milliseconds taken(
                toQString(result["timings"]["totalElapsed"].text()).toInt());
            const Key key = keyOfCopilotTurn(record.usage, *turn.start + taken);
            record.key = m_turnOfKey.try_emplace(key, turn.id).first->second == turn.id ? key : record.key;
        }
        sink.add(std::move(record));
    }

    [[nodiscard]] UsageRecord startTurn(const Turn& turn, Json facts, const RecordSink& sink) const {
        UsageRecord record =
            m_session.startCall("copilot-chat", Key::of("copilot-turn:" + turn.id), {}, sink);
        if (turn.start && isPlausible(*turn.start)) {
            record.time = *turn.start;
            record.timeOrigin = TimeOrigin::Recorded;
        }
        const std::size_t slash = turn.model.find('/');
        record.labels[Label::Provider] =
            billerNamed(slash == std::string::npos ? "copilot" : turn.model.substr(0, slash));
        record.labels[Label::Model] =
            facts["resolvedModel"] ? facts["resolvedModel"].text() : turn.model.substr(slash + 1);
        for (const Json round : facts["toolCallRounds"]) {
            for (const Json tool : round["toolCalls"]) {
                addToolCall(tool["name"].text(), record.labels.tags());
            }
        }
        record.completeness = Completeness::Partial;
        return record;
    }

    AgentSession m_session;
    std::vector<Turn> m_turns;
    std::unordered_map<Key, std::string> m_turnOfKey; ///< Two turns can have the same counts.
};

} // namespace

std::unique_ptr<Format> makeCopilotChatFormat() {
    return std::make_unique<CopilotChatFormat>();
}

} // namespace meterbook
