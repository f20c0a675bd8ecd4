#include "tests/ui/team_window_test.h"

#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"
#include "tests/ui/window_driver.h"

#include <QTest>

namespace meterbook::test {
namespace {

const bool hasTeamWindowTest = registerTest<TeamWindowTest>();

} // namespace

void TeamWindowTest::aMemberJoinsChoosesWhatToShareAndLeaves() {
    TeamRig team;
    team.member("alice");
    Workspace laptop;
    importLines(laptop, spend("a", "2026-04-05", 1'000'000, "", "diary") +
                            spend("b", "2026-04-05", 500'000, "", "shop"));
    WindowDriver driver(laptop);
    driver.window.showPage("Sources");
    driver.click("Join a team");
    driver.type("Address", QString::fromStdString(team.urlOf("alice")));
    driver.click("Join");
    driver.type("Passphrase", "sesame");
    driver.type("The same again", "sesame");
    driver.click("Join");
    QVERIFY(driver.shows("Sharing has not been started."));
    COMPARE_TEXT(teamCost(team.owner), "0");

    driver.click("Start sharing");
    driver.click("Leave this project out");
    QCOMPARE(driver.row("Sources and projects", 0), "log.jsonl|diary|No|1|$2.00");
    QVERIFY(driver.shows("shares 1 request ($1.00), and leaves out 1."));
    driver.click("Save and push");
    COMPARE_TEXT(teamCost(team.owner), "1");

    importLines(laptop, spend("c", "2026-04-06", 2'000'000));
    driver.window.service().refresh();
    driver.settle();
    COMPARE_TEXT(teamCost(team.owner), "5");
    driver.choose("More on the team", "Members…");
    QVERIFY(driver.row("Members", 0).startsWith("alice|"));
    driver.click("Close");

    driver.choose("More on the team", "Leave the team…");
    driver.click("Leave");
    QVERIFY(driver.shows("Join a team…"));
}

void TeamWindowTest::theSwitchShowsTheTeamDownToOneRequest() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    pushLines(team.member("bob"), spend("b", "2026-04-05", 2'000'000));
    importLines(alice, spend("a", "2026-04-05", 1'000'000));
    pushLines(alice);
    WindowDriver driver(alice);
    QVERIFY(driver.row("Usage by model", 0).contains("$2.00"));
    driver.click("Team");
    QVERIFY(driver.row("Usage by model", 0).contains("$6.00"));
    QVERIFY(driver.shows("Team pulled"));
    driver.choose("Member", "bob");
    QVERIFY(driver.row("Usage by model", 0).contains("$4.00"));

    driver.window.showPage("Explore");
    driver.choose("Group by", "Member");
    QVERIFY(driver.row("Breakdown", 0).startsWith("bob|"));
    driver.clickRow("Breakdown", 0);
    driver.clickRow("Breakdown", 0);
    QVERIFY(driver.shows("2000000"));
    driver.click("Close");
    driver.window.showPage("Billing");
    driver.settle();
    QVERIFY(driver.shows("is for finance"));

    driver.window.showPage("Overview");
    driver.click("Me");
    QVERIFY(driver.row("Usage by model", 0).contains("$2.00"));
    team.control("stop");
    driver.click("Team");
    QVERIFY(driver.row("Usage by model", 0).contains("$6.00"));
    QVERIFY(driver.shows("Not up to date"));
}

void TeamWindowTest::theTeamsChartsStackAndOpenByASharedTag() {
    TeamRig team;
    const auto push = [](Workspace& member, const std::string& customer, long long prompt) {
        member.json({"tags", "share", "customer"});
        pushLines(member, line(Chat{.id = customer,
                                    .prompt = prompt,
                                    .output = 0,
                                    .members = R"("session":")" + customer + R"(-1","customer":")" +
                                               customer + R"(",)"}));
    };
    Workspace& alice = team.member("alice", true);
    push(team.member("bob"), "globex", 3'000'000); // $6
    push(alice, "acme", 1'000'000);                // $2
    QCOMPARE(alice.totals({"--team", "--session", "glo"})["cost_usd"], "6");

    WindowDriver driver(alice);
    driver.click("Team");
    QVERIFY(driver.tile("This month").startsWith("$8.00"));
    driver.choose("Stack by", "Member");
    QCOMPARE(driver.bars()["bob"].at(24), 6.0);
    driver.choose("Stack by", "Customer");
    QCOMPARE(driver.bars()["globex"].at(24), 6.0);

    driver.click("Explore");
    driver.click("Distributions");
    driver.choose("Split by", "Customer");
    QCOMPARE(driver.bars()["acme"], QList<double>({1, 0}));
    driver.clickRow("Histogram", 1);
    driver.clickRow("Breakdown", 0);
    QCOMPARE(driver.find<QLabel>("Customer")->text(), "globex");
    QCOMPARE(driver.find<QLabel>("Member")->text(), "bob");
}

void TeamWindowTest::reportsThatDisagreeAreWarnedOf() {
    TeamRig team;
    for (const auto& [space, dollars] : {std::pair(&team.owner, "1\n"), {&team.member("bob"), "7\n"}}) {
        space->json({"import",
                     space->write("costs.csv",
                                  std::string("usage_date_utc,model,cost_usd\n2026-04-05,claude-haiku-4-5,") +
                                      dollars)});
        space->json({"team", "push"});
    }
    WindowDriver driver(team.owner);
    QVERIFY(!driver.shows("Reports differ"));
    driver.click("Team");
    QVERIFY(driver.shows("Reports differ"));
}

void TeamWindowTest::aQuestionOnMembersFilesIsAnsweredWithOneClick() {
    TeamRig team;
    for (const auto& [name, rows] : {std::pair("alice", "2026-04-05,o3,1\n2026-04-06,o3,20\n"),
                                     {"bob", "2026-04-05,o3,300\n2026-04-06,o3,4000\n"}}) {
        Workspace& space = team.member(name);
        space.json({"import", space.write("april.csv", std::string("date,model,cost\n") + rows)});
        space.json({"team", "push"});
    }
    WindowDriver driver(team.owner);
    driver.click("Team");
    driver.click("1 question");
    QVERIFY(driver.shows("bob/april.csv: it may correct alice/april.csv"));
    driver.click("Count both");
    QVERIFY(driver.shows("both count"));
    COMPARE_TEXT(teamCost(team.owner), "4321");
}

void TeamWindowTest::anInvoiceIsIssuedOnlyAtTheAmountThatWasSeen() {
    TeamRig team;
    Workspace& bob = team.member("bob");
    pushLines(bob, spend("a", "2026-03-05", 1'000'000));
    WindowDriver driver(team.owner);
    driver.window.showPage("Billing");
    driver.click("Team");
    driver.click("Close a month");
    driver.click("Issue");
    driver.type("Issuer", "Example Ltd");
    pushLines(bob, spend("b", "2026-03-06", 500'000));
    driver.click("Issue");
    QVERIFY(driver.shows("now comes to $3.00"));
    COMPARE_TEXT(team.sql("admin", "SELECT count(*) FROM invoices"), "0");
}

void TeamWindowTest::financeChangesTheTeamsBookAndNotItsOwn() {
    TeamRig team;
    team.owner.json({"account", "add", "acme", "--team"});
    pushLines(team.member("bob"), spend("b", "2026-04-05", 2'000'000, "acme"));
    WindowDriver driver(team.owner);
    driver.window.showPage("Billing");
    driver.click("Team");
    driver.click("Top up");
    driver.type("Amount", "25");
    driver.click("Top up");
    QCOMPARE(team.owner.json({"account", "show", "acme", "--team"})["balance_usd"], "21");
    QCOMPARE(selected(team.owner, "SELECT count(*) FROM ledger"), "0");
    driver.clickRow("Ledger", 1);
    QVERIFY2(driver.row("Ledger", 2).contains("gpt-4.1"), qPrintable(driver.row("Ledger", 2)));

    driver.window.showPage("Sources");
    driver.choose("More on the team", "Invite a member…");
    driver.type("Name", "dave");
    driver.click("Invite");
    QVERIFY(driver.find<QLineEdit>("Address")->text().startsWith("postgresql://dave@127.0.0.1:"));
    QCOMPARE(driver.find<QLineEdit>("Password")->text().size(), 32);
}

} // namespace meterbook::test
