#include "tests/cli/agent_stores_test.h"

#include "core/base/strings.h"
#include "core/import/agent_folders.h"
#include "core/import/log_files.h"
#include "core/sqlite/database.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

namespace meterbook::test {
namespace {

const bool hasAgentStoresTest = registerTest<AgentStoresTest>();

std::string storeOf(Workspace& space, const std::string& name, const std::string& script) {
    const std::string path = space.write(name, "");
    Database(path).runScript(script.c_str());
    return path;
}

/// "requests input output incomplete cost".
std::string figuresOfBook(Workspace& space) {
    const QJsonValue totals = space.totals();
    QStringList figures;
    for (const char* const key :
         {"requests", "input_tokens", "output_tokens", "incomplete_requests", "cost_usd"}) {
        figures << totals[key].toVariant().toString();
    }
    return figures.join(' ').toStdString();
}

std::string copilotEvent(const std::string& type, int minute, const std::string& data) {
    const std::string time = "2026-05-10T12:" + std::to_string(minute) + ":00Z";
    return R"({"type":")" + type + R"(","id":")" + time + R"(","timestamp":")" + time +
           R"(","parentId":null,"data":)" + data + "}\n";
}

/// A reply of 1000 in and 100 out for $0.01, a compaction of 500 and 50 for $0.002, one of 2000 and 200 for
/// $0.02.
std::vector<std::string> copilotRun() {
    return {copilotEvent("session.start", 10,
                         R"({"sessionId":"s","context":{"cwd":"/ada/shop","branch":"cart"}})"),
            copilotEvent("assistant.message", 11, R"({"model":"gpt-4.1","outputTokens":100})"),
            copilotEvent("session.compaction_complete", 12,
                         R"({"success":true,"compactionTokensUsed":{"inputTokens":500,"outputTokens":50,)"
                         R"("model":"gpt-4.1","copilotUsage":{"totalNanoAiu":200000000}}})"),
            copilotEvent("assistant.message", 13, R"({"model":"gpt-4.1","outputTokens":200})"),
            copilotEvent("session.shutdown", 14,
                         R"({"modelMetrics":{"gpt-4.1":{"requests":{"count":2},"totalNanoAiu":3200000000,)"
                         R"("usage":{"inputTokens":3000,"outputTokens":300}}}})")};
}

/// After a resume, a call of 4000 in and 400 out for $0.04, which a later version logs.
std::string copilotsLaterRun() {
    return copilotEvent("session.resume", 30, "{}") +
           copilotEvent("session.usage_record", 31,
                        R"({"usage":{"model":"gpt-4.1","inputTokens":4000,"outputTokens":400,"cost":1,)"
                        R"("apiCallId":"c","copilotUsage":{"totalNanoAiu":4000000000}}})") +
           copilotEvent("assistant.message", 32, R"({"apiCallId":"c","toolRequests":[{"name":"bash"}]})");
}

std::string piReply(int input) {
    return R"({"type":"message","message":{"role":"assistant","provider":"openai","model":"gpt-4.1",)"
           R"("timestamp":177841440)" +
           std::to_string(input) + R"(,"usage":{"input":)" + std::to_string(input) +
           R"(,"output":0,"cacheRead":0,"cacheWrite":0}}})";
}

/// A protobuf field of fewer than 128 bytes, in hex as its content is.
std::string protoField(const std::string& tag, const std::string& content) {
    return tag + QByteArray(1, static_cast<char>(content.size() / 2)).toHex().toStdString() + content;
}

std::string hexOfText(const QByteArray& text) {
    return text.toHex().toStdString();
}

std::string openCodeReply(const std::string& session, int input) {
    return R"({"sessionID":")" + session +
           R"(","agent":"explore","modelID":"gpt-4.1","providerID":"openai",)" +
           R"("time":{"created":177841440)" + std::to_string(input) +
           R"(,"completed":1},"tokens":{"input":)" + std::to_string(input) + R"(,"output":0}})";
}

} // namespace

