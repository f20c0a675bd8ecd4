#include "tests/ui/billing_page_test.h"

#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/registry.h"
#include "tests/ui/window_driver.h"
#include "ui/charts/balance_chart.h"
#include "ui/models/shown.h"

namespace meterbook::test {
namespace {

const bool hasBillingPageTest = registerTest<BillingPageTest>();

QString labelled(WindowDriver& app, const QString& name) {
    return app.find<QLabel>(name)->text();
}

} // namespace

void BillingPageTest::aMonthIsClosedFromTheWindowAlone() {
    Workspace space;
    importLines(space, spend("a", "2026-03-02", 10'000'000, "", "shop") +
                           spend("b", "2026-03-03", 5'000'000, "", "docs"));
    WindowDriver app(space);
    app.click("Billing");
    QVERIFY(app.shows("There are no accounts, so this is everything."));
    QCOMPARE(app.row("Invoices", 0), "March 2026|–|Draft|$30.00|PDF");

    app.click("Add an account");
    app.type("Name", "acme");
    app.choose("Charged", "At a markup");
    app.type("Markup", "25%");
    app.click("Add");
    QVERIFY(app.shows("Markup: \"25%\" is not a markup."));
    app.type("Markup", "1.25");
    app.click("Add");
    app.click("Assign usage");
    app.choose("Named", "shop");
    app.click("Add the rule");
    QCOMPARE(labelled(app, "Billed") + labelled(app, "Upstream") + labelled(app, "Margin"),
             "$25.00$20.00$5.00");
    QCOMPARE(labelled(app, "Outlook"), "Overdrawn");

    app.clickRow("Reconciliation", 0);
    app.type("Invoice total", "31");
    app.click("Reconcile");
    QCOMPARE(app.row("Reconciliation", 0), "OpenAI|$30.00|$31.00|−$1.00|323|Investigate");
    app.click("Match with a note");
    app.type("Note", "Embeddings are not logged");
    app.click("Match");
    QCOMPARE(selected(space, "SELECT status FROM reconciliation_runs"), "matched");

    app.click("Close a month");
    QCOMPARE(app.row("The month's invoices", 2), "Total|||2|$30.00|$35.00|$5.00|$35.00");
    app.choose("Lines by", "project");
    app.click("Issue all");
    app.type("Issuer", "Example Ltd");
    app.click("Issue");
    QVERIFY(app.shows("Every invoice is issued."));
    app.click("Save all");
    std::filesystem::create_directory(space.path("out"));
    app.choosePath(space.path("out"));
    VERIFY_CONTAINS(bytesOf(space.path("out/invoices-2026-03.csv")),
                    "MB-2026-0001,2026-04-10,Example "
                    "Ltd,acme,2026-03-01,2026-03-31,openai,gpt-4.1,shop,input,10000000,2.5,25.00,USD");
    space.run({"invoice", "--number", "MB-2026-0001", "--output", space.path("again.pdf")});
    QVERIFY(bytesOf(space.path("again.pdf")).starts_with("%PDF"));
    QVERIFY(bytesOf(space.path("out/MB-2026-0001-acme.pdf")) == bytesOf(space.path("again.pdf")));
}

void BillingPageTest::aRefusedEntryKeepsItsDialogOpen() {
    Workspace space;
    space.json({"account", "add", "<b>acme</b>", "--warn-below", "100"});
    WindowDriver app(space);
    app.click("1 low balance");
    app.click("Top up");
    app.type("Amount", "2,000");
    app.type("Reference", "PO-1");
    app.click("Top up");
    QVERIFY(app.shows("A top-up is at most $1,000.00"));
    app.click("It is paid by invoice");
    app.click("Top up");
    QVERIFY(!app.shows("low balance"));
    app.click("Refund");
    app.type("Amount", "2000.01");
    app.click("Refund");
    QVERIFY(app.shows("Only $2,000.00 is left"));
    app.type("Amount", "500");
    app.click("Refund");
    QCOMPARE(labelled(app, "Balance"), "$1,500.00");
    QCOMPARE(app.row("Ledger", 0), "Apr 10|Refund|Against PO-1||−$500.00|$1,500.00");
}

void BillingPageTest::aDayOpensToItsRequests() {
    Workspace space;
    space.json({"account", "add", "acme", "--markup", "2"});
    space.json({"ledger", "topup", "acme", "100", "--at", "2026-04-08"});
    std::string log;
    for (int i = 0; i < 60; ++i) {
        log += spend("r" + std::to_string(i), "2026-04-09", 50'000, "acme");
    }
    importLines(space, log);
    WindowDriver app(space);
    app.click("Billing");
    QCOMPARE(labelled(app, "Outlook"), "About 7 days left"); // $88 at $12 a day.
    QCOMPARE(app.row("Ledger", 0), "Apr 9|Usage|60 requests|$6.00|−$12.00|$88.00");
    app.clickRow("Ledger", 0);
    QCOMPARE(app.row("Ledger", 1), "12:00:00|Request|gpt-4.1 · r59|$0.10|−$0.20|");
    app.clickRow("Ledger", 51);
    QVERIFY(app.row("Ledger", 60).contains("gpt-4.1 · r0|"));
    app.click("Credits");
    QCOMPARE(app.row("Ledger", 0), "Apr 8|Top-up|Entry 1||+$100.00|$100.00");

    auto* chart = app.find<ui::BalanceChart>();
    QTest::keyClick(chart, Qt::Key_Home);
    QTest::keyClick(chart, Qt::Key_Right);
    QCOMPARE(chart->accessibleDescription(), "Apr 9: $88.00, Usage −$12.00");
    app.click("List price × 2");
    QCOMPARE(app.row("Rates in force", 0), "gpt-4.1|Billed|$4.00|$1.00|$16.00");
}

void BillingPageTest::anInvoiceIsIssuedPaidAndVoided() {
    Workspace space;
    space.json({"account", "add", "acme", "--postpaid"});
    importLines(
        space,
        spend("a", "2026-03-02", 10'000'000, "acme") +
            line(Chat{
                .id = "b", .model = "new-model", .time = "2026-03-02", .members = R"("account":"acme",)"}));
    WindowDriver app(space);
    app.click("Billing");
    QVERIFY(app.shows("March 2026 has 1 unpriced request"));
    app.click("Review draft");
    QCOMPARE(app.row("Invoice lines", 1), "gpt-4.1|Input|10,000,000|$2.00|$20.00");
    app.click("Issue");
    app.click("Issue");
    QVERIFY(app.shows("say who the invoice is from"));
    app.type("Issuer", "Example Ltd");
    app.click("Issue");
    QVERIFY(app.shows("Add the missing prices"));
    app.click("Leave out 1 unpriced request");
    app.click("Issue");
    QVERIFY(app.shows("Invoice MB-2026-0001"));
    app.choose("CSV style", "semicolons");
    app.click("Save CSV");
    app.choosePath(space.path("a.csv"));
    VERIFY_CONTAINS(bytesOf(space.path("a.csv")), ";10000000;2;20,00;USD");
    app.click("Done");
    QCOMPARE(labelled(app, "Outlook"), "$20.00 is due");
    app.click("Record a payment");
    app.click("Record it");
    QCOMPARE(app.row("Invoices", 0), "March 2026|MB-2026-0001|Paid|$20.00|PDF");
    app.clickRow("Invoices", 0);
    app.click("Void");
    app.click("Void it");
    QVERIFY(app.shows("Draft invoice"));
    QCOMPARE(labelled(app, "Amount due"), "$0.00");
    app.click("Done");
    QCOMPARE(app.row("Invoices", 1), "March 2026|MB-2026-0002|Credit note|−$20.00|PDF");
}

void BillingPageTest::theLedgerIsExported() {
    Workspace space;
    space.json({"account", "add", "acme", "--signup-bonus"});
    WindowDriver app(space);
    app.click("Billing");
    app.click("Export");
    app.choose("Format", "JSON Lines");
    app.click("Save");
    app.choosePath(space.path("ledger.jsonl"));
    QVERIFY(app.shows("Saved 1 row"));
    VERIFY_CONTAINS(bytesOf(space.path("ledger.jsonl")), R"("kind":"signup_bonus")");
}

void BillingPageTest::onlyAnAmountsHyphenBecomesAMinus() {
    QCOMPARE(ui::shownFigure("-5 on gpt-4.1-mini: -$0.01"), "−5 on gpt-4.1-mini: −$0.01");
}

void BillingPageTest::itAsksWhetherAProjectHoldsTheMetersCalls() {
    MeterRig rig;
    const std::string key = rig.addAccount("caller", {"--postpaid"});
    rig.addAccount("acme", {"--postpaid"});
    rig.space.json({"account", "rules", "add", "acme", "--project", "p1"});
    rig.start();
    QCOMPARE(rig.chat(key)->status(), 200);
    const std::int64_t start =
        selected(rig.space, "SELECT time / 86400000 * 86400 FROM requests").toLongLong();
    const QString costs = "start_time,end_time,amount_currency,line_item,project_id,amount_value\n"
                          "%1,%2,usd,\"gpt-4.1, input\",p1,1\n";
    rig.space.json(
        {"import", rig.space.write("costs.csv", costs.arg(start).arg(start + 86'400).toStdString())});
    WindowDriver app(rig.space);
    app.click("Billing");
    QVERIFY(app.shows("take $0.0028 off"));
    app.click("Count both");
    QVERIFY(!app.shows("take $0.0028 off"));
    COMPARE_TEXT(rig.space.cost(), "1.0028");
}

} // namespace meterbook::test
