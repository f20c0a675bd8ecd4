#include "tests/ui/sessions_page_test.h"

#include "tests/support/billing.h"
#include "tests/support/registry.h"
#include "tests/support/transcripts.h"
#include "tests/ui/window_driver.h"
#include "ui/charts/timeline_chart.h"

#include <QCheckBox>

namespace meterbook::test {
namespace {

const bool hasSessionsPageTest = registerTest<SessionsPageTest>();

/// The first writes 100,000 tokens twice, at $3.75 a million. The second sends 300,000 at $3.
void importTwoSessions(Workspace& space) {
    importLines(
        space,
        line(AgentReply{.id = "1", .written = 100'000, .branch = "fix", .tools = {"Bash", "Read"}}) +
            titleLine("s1", "<b>Mend</b> the cart") +
            line(AgentReply{.id = "2", .time = "2026-04-05T13:00:00Z", .written = 100'000, .branch = "fix"}) +
            line(AgentReply{.id = "3", .time = "2026-04-01T09:00:00Z", .session = "s2", .input = 300'000}));
}

QString firstSession(WindowDriver& app) {
    return app.row("Sessions", 0).section('|', 0, 0);
}

} // namespace

void SessionsPageTest::itStaysOutOfTheWayUntilThereIsASession() {
    Workspace space;
    importLines(space, spend("a", "2026-04-05", 1'000'000));
    WindowDriver app(space);
    QVERIFY(!app.shows("Sessions"));
    app.window.showPage("Sessions");
    app.settle();
    QVERIFY(app.shows("No sessions yet"));
    app.click("Overview");
    app.drop(space.write("agent.jsonl", line(AgentReply{.id = "1", .input = 100'000})));
    app.click("Sessions");
    QCOMPARE(firstSession(app), "s1");
}

void SessionsPageTest::aSessionOpensDownToOneTurnsArithmetic() {
    Workspace space;
    importTwoSessions(space);
    WindowDriver app(space);
    app.click("Sessions");
    QCOMPARE(app.row("Sessions", 0),
             "<b>Mend</b> the cart|shop|fix|claude-sonnet-4-6|Apr 5, 12:00|1 h|2|$0.75");
    app.clickRow("Sessions", 0);
    QCOMPARE(app.find<QLabel>("Title")->textFormat(), Qt::PlainText);
    // 100,000 × ($3.75 − $0.30) a million is $0.345, which is 46% of $0.75.
    QCOMPARE(app.tile("Lost to cache misses"), "$0.34 | 46.0% of the cost, in 1 turn");
    QVERIFY(app.row("What happened", 0).startsWith("2|A pause of 1 h cost $0.34"));
    QCOMPARE(app.row("What it was for", 1), "Bash + Read|1|$0.38|50.0%");

    app.window.resize(1024, 700);
    app.settle();
    const auto* shares = app.find<QTableView>("What it was for");
    QVERIFY(shares->parentWidget()->rect().contains(shares->geometry()));

    QWidget* chart = app.find<ui::TimelineChart>();
    QTest::keyClick(chart, Qt::Key_End);
    QVERIFY(chart->accessibleDescription().contains("Rewriting the cache $0.34"));
    QTest::keyClick(chart, Qt::Key_Return);
    app.settle();
    QVERIFY(app.shows("msg_2"));
    app.click("Close");
    app.click("Table");
    app.clickRow("Turns", 0);
    QVERIFY(app.row("Arithmetic", 0).endsWith("|100,000|× $3.75 a million|$0.375"));
    app.click("Close");
    app.clickRow("What it was for", 1);
    QVERIFY(app.row("Breakdown", 0).startsWith("2026-04-05 12:00:00") && app.shows("1 request  ·"));
}

void SessionsPageTest::theListIsSearchedSortedAndFiltered() {
    Workspace space;
    importTwoSessions(space);
    WindowDriver app(space);
    app.click("Sessions");
    const QHeaderView* header = app.find<QTableView>("Sessions")->horizontalHeader();
    QTest::mouseClick(header->viewport(), Qt::LeftButton, {},
                      {header->sectionViewportPosition(header->count() - 1) + 20, 10});
    app.settle();
    QCOMPARE(firstSession(app), "s2");
    app.choose("Range", "Last 7 days");
    QVERIFY(app.shows("1 session  ·  $0.75"));
    app.type("Search", "no such words");
    app.settle();
    QVERIFY(app.shows("No sessions match"));
    app.click("Overview");
    QCOMPARE(app.find<ui::MenuButton>("Range")->choice(), "Last 7 days");
}

void SessionsPageTest::exploreNamesASessionAndOpensIt() {
    Workspace space;
    importTwoSessions(space);
    WindowDriver app(space);
    app.click("Explore");
    app.clickRow("Breakdown", 0);
    QVERIFY(app.row("Breakdown", 1).startsWith("<b>Mend</b> the cart (s1)|"));
    app.clickRow("Breakdown", 1);
    app.click("Open the session");
    QVERIFY(app.tile("Duration").startsWith("1 h"));
    app.click("‹ Sessions");
    QVERIFY(app.shows("2 sessions"));
}

void SessionsPageTest::titlesAreErasedAndComeBack() {
    Workspace space;
    importTwoSessions(space);
    WindowDriver app(space);
    app.click("Sessions");
    app.find<QCheckBox>("Keep titles")->click();
    app.click("Erase");
    QCOMPARE(firstSession(app), "s1");
    QVERIFY(!app.find<QCheckBox>("Keep titles")->isChecked());
    app.find<QCheckBox>("Keep titles")->click();
    app.settle();
    QCOMPARE(firstSession(app), "<b>Mend</b> the cart");
}

} // namespace meterbook::test