void AgentStoresTest::copilotsStoresCountEachCallOnceInAnyOrder() {
    for (const bool isStoreFirst : {true, false}) {
        Workspace space;
        const std::string log = space.write("s/events.jsonl", joined(copilotRun(), "") + copilotsLaterRun());
        // It lacks the first reply.
        const std::string store =
            storeOf(space, "session-store.db",
                    "CREATE TABLE assistant_usage_events (session_id, model, input_tokens, output_tokens, "
                    "total_nano_aiu, created_at); INSERT INTO assistant_usage_events VALUES "
                    "('s', 'gpt-4.1', 500, 50, 200000000, '2026-05-10 12:12:00'), "
                    "('s', 'gpt-4.1', 2000, 200, 2000000000, '2026-05-10 12:13:00'), "
                    "('s', 'gpt-4.1', 4000, 400, 4000000000, '2026-05-10 12:31:00')");
        space.json({"import", isStoreFirst ? store : log});
        space.json({"import", isStoreFirst ? log : store});
        QCOMPARE(figuresOfBook(space), "4 7500 750 0 0.072"); // 0.01 + 0.002 + 0.02 + 0.04
        QCOMPARE(space.totals()["spend_usd"], "0");
        QCOMPARE(space.totals({"--tag", "tool=bash"})["cost_usd"], "0.04");
    }
}

void AgentStoresTest::copilotsLogCountsOnceAsItGrows() {
    // Until the sums come, a reply is its output at $8 a million: 0.0008, and 0.0016.
    const std::vector<std::string> expected = {"0 0 0 0 0", "1 0 100 1 0.0008", "2 500 150 1 0.0028",
                                               "3 500 350 2 0.0044", "3 3500 350 0 0.032"};
    Workspace space;
    for (std::size_t i = 0; const std::string& line : copilotRun()) {
        space.json({"import", space.append("events.jsonl", line)});
        QCOMPARE(figuresOfBook(space), expected[i++]);
    }
    space.json({"import", space.append("events.jsonl", copilotsLaterRun())});
    QCOMPARE(figuresOfBook(space), "4 7500 750 0 0.072");
    QCOMPARE(space.totals({"--project", "shop", "--tag", "branch=cart"})["requests"], 4);
}

void AgentStoresTest::aTraceTakesThePlaceOfAChatsTurn() {
    for (const bool areTracesFirst : {true, false}) {
        Workspace space;
        const std::string chat =
            space.write("chat.jsonl", R"({"kind":0,"v":{"sessionId":"s","creationDate":1,"requests":[]}}
{"kind":2,"k":["requests"],"v":[{"requestId":"a","timestamp":1778414390000,"modelId":"copilot/gpt-4.1"}]}
{"kind":1,"k":["requests",0,"result"],"v":{"metadata":{"promptTokens":2000,"outputTokens":200}}}
{"kind":2,"k":["requests"],"v":[{"requestId":"b","timestamp":1778414500000,"modelId":"copilot/gpt-4.1"}]}
{"kind":1,"k":["requests",1,"result"],"v":{"usage":{"promptTokens":4000,"completionTokens":400}}}
)");
        // They have both calls of the first turn, and their sum.
        const std::string traces = storeOf(
            space, "agent-traces.db",
            "CREATE TABLE spans (span_id, operation_name, start_time_ms, response_model, input_tokens, "
            "cached_tokens, output_tokens); INSERT INTO spans VALUES "
            "('1', 'chat', 1778414391000, 'gpt-4.1', 1000, NULL, 100), "
            "('2', 'chat', 1778414405000, 'gpt-4.1', 2000, 1000, 200), "
            "('3', 'invoke_agent', 1778414390000, 'gpt-4.1', 3000, 1000, 300)");
        space.json({"import", areTracesFirst ? traces : chat});
        space.json({"import", areTracesFirst ? chat : traces});
        QCOMPARE(figuresOfBook(space), "3 6000 700 1 0.0181"); // (6000 x 2 + 1000 x 0.5 + 700 x 8) / 1e6
    }
}

