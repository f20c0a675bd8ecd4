#include "tests/ui/limits_on_overview_test.h"

#include "tests/support/billing.h"
#include "tests/support/limit_logs.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/ui/window_driver.h"
#include "ui/pages/overview/limit_gauge.h"
#include "ui/shell/limit_watch.h"

#include <QSignalSpy>

namespace meterbook::test {
namespace {

const bool hasLimitsOnOverviewTest = registerTest<LimitsOnOverviewTest>();

/// At $1.25 a million, "small" takes 21% for $1, and "large" 63% for $3.
void importTwoCodexSessions(Workspace& space) {
    space.write("codex/a.jsonl",
                codexStart("small") + codexTurn("2026-04-10T10:00:00Z", 800'000, weekAt(21)));
    space.write("codex/b.jsonl",
                codexStart("large") + codexTurn("2026-04-10T11:00:00Z", 2'400'000, weekAt(84)));
    space.json({"import", space.path("codex")});
}

} // namespace

void LimitsOnOverviewTest::aLimitShowsAtOnceAndOpensToItsSessions() {
    Workspace space;
    importTwoCodexSessions(space);
    WindowDriver app(space);
    app.window.resize(1024, 700);
    app.settle();
    const QString sentence = "Codex weekly limit: 84% used, as read 1 hour ago. Resets Thu 00:00.";
    auto* gauge = app.find<ui::LimitGauge>("Codex weekly limit");
    QCOMPARE(gauge->accessibleDescription(), sentence);
    QTRY_COMPARE(gauge->visibleRegion().boundingRect(), gauge->rect());
    QVERIFY(app.window.tray().toolTip().endsWith(sentence));

    app.choose("Range", "Yesterday"); // It has no usage.
    QTest::mouseClick(app.find<ui::LimitGauge>(), Qt::LeftButton);
    app.settle();
    QCOMPARE(app.row("Sessions that used the limit", 0), "large|api|1|$3.00|63%");
    app.clickRow("Sessions that used the limit", 0);
    QCOMPARE(app.window.preferences().page, "sessions");
    QVERIFY(app.shows("large"));
}

void LimitsOnOverviewTest::aLimitThatHasResetSaysSo() {
    Workspace space;
    importTwoCodexSessions(space);
    space.now = at("2026-09-01T00:00:00Z");
    WindowDriver app(space);
    QVERIFY(app.shows("Was 84%"));
    QVERIFY(!app.window.tray().toolTip().contains("84%"));
    QTest::keyClick(app.find<ui::LimitGauge>(), Qt::Key_Return);
    app.settle();
    QCOMPARE(app.row("Sessions that used the limit", 1), "small|api|1|$1.00|21%");
}

void LimitsOnOverviewTest::theDesktopIsToldOnce() {
    Workspace space;
    importTwoCodexSessions(space);
    for (const int expected : {1, 0}) {
        WindowDriver app(space);
        const ui::LimitWatch watch(app.window.service());
        const QSignalSpy alerts(&watch, &ui::LimitWatch::alerted);
        Q_EMIT app.window.service().changed();
        app.settle();
        QCOMPARE(alerts.size(), expected);
    }
}

void LimitsOnOverviewTest::theStatusLineIsOffered() {
    Workspace space;
    space.write("home/.claude/projects/shop/s1.jsonl", line(ClaudeTurn{}));
    const std::string settings =
        space.write("home/.claude/settings.json", R"({"statusLine":{"command":"mine"}})");
    WindowDriver app(space, true);
    app.click("Set up…");
    QVERIFY(app.shows("takes the place of your status line"));
    app.click("Replace it");
    VERIFY_CONTAINS(bytesOf(settings), "' statusline");
    QVERIFY(!app.shows("Set up…"));
}

} // namespace meterbook::test
