#include "tests/ui/shell_test.h"

#include "tests/support/billing.h"
#include "tests/support/registry.h"
#include "tests/ui/window_driver.h"

#include <QClipboard>
#include <QSignalSpy>
#include <QTest>

namespace meterbook::test {
namespace {

const bool hasShellTest = registerTest<ShellTest>();

void chooseFromMenu(WindowDriver& driver, const QString& text) {
    const QList<QAction*> actions = driver.window.findChildren<QAction*>();
    (*std::ranges::find_if(actions, [&](const QAction* action) {
        return action->text().remove('&').startsWith(text);
    }))->trigger();
    driver.settle();
}

void importFormulaAndShop(Workspace& space) {
    importLines(space, spend("a", "2026-04-05", 1'000'000, "", "=1+1") +
                           spend("b", "2026-04-06", 500'000, "", "shop"));
}

} // namespace

void ShellTest::itRemembersItsPageAndFilter() {
    Workspace space;
    importFormulaAndShop(space);
    {
        WindowDriver driver(space);
        driver.choose("Project", "shop");
        driver.choose("Range", "Last 7 days");
        chooseFromMenu(driver, "Explore");
        QVERIFY(driver.window.preferences().save(space.environment));
    }
    const ui::Preferences saved = ui::Preferences::load(space.environment);
    WindowDriver driver(space);
    driver.window.restore(saved);
    driver.settle();
    QCOMPARE(driver.find<ui::MenuButton>("Range")->choice(), "Last 7 days");
    QVERIFY(driver.row("Breakdown", 0).startsWith("shop|") && driver.shows("1 row"));

    Workspace other;
    importFormulaAndShop(other);
    WindowDriver onOther(other);
    onOther.window.restore(saved);
    onOther.settle();
    QVERIFY(onOther.shows("2 rows"));
}

void ShellTest::releasedSettingsAreStillRead() {
    Workspace space;
    importFormulaAndShop(space);
    space.write("home/.config/meterbook/window.ini",
                "[General]\nbook=/srv/book.sqlite\ncurrency=\"EUR=1.08\"\ntheme=dark\ntimezone=Asia/"
                "Tokyo\npage=overview\nfiltered_book=" +
                    space.bookPath() +
                    R"(
filter="{\"basis\":\"combined\",\"from\":\"2026-04-06\",\"range\":2,\"to\":\"2026-04-06\"}"
)");
    const ui::Preferences saved = ui::Preferences::load(space.environment);
    QCOMPARE(saved.book + " " + saved.theme + " " + saved.zone + " " + saved.currency,
             "/srv/book.sqlite dark Asia/Tokyo EUR=1.08");
    WindowDriver driver(space);
    driver.window.restore(saved);
    driver.settle();
    QVERIFY(driver.tile("Spend").startsWith("$1.00"));
}

void ShellTest::settingsAreCheckedBeforeTheyApply() {
    const Workspace space;
    WindowDriver driver(space);
    ui::Preferences chosen;
    connect(&driver.window, &ui::MainWindow::settingsChosen,
            [&](const ui::Preferences& settings) { chosen = settings; });
    chooseFromMenu(driver, "Settings");
    driver.find<QLineEdit>("Time zone")->setText("Atlantis");
    driver.click("Save");
    QVERIFY(driver.shows("is not a time zone"));
    driver.find<QLineEdit>("Time zone")->setText("Europe/Berlin");
    driver.choose("Theme", "Dark");
    driver.click("Save");
    QCOMPARE(chosen.zone + " " + chosen.theme, "Europe/Berlin dark");
}

void ShellTest::tabFollowsTheOrderOfReading() {
    Workspace space;
    importLines(space, spend("a", "2026-02-01", 1000) + spend("b", "2026-03-01", 1000) +
                           spend("c", "2026-04-05", 1'000'000));
    space.json({"rates", "daily", "off"});
    WindowDriver driver(space);
    driver.window.activateWindow();
    QVERIFY(QTest::qWaitForWindowActive(&driver.window));
    driver.find<QFrame>("This month")->setFocus();
    QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
    QVERIFY(QApplication::focusWidget()->accessibleName().endsWith("$2.00")); // The one top source.
    QTest::keyClick(QApplication::focusWidget(), Qt::Key_Tab);
    QCOMPARE(QApplication::focusWidget()->property("text").toString(), "See why"); // It is made last.

    chooseFromMenu(driver, "Estimate");
    QCOMPARE(QApplication::focusWidget()->accessibleName(), "Prompt");
}

void ShellTest::aTableIsCopiedAsText() {
    Workspace space;
    importFormulaAndShop(space);
    WindowDriver driver(space);
    chooseFromMenu(driver, "Explore");
    QTest::keySequence(driver.find<QTableView>("Breakdown"), QKeySequence::Copy);
    const QStringList lines = QGuiApplication::clipboard()->text().split('\n');
    QCOMPARE(lines.size(), 4);
    QVERIFY(lines[0].startsWith("Project\tRequests\t"));
    QVERIFY2(lines[1].startsWith("'=1+1\t1\t") && lines[1].contains("\t$2.00"), qPrintable(lines[1]));
}

void ShellTest::aChartIsSavedAsPngOrSvg() {
    Workspace space;
    importFormulaAndShop(space);
    WindowDriver driver(space);
    chooseFromMenu(driver, "Save the chart as SVG");
    driver.choosePath(space.path("chart.svg"));
    const std::string svg = bytesOf(space.path("chart.svg"));
    QVERIFY(svg.contains(">Spend per day by model<") && svg.contains(">gpt-4.1<") &&
            svg.contains("#3568c9") && !svg.contains("<image"));

    chooseFromMenu(driver, "Save the chart as PNG");
    driver.choosePath(space.path("chart.png"));
    const QImage image(QString::fromStdString(space.path("chart.png")));
    int barPixels = 0;
    for (int x = 0; x < image.width(); ++x) {
        barPixels += image.pixelColor(x, image.height() / 2) == QColor(0x3568C9) ? 1 : 0;
    }
    QVERIFY(barPixels > 20);
}

void ShellTest::aReportIsSavedForTheFilter() {
    Workspace space;
    importFormulaAndShop(space);
    WindowDriver driver(space);
    driver.choose("Project", "shop");
    driver.choose("Range", "This month");
    for (const char* const name : {"report.md", "report.pdf", "report.docx"}) {
        chooseFromMenu(driver, "Save report");
        driver.choosePath(space.path(name));
    }
    QCOMPARE(bytesOf(space.path("report.md")), space.run({"report", "--project", "shop"}).out);
    const std::string pdf = runProgram("pdftotext", {QString::fromStdString(space.path("report.pdf")), "-"});
    VERIFY_CONTAINS(pdf, "Only project shop");
    VERIFY_CONTAINS(pdf, "$1.00"); // 500,000 tokens at $2 a million.
    QVERIFY(!std::filesystem::exists(space.path("report.docx")));
}

} // namespace meterbook::test
