#include "tests/ui/following_test.h"

#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/ui/window_driver.h"

namespace meterbook::test {
namespace {

const bool hasFollowingTest = registerTest<FollowingTest>();

/// On 5 April, which is bar 24, the customer cN has one request of $N, in the project shop if N is odd.
void importCustomers(Workspace& space, int count) {
    std::string log;
    for (int i = 1; i <= count; ++i) {
        log += line(Chat{.id = std::to_string(i),
                         .prompt = i * 500'000LL,
                         .output = 0,
                         .members = R"("customer":"c)" + std::to_string(i) + R"(","project":")" +
                                    (i % 2 == 1 ? "shop" : "docs") + R"(",)"});
    }
    importLines(space, log);
}

QString summaryOf(WindowDriver& app) {
    return app.find<QLabel>("Summary")->text().simplified();
}

QStringList entriesOf(const QMenu& menu) {
    QStringList entries;
    for (const QAction* action : menu.actions()) {
        entries << action->text();
    }
    entries.removeAll(QString());
    return entries;
}

} // namespace

void FollowingTest::theFirstScreenHasTodayThePaceProjectsAndABudgetInDanger() {
    Workspace space;
    space.now = at("2026-04-10T23:59:59Z");
    std::string log;
    for (QDate day(2026, 2, 1); day <= QDate(2026, 4, 10); day = day.addDays(1)) {
        log += spend("s" + formatDate(day), formatDate(day), 2'000'000, "", "shop") +
               spend("d" + formatDate(day), formatDate(day), 500'000, "", "docs");
    }
    importLines(space, log);
    space.json({"budget", "set", "roomy", "--usd", "1000"});
    space.json({"budget", "set", "tight", "--usd", "100"});
    WindowDriver app(space);
    app.window.resize(1024, 700);
    app.choose("Range", "Last week"); // Today and the month stay what they are.

    // $4 + $1 each day: 7 × 5 in the week, 10 × 5 so far, and 30 × 5 in all of April.
    QVERIFY(app.tile("Spend").startsWith("$35.00"));
    QCOMPARE(app.tile("Today"), "$5.00 | $5.00 in all of yesterday");
    QCOMPARE(app.tile("This month"), "$50.00 | $150 by Apr 30 at this pace");
    const auto* budget = app.find<ui::Notice>("Budget in danger");
    QVERIFY(budget->sentence().contains("tight") && !budget->sentence().contains("roomy"));
    for (const QString& name : QStringList{"This month", "shop, $28.00", "docs, $7.00", "Budget in danger"}) {
        const auto* part = app.find<QFrame>(name);
        QCOMPARE(part->visibleRegion().boundingRect().height(), part->height());
    }
    app.choose("Project", "docs");
    QCOMPARE(app.tile("This month"), "$10.00 | $30.00 by Apr 30 at this pace");
    app.click("See budgets");
    QVERIFY(app.shows("Add a budget"));
}

void FollowingTest::aSubscribersDayAndMonthAreAtApiPrices() {
    Workspace space;
    // 100,000 and 200,000 tokens at $3 a million.
    space.json(
        {"import", "--subscription",
         space.write(
             "plan.jsonl",
             line(ClaudeTurn{.id = "a", .time = "2026-04-09T01:00Z", .input = 100'000, .output = 0}) +
                 line(ClaudeTurn{.id = "b", .time = "2026-04-10T01:00Z", .input = 200'000, .output = 0}))});
    WindowDriver app(space);
    QVERIFY(app.shows("Today, on plans") && app.shows("April so far, on plans"));
    QCOMPARE(app.tile("Today"), "$0.60 | $0.30 in all of yesterday");
    QCOMPARE(app.tile("This month"), "$0.90 | Too little history for a forecast");
}

void FollowingTest::aChartStacksByATagAndEachSegmentOpens() {
    Workspace space;
    importCustomers(space, 9);
    WindowDriver app(space);
    app.choose("Stack by", "Customer");
    QCOMPARE(app.bars().size(), 8U);
    QCOMPARE(app.bars()["c9"].at(24), 9.0);
    QCOMPARE(app.bars()["Other"].at(24), 2.0 + 1.0);

    auto* chart = app.find<ui::StackedChart>();
    const auto openAt = [&](double dollars) { // The bar is 1 + … + 9 = $45, and the axis ends at $60.
        app.click("Overview");
        const QRectF slot = chart->slotOf(24);
        QTest::mouseClick(
            chart, Qt::LeftButton, {},
            QPointF(slot.center().x(), slot.bottom() - (slot.height() * dollars / 60)).toPoint());
        app.settle();
        return summaryOf(app);
    };
    QCOMPARE(openAt(9 + 4), "1 request · $8.00");
    QCOMPARE(app.find<QLabel>("What is shown")->text(), "Sun, Apr 5, c8");
    QCOMPARE(openAt(55), "9 requests · $45.00");
    QCOMPARE(openAt(43.5), "9 rows · 9 requests · $45.00");
    app.clickRow("Breakdown", 8);
    app.clickRow("Breakdown", 0);
    QCOMPARE(app.find<QLabel>("Customer")->text(), "c1");
    app.click("Close");

    app.click("Over time");
    QCOMPARE(app.bars()["c3"].at(24), 1'500'000);
    app.choose("Stack by", "Project");
    QCOMPARE(app.bars()["docs"].at(24), (2 + 4 + 6 + 8) * 500'000);
}

void FollowingTest::eachTileOpensToItsRequests() {
    Workspace space;
    importLines(space, spend("a", "2026-03-20", 500'000, "", "shop") +
                           spend("b", "2026-04-05", 1'000'000, "", "shop") +
                           spend("c", "2026-04-10", 2'000'000, "", "docs") +
                           line(Chat{.id = "d", .model = "o1", .prompt = 1'000'000, .output = 0}));
    WindowDriver app(space);
    // They cost $1, $2, $4 and $15.
    for (const auto& [name, summary] : {std::pair("Spend", "4 requests · $22.00"),
                                        {"Today", "1 request · $4.00"},
                                        {"This month", "3 requests · $21.00"},
                                        {"shop, $3.00", "2 requests · $3.00"},
                                        {"Cache hit rate", "4 requests · $22.00"},
                                        {"Premium-model share", "1 request · $15.00"},
                                        {"Output", "4 requests · $22.00"}}) {
        app.click("Overview");
        QTest::keyClick(app.find<QFrame>(name), Qt::Key_Return);
        app.settle();
        QCOMPARE(summaryOf(app), summary);
    }
}

void FollowingTest::aTagsValuesAreSearchedChosenAndRemoved() {
    Workspace space;
    importCustomers(space, 30);
    WindowDriver app(space);
    app.choose("Add a filter", "Customer");
    app.settle();
    auto* button = app.find<ui::MenuButton>("Customer");
    QCOMPARE(entriesOf(*button->menu()).join(' '),
             "All c30 c29 c28 c27 c26 c25 c24 c23 c22 c21 c20 c19 Type to search all 30");
    app.type("Search the values", "c3");
    app.settle();
    QCOMPARE(entriesOf(*button->menu()).join(' '), "All c3 c30");
    QTest::keyClick(app.find<QLineEdit>("Search the values"), Qt::Key_Return);
    app.settle();
    QVERIFY(app.tile("Spend").startsWith("$3.00"));

    app.click("Explore");
    QCOMPARE(summaryOf(app), "1 row · 1 request · $3.00");
    button = app.find<ui::MenuButton>("Customer");
    QTest::mouseClick(button, Qt::LeftButton, {}, {button->width() - 15, 16});
    app.settle();
    QVERIFY(!button->isVisible());
    QCOMPARE(summaryOf(app), "2 rows · 30 requests · $465.00"); // 30 × 31 ÷ 2
}

void FollowingTest::theFilterTheStackAndTheColoursOutlastARestart() {
    Workspace space;
    importCustomers(space, 3);
    importLines(space, line(Chat{.id = "x", .model = "o1", .prompt = 1'000'000}));
    const auto colorOfRow = [](WindowDriver& app, int row) {
        const auto* table =
            qobject_cast<const ui::CellTable*>(app.find<QTableView>("Usage by model")->model());
        return table->cell(table->index(row, 0)).swatch;
    };
    QColor color;
    {
        WindowDriver app(space);
        color = colorOfRow(app, 1); // Of gpt-4.1, which is second to o1.
        app.choose("Range", "This quarter");
        app.choose("Stack by", "Project");
        app.window.findChild<ui::OverviewPage*>()->filterBar().setLabel(tagLabel("customer"), "c2");
        QVERIFY(app.window.preferences().save(space.environment));
    }
    importLines(space, spend("y", "2026-04-06", 100'000'000)); // gpt-4.1 now leads.
    WindowDriver app(space);
    QVERIFY(colorOfRow(app, 0) != color);
    app.window.restore(ui::Preferences::load(space.environment));
    app.settle();
    QCOMPARE(app.find<ui::MenuButton>("Range")->choice(), "This quarter");
    QCOMPARE(app.find<ui::MenuButton>("Customer")->choice(), "c2");
    QCOMPARE(app.bars()["docs"].at(4), 2.0);
    app.choose("Stack by", "Model");
    QCOMPARE(colorOfRow(app, 0), color);
}

void FollowingTest::exploreGroupsAndSplitsByATag() {
    Workspace space;
    importCustomers(space, 9);
    WindowDriver app(space);
    app.click("Explore");
    app.choose("Group by", "Customer");
    QCOMPARE(app.row("Breakdown", 0), "c9|1|4.5M|0|0|0|–|0.0%|$9.00");

    app.click("Distributions");
    app.choose("Split by", "Customer");
    // The bins start at $1, $2 and $5.
    QCOMPARE(app.bars()["c4"], QList<double>({0, 1, 0}));
    QCOMPARE(app.bars()["Other"], QList<double>({1, 1, 0}));
    QCOMPARE(app.row("Percentiles of each part", 7), "Other|2|$1.00|$2.00|$2.00|$2.00|$2.00");
    app.clickRow("Histogram", 1);
    QCOMPARE(summaryOf(app), "3 requests · $9.00"); // 2 + 3 + 4, and $5 is the next bin's.
    QVERIFY(app.row("Breakdown", 0).endsWith("$4.00"));
    app.type("Search", "C2");
    app.settle();
    QVERIFY(app.row("Breakdown", 0).endsWith("$2.00"));
}

} // namespace meterbook::test