void AgentStoresTest::openClawsDatabaseOverlapsItsFiles() {
    Workspace space;
    // A zstd frame with one block that is stored as it is. The block's header is its size times 8, plus 1.
    const QByteArray third = QByteArray::fromStdString(piReply(4000));
    const qsizetype header = (third.size() * 8) + 1;
    const std::string packed = "28b52ffd0000" + hexOfText(QByteArray(1, static_cast<char>(header % 256)) +
                                                          static_cast<char>(header / 256) + '\0' + third);
    space.write("home/.openclaw/agents/main/sessions/s.jsonl.reset.2026-05-11", piReply(1000) + "\n");
    storeOf(space, "home/.openclaw/agents/main/agent/openclaw-agent.sqlite",
            "CREATE TABLE transcript_events (session_id, seq, event_json, event_zstd); "
            "INSERT INTO transcript_events VALUES ('s', 1, '" +
                piReply(1000) + "', NULL), ('s', 2, '" + piReply(2000) + "', NULL), ('s', 3, NULL, x'" +
                packed + "')");
    space.json({"import"});
    QCOMPARE(figuresOfBook(space), "3 7000 0 0 0.014"); // 7000 x 2 / 1e6
    QCOMPARE(space.totals({"--session", "s"})["requests"], 3);
}

void AgentStoresTest::antigravityIsDecodedAndLeftAsItWas() {
    Workspace space;
    const std::string time = "0880b5c2d106";
    // Model 1 with 100 in, 20 out and 50 read; and model 2 with 7 in and 3 out.
    const std::string usage = "0801106418142832" + protoField("5a", hexOfText("first"));
    const std::string small = "080210071803" + protoField("5a", hexOfText("second"));
    const std::string generation =
        protoField("0a", protoField("22", usage) + protoField("4a", protoField("22", time)) +
                             protoField("aa01", hexOfText("Gemini 3.1 Pro (High)")));
    const std::string path = storeOf(
        space, "home/.gemini/antigravity-cli/conversations/c.db",
        "PRAGMA journal_mode = WAL; CREATE TABLE gen_metadata (data); CREATE TABLE steps (metadata); "
        "INSERT INTO gen_metadata VALUES (x'" +
            generation + "'), (x'0a7f'); INSERT INTO steps VALUES (x'" + protoField("0a", time) +
            protoField("4a", usage) + "'), (x'" + protoField("0a", time) + protoField("4a", small) + "')");
    QCOMPARE(space.json({"import"})["rejected_records"], 1);
    QCOMPARE(figuresOfBook(space), "2 107 23 0 0.00045"); // (100 x 2 + 50 x 0.2 + 20 x 12) / 1e6
    QCOMPARE(space.totals()["unpriced_requests"], 1);
    QCOMPARE(space.totals()["spend_usd"], "0");
    QVERIFY(!std::filesystem::exists(path + "-wal"));
}

void AgentStoresTest::openCodesSubagentsJoinTheirFirstAncestor() {
    Workspace space;
    const std::string storage = "home/.local/share/opencode/storage/";
    space.write(storage + "session/p/top.json", R"({"id":"top"})");
    space.write(storage + "session/p/child.json", R"({"id":"child","parentID":"top"})");
    space.write(storage + "session/p/leaf.json", R"({"id":"leaf","parentID":"child"})");
    space.write(storage + "message/top/1.json", openCodeReply("top", 1000));
    space.write(storage + "message/leaf/2.json", openCodeReply("leaf", 2000));
    storeOf(space, "home/.local/share/kilo/kilo.db",
            "CREATE TABLE session (id, parent_id); CREATE TABLE message (id, session_id, data); "
            "INSERT INTO session VALUES ('top', NULL), ('a', 'top'), ('b', 'a'); "
            "INSERT INTO message VALUES (1, 'b', '" +
                openCodeReply("b", 4000) + "')");
    space.json({"import"});
    QCOMPARE(space.totals({"--session", "top"})["input_tokens"], 7000);
    QCOMPARE(space.totals({"--tag", "agent=explore"})["input_tokens"], 6000);
}

