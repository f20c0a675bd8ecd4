#include "tests/cli/team_sessions_test.h"

#include "tests/support/registry.h"
#include "tests/support/team_rig.h"
#include "tests/support/transcripts.h"

namespace meterbook::test {
namespace {

const bool hasTeamSessionsTest = registerTest<TeamSessionsTest>();

} // namespace

void TeamSessionsTest::membersSeeEachOthersSessionsAndOnlyTheirOwnTitles() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    pushLines(alice, line(AgentReply{.id = "1", .written = 100'000}) + titleLine("s1", "Secret plan") +
                         line(AgentReply{.id = "2", .time = "2026-04-05T13:00:00Z", .written = 100'000}));
    pushLines(bob,
              line(AgentReply{.id = "3", .time = "2026-04-04T12:00:00Z", .session = "s2", .input = 100'000}));

    const QJsonValue seen = bob.json({"sessions", "--all", "--team"});
    QCOMPARE(seen["totals"]["cost_usd"].toString(), "1.05"); // 200,000 × $3.75 + 100,000 × $3 a million.
    QCOMPARE(seen["sessions"][0]["member"].toString(), "alice");
    QCOMPARE(seen["sessions"][0]["duration_seconds"].toInt(), 3600);
    QVERIFY(seen["sessions"][0]["title"].isNull());
    QCOMPARE(bob.json({"sessions", "--all", "--team", "--search", "secret"})["count"].toInt(-1), 0);
    QCOMPARE(
        alice.json({"sessions", "--all", "--team", "--search", "secret"})["sessions"][0]["title"].toString(),
        "Secret plan");
    // 100,000 × ($3.75 − $0.30) a million.
    QCOMPARE(bob.json({"sessions", "s1", "--team"})["events"][0]["cost_usd"].toString(), "0.345");
}

} // namespace meterbook::test
