#include "tests/cli/statusline_test.h"

#include "core/book/transaction.h"
#include "core/parse/json.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

#include <QJsonDocument>

namespace meterbook::test {
namespace {

const bool hasStatuslineTest = registerTest<StatuslineTest>();

/// It costs $0.30.
std::string replyAt(const std::string& id, const std::string& session, const std::string& clock) {
    return line(ClaudeTurn{.id = "msg_" + id,
                           .session = session,
                           .time = "2026-04-10T" + clock + ":00Z",
                           .input = 100'000,
                           .output = 0});
}

std::string transcriptOf(const std::string& session) {
    return "home/.claude/projects/shop/" + session + ".jsonl";
}

/// With the default book, and a window that resets at 14:00.
std::string drawStatus(Workspace& space, const std::string& session, const std::string& percent) {
    space.input = R"({"session_id":")" + session + R"(","transcript_path":)" +
                  jsonString(space.path(transcriptOf(session))) +
                  R"(,"rate_limits":{"five_hour":{"resets_at":1775829600,"used_percentage":)" + percent +
                  "}}}";
    const Outcome outcome = space.runBare({"--timezone", "UTC", "statusline"});
    return outcome.out + outcome.err;
}

QJsonValue defaultBooksJson(Workspace& space, std::vector<std::string> words) {
    words.emplace_back("--json");
    return space.runBare(std::move(words)).json();
}

} // namespace

void StatuslineTest::itReadsOneSessionIntoTheAgentsOwnSource() {
    Workspace space;
    space.write(transcriptOf("s1"), replyAt("1", "s1", "11:50"));
    space.write(transcriptOf("s1/subagents/agent-a"), replyAt("2", "s1", "11:51"));
    space.write(transcriptOf("agent-old"), replyAt("3", "s1", "11:52"));
    space.write(transcriptOf("s2"), replyAt("4", "s2", "11:53"));
    COMPARE_TEXT(drawStatus(space, "s1", "41"), "Session $0.90 · Today $0.90 · 5h 41%\n");
    COMPARE_TEXT(drawStatus(space, "s2", "83.5"), "Session $0.30 · Today $1.20 · 5h 83%, resets 14:00\n");
    QCOMPARE(listed(defaultBooksJson(space, {"sources"})["sources"], {"name"}), "claude-code");
    QCOMPARE(defaultBooksJson(space, {"usage"})["totals"]["cost_usd"], "1.2");
    // A session that is told of a limit is on the plan, however its source is marked.
    QCOMPARE(defaultBooksJson(space, {"limits"})["limits"][0]["sessions"].toArray().size(), 2);
}

void StatuslineTest::aTranscriptInNoSourceIsPricedAndNotStored() {
    Workspace space;
    const std::string log = space.write("a.jsonl", replyAt("1", "s1", "11:50") + replyAt("1", "s1", "11:50"));
    space.json({"import",
                space.write("app.jsonl",
                            line(Chat{.time = "2026-04-10T11:55:00Z", .prompt = 1'000'000, .output = 0}))});
    space.input = R"({"session_id":"s1","transcript_path":)" + jsonString(log) + "}";
    COMPARE_TEXT(space.run({"statusline"}).out, "Session $0.30 · Today $2.30\n");
    COMPARE_TEXT(space.cost(), "2");
    space.json({"import", log});
    COMPARE_TEXT(space.run({"statusline"}).out, "Session $0.30 · Today $2.30\n");
}

void StatuslineTest::aWriterHoldsUpNothingAndLosesNoReading() {
    Workspace space;
    space.write(transcriptOf("s1"), replyAt("1", "s1", "11:50"));
    drawStatus(space, "s1", "10");
    const std::string path = space.path("home/.local/share/meterbook/book.sqlite");
    {
        Book book(path);
        const WriteTransaction holding(book);
        space.append(transcriptOf("s1"), replyAt("2", "s1", "11:59"));
        COMPARE_TEXT(drawStatus(space, "s1", "12"), "Session $0.60 · Today $0.60 · 5h 12%\n");
    }
    QCOMPARE(defaultBooksJson(space, {"limits"})["limits"][0]["used_percent"], 12);
    QVERIFY(std::filesystem::is_empty(path + ".limits"));
}

void StatuslineTest::aRedrawIsNoNewReading() {
    Workspace space;
    space.write(transcriptOf("idle"), replyAt("1", "idle", "09:30"));
    space.write(transcriptOf("busy"), replyAt("2", "busy", "11:50"));
    drawStatus(space, "busy", "41");
    VERIFY_CONTAINS(drawStatus(space, "idle", "5"), "5h 41%\n");
    space.now = at("2026-04-10T13:00:00Z");
    VERIFY_CONTAINS(drawStatus(space, "idle", "5"), "5h 41% (1 hour ago)\n");
    VERIFY_CONTAINS(drawStatus(space, "busy", "41"), "5h 41% (1 hour ago)\n");
    space.append(transcriptOf("busy"), replyAt("3", "busy", "12:59"));
    VERIFY_CONTAINS(drawStatus(space, "busy", "41"), "5h 41%\n");
    space.now = at("2026-04-10T14:01:00Z");
    COMPARE_TEXT(drawStatus(space, "busy", "41"), "Session $0.60 · Today $0.90\n");
}

void StatuslineTest::badInputGivesAShortLine() {
    Workspace space;
    for (const char* const input : {"", "[1]", "{\"session_id\":", "{}"}) {
        space.input = input;
        const Outcome outcome = space.run({"statusline"});
        COMPARE_TEXT(outcome.out + outcome.err, "Meterbook: no status from Claude Code\n");
        QVERIFY(!std::filesystem::exists(space.bookPath()));
    }
    for (const char* const percent : {"1775829600", "null", "-1"}) {
        COMPARE_TEXT(drawStatus(space, "absent", percent), "Session – · Today $0.00\n");
    }
    space.write(transcriptOf("s1"), replyAt("1", "s1", "11:50"));
    space.write("home/.local/share/meterbook/book.sqlite", std::string(4096, 'x'));
    COMPARE_TEXT(drawStatus(space, "s1", "7"), "Session $0.30 (the book cannot be read now) · 5h 7%\n");
}

void StatuslineTest::installingKeepsTheOtherSettings() {
    Workspace space;
    space.environment.insert("CLAUDE_CONFIG_DIR", toQString(space.path("claude")));
    const std::string start = "{\n\t\"theme\": \"dark\",\n\t\"statusLine\": ";
    const std::string before = start + R"({"type": "command", "command": "mine", "padding": 1}, "env": {}})";
    const std::string path = space.write("claude/settings.json", before);
    VERIFY_CONTAINS(space.runBare({"statusline", "--install"}).err, "\"mine\". Add --replace");
    QCOMPARE(bytesOf(path), before);

    QCOMPARE(space.runBare({"--book", "/a b/ada's", "statusline", "--install", "--replace"}).status, 0);
    QCOMPARE(bytesOf(path + ".before-meterbook"), before);
    QVERIFY(bytesOf(path).starts_with(start));
    const QJsonValue set = QJsonDocument::fromJson(bytesOf(path).c_str())["statusLine"];
    QVERIFY(set["command"].toString().endsWith(R"(/meterbook' --book '/a b/ada'\''s' statusline)"));
    QCOMPARE(set["padding"], 1);
    QCOMPARE(space.runBare({"statusline", "--install"}).status, 0);
    QCOMPARE(bytesOf(path + ".before-meterbook"), before);

    space.write("claude/settings.json", "{broken");
    QCOMPARE(space.runBare({"statusline", "--install", "--replace"}).status, 1);
    COMPARE_TEXT(bytesOf(path), "{broken");
}

void StatuslineTest::theCostLineCanBeOfOneSource() {
    Workspace space;
    space.json({"import", space.write("claude.jsonl", replyAt("1", "s1", "11:00"))});
    const auto call = [](const std::string& id, const std::string& time, long long prompt) {
        return line(Chat{
            .id = id, .time = time, .prompt = prompt, .output = 0, .members = R"("session":")" + id + "\","});
    };
    space.json({"import", space.write("app.jsonl", call("now", "2026-04-10T11:30:00Z", 1'000'000) +
                                                       call("ahead", "2027-01-01T00:00:00Z", 4'000'000))});
    COMPARE_TEXT(space.run({"cost", "--line"}).out, "Session $2.00 · Today $2.30\n");
    COMPARE_TEXT(space.run({"cost", "--line", "--source", "claude.jsonl"}).out,
                 "Session $0.30 · Today $0.30\n");
    QCOMPARE(space.run({"cost", "--line", "--source", "claud"}).status, 2);
}

} // namespace meterbook::test
