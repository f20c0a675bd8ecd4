#include "tests/ui/explore_page_test.h"

#include "tests/support/billing.h"
#include "tests/support/registry.h"
#include "tests/support/shop_log.h"
#include "tests/ui/window_driver.h"

#include <QDialog>
#include <QScrollBar>

namespace meterbook::test {
namespace {

const bool hasExplorePageTest = registerTest<ExplorePageTest>();

/// gpt-4.1's prompt costs $2 a million.
void importTwoProjects(Workspace& space) {
    const auto inSession = [](const std::string& id, const std::string& session, long long prompt) {
        return line(Chat{.id = id,
                         .prompt = prompt,
                         .cached = 0,
                         .output = 0,
                         .members = R"("project":"shop","session":")" + session + R"(",)"});
    };
    importLines(space, inSession("a", "s1", 1'000'000) + inSession("b", "s2", 2'000'000) +
                           inSession("c", "s2", 500'000) +
                           spend("d", "2026-04-06", 250'000, "", "<b>docs</b>"));
}

void clickHeading(WindowDriver& app, int column) {
    const QHeaderView* header = app.find<QTableView>("Breakdown")->horizontalHeader();
    QTest::mouseClick(header->viewport(), Qt::LeftButton, {},
                      {header->sectionViewportPosition(column) + 20, 10});
    app.settle();
}

QString firstCell(WindowDriver& app, int column = 0) {
    return app.row("Breakdown", 0).section('|', column, column);
}

} // namespace

void ExplorePageTest::aRowOpensDownToOneRequestsArithmetic() {
    Workspace space;
    importTwoProjects(space);
    WindowDriver app(space);
    app.click("Explore");
    QCOMPARE(app.row("Breakdown", 0), "shop|3|3.5M|0|0|0|–|0.0%|$7.00");
    app.clickRow("Breakdown", 0);
    QCOMPARE(app.row("Breakdown", 0), "s2|2|2.5M|0|0|0|–|0.0%|$5.00");
    app.clickRow("Breakdown", 0);
    clickHeading(app, 8);
    QCOMPARE(app.row("Breakdown", 0), "2026-04-05 12:00:00|gpt-4.1|shop|s2|2,000,000|0.0%|0|–|$4.00");
    app.clickRow("Breakdown", 0);
    QCOMPARE(app.row("Arithmetic", 0), "Input|2,000,000|× $2.00 a million|$4.00");
    QVERIFY(app.find<QLabel>("Usage object")->text().contains(R"("prompt_tokens":2000000)"));
    QVERIFY(app.shows("Rate card: gpt-4.1"));
    app.click("Close");
    app.click("‹ Back");
    app.click("‹ Back");
    app.clickRow("Breakdown", 1); // It has no sessions.
    QCOMPARE(firstCell(app, 2), "<b>docs</b>");
}

void ExplorePageTest::aViewIsGroupedSortedSearchedAndExported() {
    Workspace space;
    importTwoProjects(space);
    WindowDriver app(space);
    app.click("Explore");
    app.choose("Group by", "Day");
    app.choose("Then by", "Session");
    QCOMPARE(firstCell(app), "2026-04-06");
    clickHeading(app, 2);
    QCOMPARE(firstCell(app, 1), "s2");
    clickHeading(app, 2);
    QCOMPARE(firstCell(app, 2), "1");
    app.type("Search", "S2");
    app.settle();
    QCOMPARE(app.find<QLabel>("Summary")->text(), "1 row  ·  2 requests  ·  $5.00");
    app.click("Export");
    app.choosePath(space.path("view.csv"));
    const std::string saved = bytesOf(space.path("view.csv"));
    VERIFY_CONTAINS(saved, "2026-04-05,s2,2,2500000,0,0,0,0,5,");
    QCOMPARE(std::ranges::count(saved, '\n'), 2);

    app.choose("Project", "shop");
    app.click("Overview");
    QVERIFY(app.tile("Spend").startsWith("$7.00"));
}

void ExplorePageTest::aLongListLoadsAsItIsScrolled() {
    Workspace space;
    std::string log;
    for (int i = 0; i < 450; ++i) {
        log += spend(std::to_string(i), "2026-04-05", 1000);
    }
    importLines(space, log);
    WindowDriver app(space);
    app.click("Explore");
    app.clickRow("Breakdown", 0);
    auto* table = app.find<QTableView>("Breakdown");
    for (const int rows : {200, 400, 450, 450}) {
        QCOMPARE(table->model()->rowCount(), rows);
        table->scrollToBottom();
        app.settle();
    }
}

void ExplorePageTest::aRunawaysCauseIsTwoClicksFromTheOverview() {
    Workspace space;
    space.now = at("2026-06-30T23:00Z");
    importGenerated(space, 20'000, 90, 1);
    WindowDriver app(space);
    QVERIFY(app.find<QLabel>("Cause 1")->text().contains("2026-06-08"));
    QVERIFY(app.find<ui::Notice>("Why spend changed")->sentence().contains("higher than"));
    auto* chart = app.find<ui::StackedChart>();
    constexpr int eighthOfJune = 7;
    QTest::mouseClick(chart, Qt::LeftButton, {}, {qRound(chart->slotOf(eighthOfJune).center().x()), 4});
    app.settle();
    QVERIFY(firstCell(app).startsWith("2026-06-08"));
    QCOMPARE(app.row("Breakdown", 0).section('|', 1, 3), "o1|analytics|agent");
    app.clickRow("Breakdown", 0);
    QVERIFY(app.row("Arithmetic", 0).contains("$15.00 a million"));
}

void ExplorePageTest::eachCauseAndSavingOpensToItsRequests() {
    Workspace space;
    space.now = at("2026-05-31T23:30Z");
    importLines(space, shopWithTwoFaults());
    WindowDriver app(space);
    QVERIFY(
        app.find<QLabel>("Cause 1")->text().startsWith("One session of feature summarize made 300 calls"));
    QCOMPARE(app.find<QLabel>("Cause 2")->text(), "The cache hit rate of feature support fell from 80% to 0% "
                                                  "on 2026-05-25, which added about $5.04.");
    QVERIFY(!app.shows("Runaway: ")); // The first cause says it better.
    app.click("See its requests");
    QVERIFY(firstCell(app).startsWith("2026-05-29 14:"));

    app.click("Why it changed");
    const auto links = app.find<QFrame>("Causes")->findChildren<QPushButton*>();
    QCOMPARE(links.size(), 2);
    links.last()->click();
    app.settle();
    QCOMPARE(app.row("Breakdown", 0).section('|', 1, 3), "gpt-4.1|shop|support");

    app.click("What to do");
    QVERIFY(app.shows("Feature support: Bring the cache hit rate back to 80%"));
    app.click("See its requests");
    QVERIFY(firstCell(app).startsWith("2026-05-29 14:"));
}

void ExplorePageTest::theOtherViewsShowTheBooksFigures() {
    Workspace space;
    importLines(
        space,
        line(Chat{
            .id = "old", .time = "2026-02-10T00:00Z", .prompt = 1'000'000, .cached = 800'000, .output = 0}) +
            line(Chat{.id = "new",
                      .prompt = 1'000'000,
                      .cached = 200'000,
                      .output = 250'000,
                      .reasoning = 50'000}));
    WindowDriver app(space);
    app.click("See why");
    QCOMPARE(app.row("Parts of the change", 3),
             "Cache|Less gain from the cache|(no project) +$0.90|+$0.90"); // 600,000 × 1.5
    QCOMPARE(app.bars()["Rise"], QList<double>({0, 0, 0, 0, 0.9, 1.6, 0.4, 0, 0}));
    app.click("What to do");
    QVERIFY(app.shows("Bring the cache hit rate back to 80%"));
    app.click("Distributions");
    QCOMPARE(app.row("Percentiles", 3), "Reasoning|1|50,000|50,000|50,000|50,000|50,000");
    QCOMPARE(app.row("Histogram", 0), "$2.00 to $5.00|1|100.0%");
    app.click("Over time");
    app.click("Cache reuse");
    QCOMPARE(app.bars()["Read from the cache"].at(24), 200'000);
    app.click("Reasoning");
    QCOMPARE(app.bars()["Visible answer"].at(24), 200'000);
    app.click("Runaways");
    QVERIFY(app.shows("No runaways"));
}

} // namespace meterbook::test
