#include "tests/ui/overview_page_test.h"

#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"
#include "tests/ui/window_driver.h"

#include <QAccessible>
#include <QScrollBar>

namespace meterbook::test {
namespace {

const bool hasOverviewPageTest = registerTest<OverviewPageTest>();

/// The last 30 days run from 12 March to 10 April, so 5 April is bar 24.
constexpr int fifthOfApril = 24;

/// gpt-4.1 costs 2, 0.5 and 8; o1 costs 15, 7.5 and 60.
void importKnownBook(Workspace& space) {
    space.json(
        {"import",
         space.write(
             "a.jsonl",
             // 400,000 × 2 + 600,000 × 0.5 + 100,000 × 8 = $1.90, and the cache saved 600,000 × 1.5 = $0.90.
             line(Chat{.id = "a",
                       .prompt = 1'000'000,
                       .cached = 600'000,
                       .output = 100'000,
                       .members = R"("project":"shop",)"}) +
                 // 200,000 × 15 + 50,000 × 60 = $6.00, of which reasoning is 40,000 × 60 = $2.40.
                 line(Chat{
                     .id = "b", .model = "o1", .prompt = 200'000, .output = 50'000, .reasoning = 40'000}) +
                 // 300,000 × 2 + 187,500 × 8 = $2.10.
                 line(Chat{.id = "c", .time = "2026-04-10T01:00Z", .prompt = 300'000, .output = 187'500}) +
                 // $8.00, on the first day of the period before.
                 line(Chat{.id = "d", .time = "2026-02-10T00:00Z", .prompt = 0, .output = 1'000'000}))});
}

QList<double> thirtyBars(const std::map<int, double>& values) {
    QList<double> bars(30, 0.0);
    for (const auto& [bar, value] : values) {
        bars[bar] = value;
    }
    return bars;
}

QColor colorOfFirstModel(WindowDriver& app) {
    const auto* table = qobject_cast<const ui::CellTable*>(app.find<QTableView>("Usage by model")->model());
    return table->cell(table->index(0, 0)).swatch;
}

} // namespace

void OverviewPageTest::theTilesAndTableShowTheBook() {
    Workspace space;
    importKnownBook(space);
    WindowDriver app(space);
    QCOMPARE(app.tile("Spend"), "$10.00 | Was $8.00 in the 30 days before");
    QCOMPARE(app.find<ui::Tag>()->text(), "↑ 25.0%");
    QCOMPARE(app.tile("Cache hit rate"), "40.0% | $0.90 saved by caching");
    // 50,000 of 337,500 output tokens.
    QCOMPARE(app.tile("Reasoning share"), "80.0% | Few requests report it: 15% of output");
    QCOMPARE(app.tile("Premium-model share"), "60.0% | $6.00 on o1");
    QCOMPARE(app.find<ui::Sparkline>("Trend of the cache hit rate")->points().at(fifthOfApril).share.value(),
             0.5);
    QCOMPARE(app.row("Usage by model", 0), "o1, Premium|1|250K|0.0%|80.0%|$6.00|60.0%");
    QCOMPARE(app.row("Usage by model", 1), "gpt-4.1|2|1.59M|46.2%|–|$4.00|40.0%");
    QCOMPARE(app.row("Usage by model", 2), "Total|3|1.84M|40.0%|80.0%|$10.00|100.0%");
    QCOMPARE(app.find<QLabel>("Input cost")->text(), "$4.40");
    QCOMPARE(app.find<QLabel>("Cache read cost")->text(), "$0.30");
    QCOMPARE(app.find<QLabel>("Output cost")->text(), "$5.30");
    app.choose("Model", "o1");
    QCOMPARE(app.tile("Reasoning share"), "80.0% | $2.40 on reasoning tokens");
}

void OverviewPageTest::theBarsHoldEachMeasureAndEmptyDaysKeepTheirPlace() {
    Workspace space;
    importKnownBook(space);
    WindowDriver app(space);
    QCOMPARE(app.bars()["gpt-4.1"], thirtyBars({{fifthOfApril, 1.9}, {29, 2.1}}));
    QCOMPARE(app.bars()["o1"], thirtyBars({{fifthOfApril, 6}}));
    app.click("Tokens");
    QCOMPARE(app.bars()["gpt-4.1"], thirtyBars({{fifthOfApril, 1'100'000}, {29, 487'500}}));
    app.click("Requests");
    QCOMPARE(app.bars()["o1"], thirtyBars({{fifthOfApril, 1}}));
    app.click("Cost");
    app.click("Table");
    QCOMPARE(app.row("Usage over time", fifthOfApril), "Sun, Apr 5|$7.90|50.0%|80.0%|$6.00|$1.90");
}

void OverviewPageTest::theBarsAreDrawnAtTheirHeightOnTheAxis() {
    Workspace space;
    importKnownBook(space);
    WindowDriver app(space);
    auto* chart = app.find<ui::StackedChart>();
    const QImage image = chart->grab().toImage();
    const QRectF slot = chart->slotOf(fifthOfApril);
    // The tallest bar is $7.90, so the axis ends at $8.
    const auto colorAt = [&](double dollars) {
        return image.pixelColor(
            QPointF(slot.center().x(), slot.bottom() - (slot.height() * dollars / 8)).toPoint());
    };
    QCOMPARE(colorAt(0.1), colorOfFirstModel(app));
    QCOMPARE(colorAt(5.9), colorOfFirstModel(app));
    QVERIFY(colorAt(6.1) != colorAt(5.9));
    QCOMPARE(colorAt(7.8), colorAt(6.1));
    QVERIFY(colorAt(7.96) != colorAt(7.8));
}

void OverviewPageTest::aBarOrARowOpensAndCanBecomeTheFilter() {
    Workspace space;
    importKnownBook(space);
    WindowDriver app(space);
    auto* chart = app.find<ui::StackedChart>();
    QTest::mouseClick(chart, Qt::LeftButton, {}, {qRound(chart->slotOf(fifthOfApril).center().x()), 2});
    app.settle();
    QCOMPARE(app.find<QLabel>("Summary")->text(), "2 requests  ·  $7.90");
    app.click("Use as filter");
    app.click("Overview");
    QCOMPARE(app.tile("Spend"), "$7.90 | No usage the day before");
    QCOMPARE(app.bars()["o1"].at(12), 6.0); // By hour now.
    for (const Qt::Key key : {Qt::Key_Home, Qt::Key_Return}) {
        QTest::keyClick(chart, key);
    }
    QVERIFY(chart->isVisible()); // An empty hour has nothing to open.
    QTest::mouseClick(chart, Qt::LeftButton, {}, chart->slotOf(12).center().toPoint());
    app.settle();
    QCOMPARE(app.find<QLabel>("Summary")->text(), "1 request  ·  $6.00");
    app.click("Overview");
    app.clickRow("Usage by model", 1);
    app.click("Use as filter");
    app.click("Overview");
    QCOMPARE(app.find<ui::MenuButton>("Model")->choice(), "gpt-4.1");
    QVERIFY(app.tile("Spend").startsWith("$1.90"));
    app.click("Reset");
    QVERIFY(app.tile("Spend").startsWith("$10.00"));
}

void OverviewPageTest::theMenusFilterAndAModelKeepsItsColour() {
    Workspace space;
    importKnownBook(space);
    WindowDriver app(space);
    const QColor o1 = colorOfFirstModel(app);
    app.choose("Project", "shop");
    QVERIFY(app.tile("Spend").startsWith("$1.90"));
    QVERIFY(colorOfFirstModel(app) != o1);
    app.choose("Model", "o1");
    QVERIFY(app.shows("No usage here"));
    app.click("Show all usage");
    QCOMPARE(app.tile("Spend"), "$18.00 | 4 requests");
    app.choose("Range", "Choose days…");
    app.type("First day", "2026-04-31");
    app.click("Show");
    QVERIFY(app.shows("First day: type a date"));
    app.type("First day", "2026-04-06");
    app.click("Show");
    QVERIFY(app.tile("Spend").startsWith("$2.10"));
}

void OverviewPageTest::theKeyboardReadsAndOpensABar() {
    Workspace space;
    importKnownBook(space);
    WindowDriver app(space);
    auto* chart = app.find<ui::StackedChart>();
    QTest::keyClick(chart, Qt::Key_End);
    QCOMPARE(app.find<ui::BarTooltip>()->accessibleDescription(), "Fri, Apr 10: $2.10, gpt-4.1 $2.10");
    QCOMPARE(chart->children().back(), app.find<ui::BarTooltip>()); // It is drawn last, over the bars.
    QTest::keyClick(chart, Qt::Key_Return);
    app.settle();
    app.click("Use as filter");
    app.click("Overview");
    QCOMPARE(app.find<ui::MenuButton>("Range")->choice(), "Apr 10");
    QCOMPARE(app.tile("Spend"), "$2.10 | So far. All of yesterday: $0.00");
}

void OverviewPageTest::sortingKeepsTheTotalLastAndTheRowsTheirModels() {
    Workspace space;
    importKnownBook(space);
    WindowDriver app(space);
    app.find<QTableView>("Usage by model")->sortByColumn(1, Qt::DescendingOrder);
    QVERIFY(app.row("Usage by model", 2).startsWith("Total"));
    app.clickRow("Usage by model", 0);
    QCOMPARE(app.find<QLabel>("What is shown")->text(), "gpt-4.1");
}

void OverviewPageTest::whatIsMissingIsSaidAndMarkupStaysText() {
    Workspace space;
    space.json({"import", space.write("a.log", line(Chat{}) + line(Chat{.id = "b", .model = "<b>x&y</b>"}) +
                                                   anthropicStart("msg_1", 0))});
    WindowDriver app(space);
    QVERIFY(app.tile("Spend").startsWith("$0.0028+"));
    QVERIFY(app.shows("1 request unpriced") && app.shows("1 request incomplete") &&
            app.shows("1 request undated"));
    QCOMPARE(app.row("Usage by model", 2), "<b>x&y</b>|1|1.1K|0.0%|–|unpriced|–");
    const QString tip =
        app.find<QTableView>("Usage by model")->model()->index(2, 0).data(Qt::ToolTipRole).toString();
    QVERIFY(tip.contains("&lt;b&gt;x&amp;y"));
    app.choose("Model", "<b>x&&y</b>");
    QVERIFY(app.tile("Spend").startsWith("unpriced"));
    for (const QLabel* label : app.window.findChildren<QLabel*>()) {
        QVERIFY2(label->textFormat() == Qt::PlainText || !label->text().contains('<'),
                 qPrintable(label->text()));
    }
}

void OverviewPageTest::everyPageIsWholeInASmallWindowAndNamesItsControls() {
    Workspace space;
    importKnownBook(space);
    WindowDriver app(space);
    app.window.resize(1024, 700);
    app.choose("Model", "gpt-4.1");
    app.choose("Project", "(no project)");
    for (const QString& page : ui::MainWindow::pageTitles()) {
        app.window.showPage(page);
        app.settle();
        QVERIFY2(app.window.layout()->minimumSize().width() <= 1024 &&
                     app.window.layout()->minimumSize().height() <= 700,
                 qPrintable(page));
        for (QWidget* widget : app.window.findChildren<QWidget*>()) {
            if (widget->isVisible() && (widget->focusPolicy() & Qt::TabFocus) != 0 &&
                widget->focusProxy() == nullptr) {
                QVERIFY2(!QAccessible::queryAccessibleInterface(widget)->text(QAccessible::Name).isEmpty(),
                         widget->metaObject()->className());
            }
            if (const auto* area = qobject_cast<QAbstractScrollArea*>(widget);
                area != nullptr && area->isVisible() && !area->inherits("QChartView")) {
                QVERIFY2(area->horizontalScrollBar()->maximum() == 0,
                         qPrintable(page + " " + area->accessibleName()));
            }
        }
    }
}

void OverviewPageTest::aMonthIsComparedWithAMonth() {
    Workspace space;
    // $2 on the first and the last day of February, and $4 in March.
    importLines(space, spend("o", "2026-01-30", 9'000'000) + spend("a", "2026-02-01", 1'000'000) +
                           spend("b", "2026-02-28", 1'000'000) + spend("c", "2026-03-10", 1'500'000) +
                           spend("d", "2026-03-11", 500'000) + spend("e", "2026-04-02", 500'000));
    WindowDriver app(space);
    app.choose("Range", "Last month");
    QCOMPARE(app.tile("Spend"), "$4.00 | Was $4.00 in February");
    app.choose("Range", "This month"); // Up to the 10th.
    QCOMPARE(app.tile("Spend"), "$1.00 | Was $3.00 in the same days of March");
}

void OverviewPageTest::oldLogsOpenOnAllTime() {
    Workspace space;
    space.json({"import", space.write("a.jsonl", line(Chat{.time = "2025-06-01"}))});
    WindowDriver app(space);
    QCOMPARE(app.find<ui::MenuButton>("Range")->choice(), "All time");
    QCOMPARE(app.tile("Spend"), "$0.0028 | 1 request");
}

void OverviewPageTest::modelsPastSevenAreOtherUntilAskedFor() {
    Workspace space;
    for (int i = 1; i <= 9; ++i) {
        space.append(
            "a.jsonl",
            line(Chat{.id = std::to_string(i), .model = "m" + std::to_string(i), .prompt = i, .output = 0}));
    }
    space.json({"import", space.path("a.jsonl")});
    WindowDriver app(space);
    app.click("Tokens");
    QCOMPARE(app.bars().size(), 8U);
    QCOMPARE(app.bars()["Other"].at(fifthOfApril), 3.0);
    QVERIFY(app.row("Usage by model", 7).startsWith("Other: show 2 models|2|3|"));
    app.clickRow("Usage by model", 7);
    QVERIFY(app.row("Usage by model", 8).startsWith("m1|1|1|"));
}

void OverviewPageTest::axesHaveRoundTicks() {
    const auto ticks = [](double highest, bool isMoney) {
        const ui::AxisScale scale = ui::AxisScale::reaching(highest, isMoney);
        const std::optional<Currency> currency = isMoney ? std::optional(Currency::Dollars) : std::nullopt;
        return scale.label(1, currency) + " " + scale.label(scale.steps, currency);
    };
    QCOMPARE(ticks(141.74, true), "$50 $150");
    QCOMPARE(ticks(0.1 + 0.2, true), "$0.10 $0.30");
    QCOMPARE(ticks(0.0028, true), "$0.001 $0.003");
    QCOMPARE(ticks(7200, true), "$2,000 $8,000");
    QCOMPARE(ticks(1, false), "1 1");
    QCOMPARE(ticks(1'400'000, false), "500K 1.5M");
}

void OverviewPageTest::spendLeadsAndPlansStandBesideIt() {
    Workspace space;
    space.json({"import", space.write("plan.jsonl", line(ClaudeTurn{.input = 100'000, .output = 0})),
                "--subscription"});
    importLines(space, spend("a", "2026-04-05", 500'000));
    WindowDriver app(space);
    QVERIFY(app.tile("Spend").startsWith("$1.00 "));
    QVERIFY(app.row("Usage by model", 0).startsWith("gpt-4.1"));
    app.click("On plans  $0.30");
    QVERIFY(app.tile("Spend").startsWith("$0.30 "));
    QVERIFY(app.shows("On plans, at API prices"));
    QVERIFY(app.row("Usage by model", 0).startsWith("claude-sonnet-4-5"));
}

void OverviewPageTest::theFirstRunAsksOnceAboutPrices() {
    Workspace space;
    importLines(space, spend("a", "2026-04-05", 500'000));
    {
        WindowDriver app(space);
        QVERIFY(app.shows("Fetch new prices once a day?"));
        app.click("No, thanks");
    }
    QVERIFY(!WindowDriver(space).shows("Fetch new prices once a day?"));
    QCOMPARE(space.json({"rates", "daily"})["daily"], false);
}

} // namespace meterbook::test
