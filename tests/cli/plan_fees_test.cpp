#include "tests/cli/plan_fees_test.h"

#include "core/base/strings.h"
#include "core/book/agent_notes.h"
#include "core/book/transaction.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

namespace meterbook::test {
namespace {

const bool hasPlanFeesTest = registerTest<PlanFeesTest>();

/// So many times $0.30 of Claude Code, at $1 a million.
std::string claudeOn(const std::string& day, int thirties = 1) {
    const ClaudeTurn turn{
        .id = "msg_" + day, .time = day + "T12:00:00Z", .input = 300'000LL * thirties, .output = 0};
    return toQString(line(turn)).replace("sonnet-4-5-20250929", "haiku-4-5").toStdString();
}

/// A dollar through OpenAI's API.
std::string apiDollarOn(const std::string& day) {
    return line(Chat{.id = day, .time = day + "T12:00:00Z", .prompt = 500'000, .output = 0});
}

void addReadings(Workspace& space, const std::string& provider, const std::string& plan,
                 std::initializer_list<std::pair<std::string, int>> percents) {
    Book book(space.bookPath());
    WriteTransaction transaction(book);
    for (const auto& [day, percent] : percents) {
        storeAgentNotes(book, 1,
                        {.readings = {{.provider = provider,
                                       .windowMinutes = 300,
                                       .usedHundredths = percent * 100LL,
                                       .resetsAt = at(day + "T15:00:00Z"),
                                       .seenAt = at(day + "T12:00:00Z"),
                                       .plan = plan}}});
    }
    transaction.commit();
}

} // namespace

void PlanFeesTest::aFeeIsSpendAndItsPlanCoversItsOwnDays() {
    Workspace space;
    space.json({"account", "add", "acme", "--postpaid"});
    space.json({"import", "--account", "acme",
                space.write("log.jsonl",
                            claudeOn("2026-01-30") + claudeOn("2026-02-10", 2) + claudeOn("2026-03-31", 4))});
    space.json({"plan", "set", "claude-pro", "--from", "2026-01-31", "--until", "2026-03-30"});
    space.json({"import", "--account", "acme", space.append("log.jsonl", claudeOn("2026-03-01", 8))});
    const auto totals = [&] {
        return listed(QJsonArray{space.totals()},
                      {"requests", "plan_fees_usd", "spend_usd", "subscription_usd"});
    };
    // It renews on 28 February. The first request and the one of 31 March are outside it: $0.30 + $1.20.
    QCOMPARE(totals(), "4/40/41.5/3");
    COMPARE_TEXT(space.rows("day", "plan_fees_usd", {"--model", "Claude Pro"}),
                 "2026-01-31=20 2026-02-28=20");
    COMPARE_TEXT(balanceOf(space, "acme"), "-1.5");
    QCOMPARE(space.totals({"--basis", "requests"})["plan_fees_usd"], "0");
    QCOMPARE(space.run({"check"}).status, 0);

    space.json({"plan", "remove", "Claude Pro"});
    QCOMPARE(totals(), "4/0/4.5/0");
    COMPARE_TEXT(balanceOf(space, "acme"), "-4.5");
}

void PlanFeesTest::aLaterPlanEndsTheEarlier() {
    Workspace space;
    space.now = at("2026-06-20T00:00:00Z");
    space.json({"plan", "set", "claude-max", "--from", "2026-03-20", "--renews", "15"});
    space.json({"plan", "set", "claude-pro", "--from", "2026-01-10"});
    space.json({"plan", "set", "claude-max", "--from", "2026-05-15", "--usd", "120"});
    space.json({"plan", "end", "claude-max"});
    space.json({"plan", "set", "GLM", "--provider", "Z.ai", "--usd", "72", "--yearly", "--from", "2025-06-01",
                "--until", "2026-07-01"});
    QCOMPARE(listed(space.json({"plan"})["plans"], {"name", "from", "until"}),
             "Claude Pro/2026-01-10/2026-03-14 Claude Max/2026-03-15/2026-05-14 Claude "
             "Max/2026-05-15/2026-07-14 GLM/2025-06-01/2026-07-01");
    // 3 × $20, 2 × $100 and 2 × $120; and 2 × $72.
    COMPARE_TEXT(space.rows("provider", "spend_usd"), "anthropic=500 zai=144");
    VERIFY_CONTAINS(space.run({"plan", "set", "gold", "--from", "2026-01-01"}).err, "Claude Pro");
    VERIFY_CONTAINS(
        space.run({"plan", "set", "claude-pro", "--from", "2026-01-01", "--until", "2025-01-01"}).err,
        "before it starts");
}

void PlanFeesTest::mendingAPlanLosesAndInventsNoFee() {
    Workspace space;
    const auto feesAfter = [&](std::vector<std::string> words) {
        words.insert(words.begin(), "plan");
        space.json(words);
        return space.json({"usage", "--from", "2026-01-01", "--to", "2026-06-30"})["totals"]["plan_fees_usd"];
    };
    // Six months at $200, or two of those and four at $20.
    QCOMPARE(feesAfter({"set", "claude-max", "--usd", "200", "--from", "2026-01-05"}), "1200");
    QCOMPARE(feesAfter({"set", "claude-max", "--from", "2026-01-04"}), "1200");
    QCOMPARE(feesAfter({"set", "claude-pro", "--from", "2026-03-04"}), "480");
    QCOMPARE(feesAfter({"remove", "claude-pro"}), "1200");
    VERIFY_CONTAINS(space.run({"plan", "set", "claude-max", "--from", "2026-05-04"}).out,
                    "from 2026-01-04 to 2026-05-03");
    QCOMPARE(feesAfter({"list"}), "1200");
}

void PlanFeesTest::aCycleIsJudgedOnlyOnWhatTheLogsShow() {
    Workspace space;
    space.now = at("2026-06-20T00:00:00Z");
    // February has $30, and the next three months $150 each.
    importLines(space, claudeOn("2026-01-20") + claudeOn("2026-02-10", 100) + claudeOn("2026-03-10", 500) +
                           claudeOn("2026-04-10", 500) + claudeOn("2026-05-10", 499) +
                           claudeOn("2026-05-11") + claudeOn("2026-06-10"));
    space.json({"plan", "set", "claude-max", "--from", "2026-01-01", "--until", "2026-12-31"});
    // Pro has a fifth of the allowance. 11 May has no reading.
    addReadings(space, "anthropic", "", {{"2026-03-10", 19}, {"2026-04-10", 20}, {"2026-05-10", 3}});
    QCOMPARE(
        listed(space.json({"plan"})["plans"][0]["cycles"], {"from", "verdict", "cheaper_plan"}),
        "2026-06-01// 2026-05-01/worth_it/ 2026-04-01/worth_it/ 2026-03-01/other_plan_cheaper/Claude Pro "
        "2026-02-01/api_cheaper/ 2026-01-01//");
    const std::string text = space.run({"plan"}).out;
    VERIFY_CONTAINS(text, "The API would have cost $70.00 less");
    VERIFY_CONTAINS(text, "Claude Pro may have been enough, for $80.00 less");

    space.now = at("2026-08-20T00:00:00Z"); // Nobody has imported July's log.
    QVERIFY(space.json({"plan"})["plans"][0]["cycles"][1]["verdict"].isNull());
}

void PlanFeesTest::aPlanThatTheLogsNameIsOffered() {
    Workspace space;
    space.now = at("2026-06-20T00:00:00Z");
    importLines(space, apiDollarOn("2026-03-01"));
    addReadings(space, "openai", "plus", {{"2026-03-10", 1}});
    addReadings(space, "openai", "pro", {{"2026-04-10", 1}, {"2026-05-10", 1}});
    QCOMPARE(listed(space.json({"plan"})["offers"], {"name", "fee_usd", "since"}),
             "ChatGPT Pro/200/2026-04-10");
    space.json({"plan", "set", "chatgpt-pro", "--from", "2026-04-08"});
    QVERIFY(space.json({"plan"})["offers"].toArray().isEmpty());
    QCOMPARE(space.totals()["subscription_usd"], "0"); // The application's calls are not the plan's.
}

void PlanFeesTest::aFeeIsForeseenAndIsNoTrend() {
    Workspace space;
    std::string log;
    for (QDate day(2026, 2, 1); day <= QDate(2026, 4, 10); day = day.addDays(1)) {
        log += apiDollarOn(formatDate(day));
    }
    importLines(space, log);
    space.json({"plan", "set", "chatgpt-pro", "--from", "2026-03-25", "--until", "2026-12-31"});
    space.json({"budget", "set", "all", "--usd", "500"});
    // 30 days at $1, and $200 on the 25th.
    const QJsonValue budget = space.json({"budget", "list", "--at", "2026-04-10"})["budgets"][0];
    QCOMPARE(listed(QJsonArray{budget}, {"spent", "forecast"}), "10/230");

    const QJsonValue march = space.json({"explain", "--month", "2026-03"});
    VERIFY_CONTAINS(listed(march["drivers"], {"kind", "amount_usd"}).toStdString(), "price/200");
    VERIFY_CONTAINS(listed(march["drivers"], {"kind", "amount_usd"}).toStdString(), "volume/3");
    VERIFY_CONTAINS(space.run({"explain", "--month", "2026-03"}).out, "the largest part is plans' fees");
    QVERIFY(!listed(march["causes"], {"since"}).contains("03-25"));
}

void PlanFeesTest::aTeamHasItsSeatsFeesAndItsMembersCover() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    importLines(alice, claudeOn("2026-03-01", 100));
    alice.json({"team", "push"});
    alice.json({"plan", "set", "claude-max", "--from", "2026-03-01", "--until", "2026-03-31"});
    alice.json({"team", "push"});
    const auto totals = [&] {
        return listed(QJsonArray{alice.totals({"--team"})}, {"spend_usd", "subscription_usd"});
    };
    QCOMPARE(totals(), "0/30");
    const std::string member =
        team.owner.json({"usage", "--all", "--team", "--by", "member"})["rows"][0]["member"]
            .toString()
            .toStdString();
    team.owner.json({"plan", "set", "claude-pro", "--team", "--member", member, "--from", "2026-03-01",
                     "--until", "2026-03-31"});
    QCOMPARE(totals(), "20/30");
    QCOMPARE(alice.json({"plan", "--team"})["plans"][0]["cycles"][0]["value_usd"], "30");
}

} // namespace meterbook::test
