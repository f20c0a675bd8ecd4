#include "tests/cli/team_totals_test.h"

#include "core/base/strings.h"
#include "core/sqlite/database.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

namespace meterbook::test {
namespace {

const bool hasTeamTotalsTest = registerTest<TeamTotalsTest>();

// Each call here has 100,000 tokens in and 20,000 out: (100000 × 3 + 20000 × 15) / 1e6 = 0.6.

std::string transcriptCall(int number, int output = 20'000) {
    return QString(
               R"({"parentUuid":null,"type":"assistant","sessionId":"s","timestamp":"2026-04-05T12:00:0%1Z",)"
               R"("message":{"id":"msg_%1","model":"claude-sonnet-4-6","stop_reason":"end_turn",)"
               R"("usage":{"input_tokens":100000,"output_tokens":%2}}})"
               "\n")
        .arg(number)
        .arg(output)
        .toStdString();
}

std::string resultOfRun(const QString& id, int ownCalls, int summedCalls) {
    return QString(
               R"({"type":"result","session_id":"s","uuid":"%1","usage":{"input_tokens":%2,"output_tokens":%3},)"
               R"("modelUsage":{"claude-sonnet-4-6":{"inputTokens":%4,"outputTokens":%5}}})"
               "\n")
        .arg(id)
        .arg(ownCalls * 100'000)
        .arg(ownCalls * 20'000)
        .arg(summedCalls * 100'000)
        .arg(summedCalls * 20'000)
        .toStdString();
}

void pushSource(Workspace& space, const std::string& text, std::vector<std::string> options = {}) {
    options.insert(options.begin(), {"import", space.write("agent.jsonl", text), "--source", "agent"});
    space.json(options);
    space.json({"team", "push"});
}

void withdrawSource(Workspace& space) {
    space.json({"sources", "remove", "agent", "--yes"});
    space.json({"team", "push"});
}

QString teamFigures(Workspace& space) {
    return listed(QJsonArray{space.totals({"--team"})}, {"requests", "spend_usd", "doubtful_requests"});
}

/// One call, which states that it was free.
int reportOneCall(const MeterRig& rig, const std::string& key, const QByteArray& provider = "anthropic",
                  const QByteArray& session = "s") {
    return rig
        .ask("/api/v1/usage/ingest", key,
             R"({"model":"claude-sonnet-4-6","requestId":"a","inputTokens":100000,"outputTokens":20000,)"
             R"("estimatedCostUsd":0,"provider":")" +
                 provider + R"(","session":")" + session + "\"}")
        ->status();
}

} // namespace

void TeamTotalsTest::aTotalAddsWhatAnothersLogLacksInEitherOrder() {
    for (const bool isLogFirst : {true, false}) {
        TeamRig team;
        Workspace& alice = team.member("alice");
        Workspace& bob = team.member("bob");
        const std::string log = transcriptCall(1) + transcriptCall(2);
        const std::string result = resultOfRun("a", 3, 3);
        pushSource(isLogFirst ? bob : alice, isLogFirst ? log : result);
        pushSource(isLogFirst ? alice : bob, isLogFirst ? result : log);
        QCOMPARE(teamFigures(team.owner), "3/1.8/0");
        COMPARE_TEXT(bob.rows("member", "cost_usd", {"--team"}), "bob=1.2 alice=0.6");
        withdrawSource(bob);
        QCOMPARE(teamFigures(team.owner), "1/1.8/0");
        pushSource(bob, log + transcriptCall(3));
        COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "bob=1.8");
        withdrawSource(isLogFirst ? bob : alice);
        QCOMPARE(teamFigures(team.owner), isLogFirst ? "1/1.8/0" : "3/1.8/0");
        withdrawSource(isLogFirst ? alice : bob);
        QCOMPARE(teamFigures(team.owner), "0/0/0");
        COMPARE_TEXT(team.sql("admin", "SELECT count(*) FROM unsettled_sessions"), "0");
    }
}

void TeamTotalsTest::aTotalsOwnerNeedsNoFinance() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    pushSource(bob, transcriptCall(1));
    pushSource(alice, resultOfRun("a", 3, 3));
    QCOMPARE(teamFigures(bob), "2/1.8/0");
    withdrawSource(bob);
    VERIFY_CONTAINS(bob.run({"usage", "--all", "--team"}).err, "1 agent session is not final");
    QCOMPARE(teamFigures(alice), "1/1.8/0");
    COMPARE_TEXT(bob.run({"usage", "--all", "--team"}).err, "");
}

void TeamTotalsTest::aTotalTopsUpAnothersCall() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    pushSource(team.member("bob"), transcriptCall(1, 0));
    pushSource(alice, resultOfRun("a", 1, 1));
    QCOMPARE(teamFigures(team.owner), "1/0.6/0");
    withdrawSource(alice);
    QCOMPARE(teamFigures(team.owner), "1/0.3/0"); // Its input alone.
}

void TeamTotalsTest::runsInTwoBooksCountOnce() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    // Runs of 2 and 1 calls, whose sums run on.
    pushSource(alice, resultOfRun("a", 2, 2));
    pushSource(team.member("bob"), resultOfRun("b", 1, 3));
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "alice=1.2 bob=0.6");
    withdrawSource(alice);
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "bob=1.8");
}

