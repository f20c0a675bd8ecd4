#include "tests/cli/team_alerts_test.h"

#include "tests/support/billing.h"
#include "tests/support/loopback_server.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

#include <QJsonDocument>

namespace meterbook::test {
namespace {

const bool hasTeamAlertsTest = registerTest<TeamAlertsTest>();

} // namespace

void TeamAlertsTest::aMemberHearsOfTheTeamsBudgetAndOfAnOutage() {
    TeamRig team;
    Workspace& ada = team.member("ada", true);
    Workspace& bob = team.member("bob");
    LoopbackServer hook;
    hook.answer = [](const SeenRequest&) { return ServedReply{.status = 204}; };
    const auto lastText = [&] {
        return QJsonDocument::fromJson(hook.requests.back().body)["text"].toString();
    };
    bob.environment.insert("HOOK", QString::fromStdString(hook.url()));
    bob.json({"alerts", "add", "chat", "--url-env", "HOOK", "--team"});
    ada.json({"budget", "set", "all", "--usd", "3", "--team"});
    ada.json({"account", "add", "acme", "--warn-below", "5", "--team"}); // Only finance may know of this.
    pushLines(ada, spend("a", "2026-04-10", 1'000'000));
    bob.json({"alerts", "send", "--team"});
    QVERIFY(hook.requests.empty()); // $2 of $3.

    pushLines(bob, spend("b", "2026-04-10", 1'000'000));
    bob.json({"alerts", "send"});
    bob.json({"alerts", "send", "--team"});
    QCOMPARE(hook.requests.size(), 1U);
    QVERIFY(lastText().startsWith("Team: The budget \"all\" is at 133%: $4.00 of $3.00"));

    team.control("stop");
    const int status = bob.run({"alerts", "send"}).status;
    team.control("start");
    QCOMPARE(status, 1);
    QVERIFY(lastText().startsWith("Team: The team's book cannot be pulled"));
    bob.json({"alerts", "send"});
    QCOMPARE(hook.requests.size(), 2U); // The outage did not end the budget's condition.
}

} // namespace meterbook::test
