#include "tests/ui/budgets_page_test.h"

#include "tests/support/billing.h"
#include "tests/support/loopback_server.h"
#include "tests/support/registry.h"
#include "tests/ui/window_driver.h"

#include <QCompleter>
#include <QSignalSpy>
#include <QStringListModel>

namespace meterbook::test {
namespace {

const bool hasBudgetsPageTest = registerTest<BudgetsPageTest>();

} // namespace

void BudgetsPageTest::aBudgetNotifiesOnceForEachThreshold() {
    Workspace space;
    importLines(space, spend("a", "2026-04-05", 1'000'000, "", "shop"));
    const auto alertsAfter = [&](const std::function<void(WindowDriver&)>& act) {
        WindowDriver app(space);
        const QSignalSpy alerts(&app.window.budgets(), &ui::BudgetWatch::alerted);
        app.window.budgets().startAlerting();
        act(app);
        for (int turn = 0; turn < 2; ++turn) {
            Q_EMIT app.window.service().changed();
            app.settle();
        }
        return alerts.isEmpty() ? QString()
                                : QString::number(alerts.size()) + " " +
                                      alerts.last().first().toString().section(':', 0, 0);
    };
    const auto spending = [&](const std::string& id) {
        importLines(space, spend(id, "2026-04-06", 500'000, "", "shop"));
        return alertsAfter([](WindowDriver&) {});
    };
    QCOMPARE(alertsAfter([](WindowDriver& app) {
                 app.click("Budgets");
                 app.click("Add a budget");
                 app.type("Name", "team");
                 app.type("Limit", "3.50");
                 app.click("Add a filter");
                 app.find<QLineEdit>("Value 1")->setText("shop");
                 app.type("Notify at", "50, 100");
                 app.click("Save");
                 QVERIFY(app.row("Budgets", 0)
                             .startsWith("team|$3.50 a month, for project shop|Apr 1 – Apr 30|$2.00|57.1%"));
             }),
             "1 The budget \"team\" is at 57%");
    QCOMPARE(spending("b"), "");
    QCOMPARE(spending("c"), "1 The budget \"team\" is at 114%");
    QCOMPARE(spending("d"), "");
    space.now = at("2026-05-10T12:00Z");
    importLines(space, spend("e", "2026-05-06", 2'000'000, "", "shop"));
    QCOMPARE(alertsAfter([](WindowDriver& app) { QVERIFY(app.shows("1 budget passed")); }),
             "1 The budget \"team\" is at 114%");
}

void BudgetsPageTest::theFormOffersValuesAndQuestionsAMisspeltOne() {
    Workspace space;
    importLines(space, spend("a", "2026-04-05", 1'000'000, "", "docs") +
                           spend("b", "2026-04-05", 2'000'000, "", "shop"));
    WindowDriver app(space);
    app.click("Budgets");
    const auto save = [&](const QString& name, const QString& project) {
        app.click("Add a budget");
        app.type("Name", name);
        app.type("Limit", "10");
        app.click("Add a filter");
        app.click("Save");
        QVERIFY(app.shows("Value 1: choose one"));
        auto* value = app.find<QLineEdit>("Value 1");
        QCOMPARE(qobject_cast<QStringListModel*>(value->completer()->model())->stringList(),
                 (QStringList{"shop", "docs"}));
        value->setText(project);
        app.click("Save");
    };
    save("a", "shpo");
    QVERIFY(app.shows("No usage has the project \"shpo\". Did you mean \"shop\"?"));
    QVERIFY(space.json({"budget"})["budgets"].toArray().isEmpty());
    app.click("Use that");
    app.settle();
    QVERIFY(
        app.row("Budgets", 0).startsWith("a|$10.00 a month, for project shop|Apr 1 – Apr 30|$4.00|40.0%"));
    save("b", "next, year");
    app.click("Save anyway");
    app.settle();
    QVERIFY(app.row("Budgets", 1).startsWith("b|$10.00 a month, for project next, year|"));
}

void BudgetsPageTest::aBudgetShowsItsDaysAndOpensToItsRequests() {
    Workspace space;
    importLines(space, spend("march", "2026-03-31", 4'000'000, "", "shop") +
                           spend("a", "2026-04-02", 1'000'000, "", "shop") +
                           spend("b", "2026-04-04", 500'000, "", "shop") +
                           spend("c", "2026-04-04", 700'000, "", "docs"));
    space.json({"budget", "set", "all", "--usd", "100"});
    space.json({"budget", "set", "shop", "--usd", "10", "--project", "shop"});
    WindowDriver app(space);
    app.window.showPage("budgets");
    app.settle();
    QCOMPARE(app.find<QLabel>("Used")->text(), "$3.00"); // The one that is nearest to its limit: 2 + 1.
    app.click("Table");
    QCOMPARE(app.row("Days of the budget", 0), "Apr 1|$0.00|–");
    QCOMPARE(app.row("Days of the budget", 2), "Apr 3|$2.00|–");
    QCOMPARE(app.row("Days of the budget", 3), "Apr 4|$3.00|–");
    app.click("Show its requests");
    QVERIFY(app.shows("Budget shop, Apr 1 – Apr 10"));
    QVERIFY(app.shows("2 requests"));
    app.click("Budgets");
    app.clickRow("Budgets", 0);
    QCOMPARE(app.find<QLabel>("Used")->text(), "$4.40"); // 2 + 1 + 1.40.
}

void BudgetsPageTest::theWindowAddsATargetAndSendsItsAlerts() {
    Workspace space;
    importLines(space, spend("a", "2026-04-10", 1'000'000));
    space.json({"budget", "set", "tight", "--usd", "1"});
    LoopbackServer hook;
    int status = 404;
    hook.answer = [&](const SeenRequest&) { return ServedReply{.status = status}; };
    WindowDriver app(space);
    app.window.alerts().startSending();
    app.click("Budgets");
    app.click("Add a target");
    app.type("Name", "chat");
    app.type("URL", QString::fromStdString(hook.url()) + "/hook");
    app.click("Add");
    QVERIFY(app.shows("There is no keychain here"));
    app.type("Passphrase", "correct horse");
    app.type("The same again", "correct horse");
    app.click("Add");
    QCOMPARE(app.row("Targets", 0), "chat|Webhook in an encrypted file|All|1 alert waiting");
    QVERIFY(app.shows("Alerts are not reaching \"chat\". It answered with status 404."));

    status = 200;
    app.click("Try again");
    QVERIFY(app.row("Recent alerts", 0).startsWith("The budget \"tight\" is at 200%"));
    QVERIFY(app.row("Recent alerts", 0).endsWith("|chat|just now|Sent"));
    app.clickRow("Recent alerts", 0);
    QVERIFY(app.shows("$2.00 of $1.00 a month. Passed on 2026-04-10."));
    app.click("Close");
    app.click("Send a test");
    QCOMPARE(hook.requests.size(), 3U);
    QVERIFY(hook.requests.back().body.contains("This is a test"));
    QVERIFY(space.json({"alerts", "send"})["alerts"].toArray().isEmpty());

    app.find<QPushButton>("Remove the target")->click();
    app.click("Remove");
    QVERIFY(space.json({"alerts"})["targets"].toArray().isEmpty());
}

void BudgetsPageTest::aPlanIsOfferedRecordedAndRemoved() {
    Workspace space;
    space.json({"import", space.write("s1.jsonl", line(ClaudeTurn{.input = 100'000, .output = 2'000'000})),
                "--subscription"});
    WindowDriver app(space);
    app.click("Budgets");
    app.click("Record it");
    app.type("First payment", "2026-04-05");
    app.type("Last day", "2026-05-04");
    app.click("Save");
    // $0.30 in and $30 out, less $20.
    VERIFY_CONTAINS(app.row("Plans' cycles", 0).toStdString(), "$20.00|$30.30|–|Saved $10.30");
    QCOMPARE(space.totals()["spend_usd"], "20");
    app.click("Remove…");
    app.click("Remove");
    QCOMPARE(space.totals()["spend_usd"], "0");
}

} // namespace meterbook::test