void TeamTotalsTest::aSharedTotalOutlastsItsFirstOwner() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    Workspace& carol = team.member("carol");
    pushSource(bob, resultOfRun("a", 3, 3));
    pushSource(alice, resultOfRun("a", 3, 3));
    pushSource(carol, transcriptCall(1));
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "bob=1.2 carol=0.6");
    withdrawSource(bob);
    COMPARE_TEXT(carol.rows("member", "cost_usd", {"--team"}), "alice=1.2 carol=0.6");
}

void TeamTotalsTest::aTotalHoldsAnothersEvent() {
    for (const char* const provider : {"anthropic", "ollama", "github-copilot"}) {
        TeamRig team;
        MeterRig rig;
        const std::string key = rig.addAccount("sender", {"--postpaid"});
        rig.start();
        QCOMPARE(reportOneCall(rig, key, provider), 200);
        team.join(rig.space, "operator");
        rig.space.json({"team", "push"});
        Workspace& alice = team.member("alice");
        pushSource(alice, resultOfRun("a", 3, 3));
        QCOMPARE(teamFigures(team.owner), "2/1.8/0");
        withdrawSource(alice);
        QCOMPARE(teamFigures(team.owner), "1/0/0");
    }
}

void TeamTotalsTest::aTeamsRuleKeepsATotalFromAnothersEvent() {
    for (const bool isRuleFirst : {true, false}) {
        TeamRig team;
        MeterRig rig;
        const std::string key = rig.addAccount("sender", {"--postpaid"});
        for (const char* const account : {"sender", "other"}) {
            team.owner.json({"account", "add", account, "--postpaid", "--team"});
        }
        const auto addRule = [&] {
            team.owner.json({"account", "rules", "add", "other", "--project", "shop", "--past", "--team"});
        };
        if (isRuleFirst) {
            addRule();
        }
        team.join(rig.space, "operator");
        pushSource(rig.space, resultOfRun("a", 1, 1), {"--project", "shop"});
        rig.start();
        QCOMPARE(reportOneCall(rig, key), 200);
        rig.space.json({"team", "push"});
        if (!isRuleFirst) {
            COMPARE_TEXT(team.owner.rows("account", "billed_usd", {"--team"}), "sender=0.6");
            addRule();
        }
        // The event is no part of the total, and so costs what it states.
        COMPARE_TEXT(team.owner.rows("account", "cost_usd", {"--team"}), "other=0.6 sender=0");
        COMPARE_TEXT(
            team.owner.totals({"--team", "--account", "other"})["billed_usd"].toString().toStdString(),
            "0.6");
    }
}

void TeamTotalsTest::noMemberLowersAnothersTotal() {
    using Options = std::vector<std::string>;
    for (const std::string& text : {transcriptCall(1), resultOfRun("b", 2, 2)}) {
        for (const Options& options : {Options{"--subscription"}, Options{"--provider", "ollama"}}) {
            TeamRig team;
            pushSource(team.member("alice"), resultOfRun("a", 1, 3));
            pushSource(team.member("mallory"), text, options);
            QCOMPARE(teamFigures(team.owner), "2/1.8/1");
        }
    }
}

void TeamTotalsTest::namingASessionShowsNoKeys() {
    TeamRig team;
    pushSource(team.member("mallory"), resultOfRun("a", 3, 3));
    pushSource(team.member("bob"), transcriptCall(1));
    COMPARE_TEXT(team.sql("mallory", "SELECT left(key::text, 18) || request_id FROM session_requests('{s}') "
                                     "WHERE member = 'bob'"),
                 "00000000-0000-0000");
    COMPARE_TEXT(team.sql("bob", "SELECT count(*) FROM session_sightings('{s}')"), "0");
}

void TeamTotalsTest::aRecountMendsATotalBesideAnEvent() {
    MeterRig rig;
    rig.start();
    QCOMPARE(reportOneCall(rig, rig.firstKey, "anthropic", "t"), 200);
    const std::string result = rig.space.write("result.json", resultOfRun("a", 3, 3));
    rig.space.json({"import", result});
    rig.stop();
    QCOMPARE(rig.space.totals()["input_tokens"], 400'000);
    // As an earlier release left it: the whole total, beside an event of its session.
    Database(rig.space.bookPath())
        .runScript("UPDATE label_sets SET session = 's' WHERE session = 't';"
                   "UPDATE files SET revision = 8; UPDATE sightings SET revision = 8");
    QCOMPARE(listed(QJsonArray{rig.space.totals()}, {"input_tokens", "cost_usd"}), "300000/1.8");
}

} // namespace meterbook::test