void AgentStoresTest::onlyLogsAreFoundInEachSystemsPlaces() {
    Workspace space;
    const std::string task = "home/AppData/Local/Packages/Claude_x/LocalCache/Roaming/Claude/"
                             "local-agent-mode-sessions/a/o/local_1/";
    const std::string code = "home/Library/Application Support/Code/User/";
    std::set<std::string> logs;
    for (const std::string& name : std::vector<std::string>{
             task + "audit.jsonl", task + ".claude/projects/p/s.jsonl",
             code + "workspaceStorage/w/chatSessions/s.jsonl",
             "roaming/Code/User/globalStorage/saoudrizwan.claude-dev/tasks/1/ui_messages.json",
             "copilot/session-state/s/events.jsonl", "copilot/session-store.db",
             "home/.codex/sessions/s.jsonl", "home/.codex/session_index.jsonl",
             "home/.clawdbot/agents/main/sessions/s.jsonl.deleted.1",
             "home/.kimi-code/sessions/w/s/agents/main/wire.jsonl", "home/.kimi/sessions/w/s/wire.jsonl",
             "home/.grok/sessions/w/s/updates.jsonl", "home/.qwen/projects/p/chats/s.jsonl",
             "home/.pi/agent/sessions/w/s.jsonl", "home/.local/share/amp/threads/T-1.json",
             "home/.factory/sessions/w/s.settings.json"}) {
        logs.insert(space.write(name, ""));
    }
    for (const std::string& name : std::vector<std::string>{
             task + "outputs/audit.jsonl", task + ".claude/.credentials.json",
             code + "workspaceStorage/w/other/s.jsonl", code + "workspaceStorage/w/workspace.json",
             "copilot/session-state/s/files/events.jsonl",
             "home/.clawdbot/agents/main/agent/auth-profiles.json", "home/.codex/auth.json"}) {
        space.write(name, "");
    }
    space.environment.insert("APPDATA", toQString(space.path("roaming")));
    space.environment.insert("COPILOT_HOME", toQString(space.path("copilot")));
    std::set<std::string> found;
    for (const AgentFolder& place : usualAgentFolders(space.environment)) {
        const LogListing listing = listAgentsLogs(place);
        std::ranges::transform(listing.files, std::inserter(found, found.end()), &LogFile::path);
        QVERIFY(!joined(listing.folders).contains("/outputs"));
    }
    QCOMPARE(joined(found), joined(logs));
}

void AgentStoresTest::titlesAreNeverPrompts() {
    Workspace space;
    const std::string call =
        R"({"type":"usage.record","usage":{"inputOther":1,"output":1},"time":1778414400000})";
    space.write("home/.kimi-code/sessions/w/a/agents/main/wire.jsonl", call + "\n");
    space.write("home/.kimi-code/sessions/w/a/state.json", R"({"title":"My prompt","isCustomTitle":false})");
    space.write("home/.kimi-code/sessions/w/b/agents/main/wire.jsonl", call + "\n");
    space.write("home/.kimi-code/sessions/w/b/state.json", R"({"title":"Renamed","isCustomTitle":true})");
    space.write("home/.codex/sessions/empty.jsonl", "");
    space.write("home/.codex/session_index.jsonl",
                R"({"id":"c","thread_name":"Cart totals","updated_at":"2026-05-10T12:00:00Z"})"
                "\n");
    space.write("home/.copilot/session-state/s/events.jsonl", copilotRun().front());
    space.write("home/.copilot/session-state/s/workspace.yaml",
                "id: s\nname: 'Tax: rates'\nuser_named: true\n");
    QCOMPARE(space.json({"import"})["rejected_records"], 0);
    Database book(space.bookPath());
    std::vector<std::string> titles;
    for (Statement row = book.query("SELECT text FROM session_notes ORDER BY 1"); row.next();) {
        titles.push_back(row.text());
    }
    QCOMPARE(joined(titles), "Cart totals, Renamed, Tax: rates");
}

void AgentStoresTest::agentsWithNoExactCountsSaySo() {
    Workspace space;
    space.write("logs/.aider.chat.history.md",
                "\n# aider chat started at 2026-05-10 12:00:00\n\n" + piReply(1000) + "\n");
    space.write("logs/s.json", R"({"session_id":"s","session_state":{"user_turn_metadatas":[]}})");
    const Outcome outcome = space.run({"import", space.path("logs")});
    const std::string said = outcome.out + outcome.err;
    QVERIFY(said.contains("aider, which logs no exact counts") &&
            said.contains("Kiro, which logs no exact counts"));
    QVERIFY(!said.contains("no usage"));
    QCOMPARE(space.totals()["requests"], 0);
}

} // namespace meterbook::test
