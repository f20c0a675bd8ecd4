#include "tests/cli/sessions_test.h"

#include "core/base/strings.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/transcripts.h"
#include "tests/support/workspace.h"

#include <QRandomGenerator>

namespace meterbook::test {
namespace {

const bool hasSessionsTest = registerTest<SessionsTest>();

std::string onApril5(const std::string& clock) {
    return "2026-04-05T" + clock + ":00Z";
}

/// These keys of each item, as "a/b c/d".
std::string keysOfEach(const QJsonValue& items, const QStringList& keys) {
    QStringList all;
    for (const auto& item : items.toArray()) {
        QStringList values;
        for (const QString& key : keys) {
            values << item.toObject().value(key).toVariant().toString();
        }
        all << values.join('/');
    }
    return all.join(' ').toStdString();
}

std::string listedSessions(Workspace& space, std::vector<std::string> options,
                           const QStringList& keys = {"session"}) {
    options.insert(options.begin(), "sessions");
    return keysOfEach(space.json(options)["sessions"], keys);
}

std::string eventsOfSession(Workspace& space, const std::string& session = "s1") {
    return keysOfEach(space.json({"sessions", session})["events"],
                      {"turn", "kind", "rewritten_tokens", "cost_usd"});
}

/// Writes a session of random work, and gives what it costs at $3 a million.
Money writeRandomSession(Workspace& space, const std::string& session, QRandomGenerator& random) {
    const auto oneOf = [&](const std::vector<std::string>& values) {
        return values.at(random.bounded(static_cast<quint32>(values.size())));
    };
    std::string log;
    std::int64_t tokens = 0;
    for (int turn = random.bounded(1, 30); turn > 0; --turn) {
        AgentReply reply{
            .id = session + "-" + std::to_string(turn),
            .time = formatInstant(at("2026-04-05T00:00:00Z") + std::chrono::minutes(random.bounded(4'000))),
            .session = session,
            .input = random.bounded(1, 150'000),
            .branch = oneOf({"", "main", "fix"}),
            .agent = oneOf({"", "", "Explore", "Plan"}),
            .skill = oneOf({"", "pdf"})};
        for (int call = random.bounded(4); call > 0; --call) {
            reply.tools.push_back(oneOf({"Bash", "Read", "mcp__github__get_issue", "mcp__docs__find"}));
        }
        tokens += reply.input;
        log += line(reply);
    }
    space.write("logs/" + session + ".jsonl", log);
    return usd("0.000003") * tokens;
}

} // namespace

void SessionsTest::aSessionCanBeRecognised() {
    Workspace space;
    space.json(
        {"import",
         space.write(
             "a.jsonl",
             line(AgentReply{.id = "1", .input = 100'000, .branch = "main"}) +
                 titleLine("s1", "Mend the cart") +
                 R"({"type":"custom-title","customTitle":"Cart","sessionId":"s1"})"
                 "\n"
                 R"({"type":"pr-link","prUrl":"https://example.com/shop/pull/7","sessionId":"s1"})"
                 "\n" +
                 line(AgentReply{.id = "2", .time = onApril5("12:20"), .input = 200'000, .branch = "fix"}) +
                 line(Chat{}))});
    // 300,000 × $3 a million. The dearer branch leads, and the name that the user gave wins.
    COMPARE_TEXT(listedSessions(
                     space, {"--all"},
                     {"session", "title", "project", "branch", "started_at", "duration_seconds", "cost_usd"}),
                 "s1/Cart/shop/fix/2026-04-05T12:00:00Z/1200/0.9");
    const std::string table = space.run({"sessions", "--all"}).out;
    for (const char* const part : {"Cart", "fix +1 #7", "claude-sonnet-4-6", "20 min", "$0.90"}) {
        VERIFY_CONTAINS(table, part);
    }
    VERIFY_CONTAINS(space.run({"sessions", "s"}).out, "https://example.com/shop/pull/7");
    QCOMPARE(space.run({"sessions", "t"}).status, 1);
    QCOMPARE(space.run({"sessions", "s1", "--last", "7d"}).status, 2);
}

void SessionsTest::aRangeNarrowsTheCostAndNotTheStart() {
    Workspace space;
    space.json({"import",
                space.write("a.jsonl",
                            line(AgentReply{.id = "1", .time = "2026-04-03T23:00:00Z", .input = 100'000}) +
                                line(AgentReply{.id = "2", .time = onApril5("23:00"), .input = 200'000}))});
    const QStringList keys{"started_at", "duration_seconds", "cost_usd", "whole_cost_usd"};
    // Two days are 172,800 seconds. In Berlin the second request is on 6 April.
    COMPARE_TEXT(listedSessions(space, {"--from", "2026-04-05"}, keys),
                 "2026-04-03T23:00:00Z/172800/0.6/0.9");
    COMPARE_TEXT(listedSessions(space, {"--to", "2026-04-05", "--timezone", "Europe/Berlin"}, keys),
                 "2026-04-03T23:00:00Z/172800/0.3/0.9");
    COMPARE_TEXT(listedSessions(space, {"--from", "2026-04-04", "--to", "2026-04-04"}), "");
    VERIFY_CONTAINS(space.run({"sessions", "--from", "2026-04-05"}).out, "s1 *");
}

void SessionsTest::sortsSearchesAndLimits() {
    Workspace space;
    space.write("logs/a.jsonl",
                line(AgentReply{.id = "1", .time = onApril5("09:00"), .session = "a", .input = 100'000}) +
                    line(AgentReply{.id = "2", .time = onApril5("15:00"), .session = "a", .input = 100'000}) +
                    titleLine("a", "Zebra crossing"));
    space.write(
        "logs/b.jsonl",
        line(AgentReply{
            .id = "3", .time = onApril5("11:00"), .session = "b", .input = 150'000, .branch = "hotfix"}));
    space.write("logs/c.jsonl",
                line(AgentReply{.id = "4", .time = "2026-04-01T11:00:00Z", .session = "c", .input = 50'000}));
    space.json({"import", space.path("logs")});
    COMPARE_TEXT(listedSessions(space, {"--all"}), "b a c");
    COMPARE_TEXT(listedSessions(space, {"--all", "--limit", "1"}), "b");
    COMPARE_TEXT(listedSessions(space, {"--all", "--reverse", "--limit", "2"}), "c a");
    COMPARE_TEXT(listedSessions(space, {"--all", "--sort", "cost_usd"}), "a b c");
    COMPARE_TEXT(listedSessions(space, {"--all", "--sort", "duration_seconds", "--limit", "1"}), "a");
    COMPARE_TEXT(listedSessions(space, {"--all", "--sort", "title"}), "b c a");
    COMPARE_TEXT(listedSessions(space, {"--all", "--search", "ZEBRA"}), "a");
    COMPARE_TEXT(listedSessions(space, {"--all", "--search", "hotf"}), "b");
    COMPARE_TEXT(listedSessions(space, {"--all", "--tag", "branch=hotfix"}), "b");
    // The totals are of all three: 400,000 × $3 a million.
    QCOMPARE(space.json({"sessions", "--all", "--limit", "1"})["totals"]["cost_usd"].toString(), "1.2");
}

void SessionsTest::plansAndGapsShow() {
    Workspace space;
    space.json({"import", "--subscription",
                space.write("plan.jsonl", line(AgentReply{.id = "1", .input = 100'000}))});
    space.json(
        {"import", space.write("api.jsonl",
                               line(AgentReply{.id = "2", .session = "s2", .input = 200'000}) +
                                   line(AgentReply{
                                       .id = "3", .session = "s2", .model = "claude-unheard", .input = 5}))});
    COMPARE_TEXT(
        listedSessions(space, {"--all"}, {"session", "spend_usd", "subscription_usd", "unpriced_requests"}),
        "s1/0/0.3/0 s2/0.6/0/1");
    COMPARE_TEXT(listedSessions(space, {"--all", "--sort", "spend_usd"}), "s2 s1");
    COMPARE_TEXT(listedSessions(space, {"--all", "--sort", "subscription_usd"}), "s1 s2");
    const std::string table = space.run({"sessions", "--all"}).out;
    VERIFY_CONTAINS(table, "1 request is unpriced");
    QVERIFY(!table.contains("$0.90"));
    VERIFY_CONTAINS(space.run({"sessions", "s1"}).out, "$0.30 at API prices");
    VERIFY_CONTAINS(space.run({"sessions", "s2"}).out, "claude-unheard × 1");
}

void SessionsTest::aPauseCostsWhatRewritingTakesBeyondReading() {
    Workspace space;
    space.json(
        {"import",
         space.write(
             "a.jsonl",
             line(AgentReply{.id = "1", .written = 100'000}) +
                 line(AgentReply{.id = "2", .time = onApril5("12:01"), .read = 100'000, .written = 10'000}) +
                 line(AgentReply{
                     .id = "3", .time = onApril5("13:01"), .read = 10'000, .writtenForAnHour = 105'000}) +
                 line(AgentReply{
                     .id = "4", .time = onApril5("13:31"), .read = 15'000, .writtenForAnHour = 101'000}) +
                 line(AgentReply{
                     .id = "5", .time = onApril5("15:31"), .read = 116'000, .writtenForAnHour = 1'000}))});
    // Of the 110,000 that were cached, 100,000 are written again, at $6 less $0.30 a million. Half an hour is
    // within that write's life, so the next 100,000 are lost for another reason. The last pause loses
    // nothing.
    COMPARE_TEXT(eventsOfSession(space), "3/pause/100000/0.57 4/cache_miss/100000/0.57");
    VERIFY_CONTAINS(space.run({"sessions", "s1"}).out, "A pause of 1 h cost $0.57 to rewrite 100K tokens");
    space.json({"rates", "discount", "anthropic", "10"});
    COMPARE_TEXT(eventsOfSession(space), "3/pause/100000/0.513 4/cache_miss/100000/0.513"); // × 0.9
}

void SessionsTest::aCacheWithFreeWritesIsMissedToo() {
    Workspace space;
    std::string log;
    for (const auto& [clock, prompt, cached] : {std::tuple("12:00", 40'000, 0),
                                                {"12:01", 50'000, 39'936},
                                                {"12:02", 60'000, 49'920},
                                                {"14:02", 61'000, 0}}) {
        log += line(Chat{.id = clock,
                         .time = onApril5(clock),
                         .prompt = prompt,
                         .cached = cached,
                         .members = R"("session":"s1",)"});
    }
    space.json({"import", space.write("a.jsonl", log)});
    COMPARE_TEXT(eventsOfSession(space), "4/pause/60000/0.09"); // 60,000 × ($2 − $0.50) a million.
}

void SessionsTest::aSwitchACompactionOrASubagentIsNoPause() {
    Workspace space;
    const std::string haiku = "claude-haiku-4-5"; // $1.25 written and $0.10 read, per million.
    space.write(
        "logs/s1.jsonl",
        line(AgentReply{.id = "1", .written = 100'000}) +
            line(AgentReply{.id = "2", .time = onApril5("12:01"), .model = haiku, .input = 3'000}) +
            line(AgentReply{.id = "3", .time = onApril5("12:04"), .read = 100'000, .written = 1'000}) +
            compactionLine("s1", onApril5("13:00")) +
            line(AgentReply{.id = "4", .time = onApril5("13:01"), .read = 10'000, .written = 20'000}) +
            line(AgentReply{.id = "5", .time = onApril5("14:00"), .model = haiku, .written = 32'000}) +
            line(AgentReply{.id = "6",
                            .time = onApril5("15:00"),
                            .model = haiku,
                            .written = 33'000,
                            .missReason = "tools_changed"}));
    space.write("logs/agent-a.jsonl",
                line(AgentReply{.id = "7", .time = onApril5("12:02"), .written = 20'000, .agent = "Plan"}));
    space.write("logs/agent-b.jsonl",
                line(AgentReply{.id = "8", .time = onApril5("12:03"), .written = 40'000, .agent = "Plan"}));
    space.json({"import", space.path("logs")});
    COMPARE_TEXT(eventsOfSession(space), "3/subagent//0.075 4/subagent//0.15 " // 20,000 and 40,000 × $3.75
                                         "6/compaction/20000/0.069 "           // × ($3.75 − $0.30)
                                         "7/model_switch/30000/0.0345 "        // × ($1.25 − $0.10)
                                         "8/cache_miss/32000/0.0368");
    const std::string text = space.run({"sessions", "s1"}).out;
    VERIFY_CONTAINS(text, "turned 101K tokens into 30K");
    VERIFY_CONTAINS(text, "A change of tools cost");
}

void SessionsTest::unrelatedCallsAndSumsHaveNoMisses() {
    Workspace space;
    space.write("logs/app.jsonl",
                line(Chat{.id = "1", .prompt = 50'000, .cached = 2'048, .members = R"("session":"s1",)"}) +
                    line(Chat{.id = "2",
                              .time = onApril5("14:00"),
                              .prompt = 60'000,
                              .cached = 2'048,
                              .members = R"("session":"s1",)"}));
    space.write(
        "logs/sums.csv",
        "date,model,session,requests,input_tokens,output_tokens\n2026-04-05,gpt-4.1,s2,40,500000,0\n");
    space.json({"import", space.path("logs")});
    COMPARE_TEXT(eventsOfSession(space), "");
    const QJsonValue sum = space.json({"sessions", "s2"});
    QVERIFY(sum["turns"].toArray().isEmpty());
    QVERIFY(sum["sessions"][0]["duration_seconds"].isNull());
    QCOMPARE(sum["sessions"][0]["cost_usd"].toString(), "1"); // 500,000 × $2 a million.
    VERIFY_CONTAINS(space.run({"sessions", "s2"}).out, "has no timeline");
}

void SessionsTest::eachShareAddsUpToTheSession() {
    Workspace space;
    std::map<std::string, Money> costs;
    for (quint32 seed = 1; seed <= 12; ++seed) {
        QRandomGenerator random(seed);
        const std::string session = "s" + std::to_string(seed);
        costs[session] = writeRandomSession(space, session, random);
    }
    space.json({"import", space.path("logs")});
    for (const auto& [session, cost] : costs) {
        const QJsonValue opened = space.json({"sessions", session, "--timezone", "Asia/Kolkata"});
        QJsonObject lists = opened["by"].toObject();
        QCOMPARE(lists.size(), 6);
        lists["turns"] = opened["turns"];
        lists["sessions"] = opened["sessions"];
        for (const QString& name : lists.keys()) {
            Money sum;
            for (const auto& row : lists[name].toArray()) {
                sum += usd(row.toObject().value("cost_usd").toString().toStdString());
            }
            QVERIFY2(sum == cost, qPrintable(toQString(session) + " by " + name));
        }
    }
}

void SessionsTest::titlesStayTextAndStayAtHome() {
    Workspace space;
    space.json({"import", space.write("a.jsonl", line(AgentReply{.id = "1", .input = 100'000}) +
                                                     titleLine("s1", "=Secret \x1b[2J plan"))});
    using Call = std::vector<std::string>;
    for (const Call& call :
         {Call{"sessions", "--all"}, {"sessions", "s1"}, {"cost"}, {"usage", "--all", "--by", "session"}}) {
        const std::string text = space.run(call).out;
        VERIFY_CONTAINS(text, "Secret");
        QVERIFY(!text.contains('\x1b'));
    }
    VERIFY_CONTAINS(space.run({"sessions", "--all", "--csv"}).out, "'=Secret");
    for (const Call& call : {Call{"export", "requests"},
                             {"report", "--month", "2026-04"},
                             {"usage", "--all", "--by", "session", "--csv"}}) {
        QVERIFY(!space.run(call).out.contains("Secret"));
    }
    QCOMPARE(space.json({"sessions", "titles", "off"})["titles"].toBool(true), false);
    COMPARE_TEXT(listedSessions(space, {"--all"}, {"title"}), "");
    QVERIFY(!bytesOf(space.bookPath()).contains("Secret"));
    space.json({"sessions", "titles", "on"});
    VERIFY_CONTAINS(listedSessions(space, {"--all"}, {"title"}), "Secret");
}

void SessionsTest::theDemoHasEveryKindOfEvent() {
    Workspace space;
    const QJsonValue found =
        space.runBare({"--demo", "--json", "sessions", "--search", "cart"}).json()["sessions"][0];
    QVERIFY(found["pull_request"].isString());
    const QJsonValue opened =
        space.runBare({"--demo", "--json", "sessions", found["session"].toString().toStdString()}).json();
    COMPARE_TEXT(keysOfEach(opened["events"], {"kind"}), "subagent pause compaction");
    QVERIFY(at(found["ended_at"].toString().toStdString()) <= space.now);
}

} // namespace meterbook::test
