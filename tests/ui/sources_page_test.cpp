#include "tests/ui/sources_page_test.h"

#include "core/sqlite/database.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"
#include "tests/ui/window_driver.h"
#include "ui/widgets/choice_button.h"
#include "ui/widgets/table_view.h"

namespace meterbook::test {
namespace {

const bool hasSourcesPageTest = registerTest<SourcesPageTest>();

} // namespace

void SourcesPageTest::aFirstRunSaysWhatToDoAndTakesADrop() {
    Workspace space;
    WindowDriver app(space);
    QVERIFY(app.shows("See what your LLM usage costs"));
    space.write("logs/a.jsonl", line(Chat{}) + "{\"cut\n");
    app.drop(space.path("logs"));
    QVERIFY(app.shows("Added 1 request from 1 file, rejected 1 record."));
    QVERIFY(app.tile("Spend").startsWith("$0.0028"));
    app.click("1 problem in logs");
    QVERIFY(app.row("Sources", 0).endsWith("|1|1|$0.0028|1"));
    QCOMPARE(app.row("Problems", 0), "a.jsonl|2|not valid JSON: the record is cut short");
}

void SourcesPageTest::aKeyThatLogsHaveIsOfferedKeptAndErased() {
    Workspace space;
    space.json(
        {"import", space.write("a.jsonl",
                               line(Chat{.members = R"("metadata":{"customer":"north","ticket":"T-1"},)"}))});
    WindowDriver app(space);
    app.click("Sources");
    QVERIFY(app.shows("Reports can go by customer. Not kept: ticket."));
    app.click("Choose tags…");
    app.find<ui::TableView>("Tags")->selectContentRow(5);
    app.click("Keep");
    QCOMPARE(app.row("Tags", 5), "ticket|Yes|Yes|No");
    COMPARE_TEXT(space.rows("tag:ticket", "cost_usd"), "T-1=0.0028");
    app.click("Erase…");
    app.click("Erase");
    COMPARE_TEXT(space.rows("tag:ticket", "cost_usd"), "=0.0028");
}

void SourcesPageTest::anUnclearTableIsSettledInItsPreview() {
    Workspace space;
    WindowDriver app(space);
    app.drop(space.write("a.csv", "Date,Model,<b>Sent,Got\n03/04/2026,gpt-4.1,1000000,100000\n"));
    QVERIFY(app.shows("unclear which column holds the input tokens"));
    QCOMPARE(app.find<ui::ChoiceButton>("Model")->current(), static_cast<int>(Field::Model));
    app.choose("<b>Sent", "Input tokens");
    app.choose("Got", "Output tokens");
    QVERIFY(app.shows("can be 3 April or 4 March"));
    app.click("Read it");
    QCOMPARE(space.totals()["requests"], 0);
    app.choose("Dates", "Month first: 12/31/2026");
    QVERIFY(app.shows("This reads 1 record."));
    app.click("Read it");
    COMPARE_TEXT(space.rows("day", "cost_usd"), "2026-03-04=2.8");
    app.click("Sources");
    app.click("Columns");
    app.choose("Dates", "Day first: 31/12/2026");
    app.click("Read it");
    COMPARE_TEXT(space.rows("day", "cost_usd"), "2026-04-03=2.8");
}

void SourcesPageTest::aVersionIsToldAndAQuestionAnswered() {
    Workspace space;
    space.write("in/a.csv", "date,model,cost\n2026-03-05,o3,1\n2026-03-06,o3,20\n");
    space.write("in/b.csv", "date,model,cost\n2026-03-05,o3,300\n2026-03-06,o3,4000\n");
    space.write("in/c.csv",
                "date,model,requests,input_tokens,output_tokens,odd_tokens\n2026-03-09,gpt-4.1,9,0,0,5\n");
    WindowDriver app(space);
    app.drop(space.path("in"));
    QVERIFY(app.shows("The Sources page has 1 question."));
    app.click("Sources");
    QVERIFY(app.shows("b.csv: it may correct a.csv, or add to it."));
    QCOMPARE(app.row("Problems", 0),
             R"(c.csv|2|9 requests are doubtful: "odd_tokens" is a figure that no reader knows.)");
    app.click("Count both");
    COMPARE_TEXT(space.cost(), "4321");
    app.click("Undo");
    app.click("It corrects it");
    QVERIFY(app.shows("b.csv: it replaces a.csv: 2 rows corrected, which adds $4,279.00 to the cost."));
    COMPARE_TEXT(space.cost(), "4300");
}

void SourcesPageTest::theBookIsCheckedRebuiltAndBackedUp() {
    Workspace space;
    space.json({"import", space.write("a.jsonl", line(Chat{}))});
    Database(space.bookPath()).run("UPDATE rollups SET cost_micro = 1");
    WindowDriver app(space);
    app.click("Sources");
    app.click("Check");
    QCOMPARE(app.row("Checks", 2), "Sums against requests|4 faults");
    app.click("Rebuild them");
    QVERIFY(app.shows("The book is sound."));
    app.click("Close");
    Workspace other;
    app.click("Back up");
    app.choosePath(other.bookPath());
    COMPARE_TEXT(other.cost(), "0.0028");
}

void SourcesPageTest::aFileChosenInTheDialogIsWatched() {
    Workspace space;
    WindowDriver app(space);
    app.click("Add files");
    app.choosePath(space.write("a.jsonl", line(Chat{})));
    QVERIFY(app.tile("Spend").startsWith("$0.0028"));
    space.append("a.jsonl", line(Chat{.id = "b"}));
    QTRY_VERIFY_WITH_TIMEOUT(app.tile("Spend").startsWith("$0.0056"), 30'000);
}

void SourcesPageTest::anImportFromTheCommandLineReachesTheOpenWindow() {
    Workspace space;
    WindowDriver app(space);
    space.json({"import", space.write("a.jsonl", line(Chat{}))});
    QTRY_VERIFY_WITH_TIMEOUT(app.shows("$0.0028"), 30'000);
}

void SourcesPageTest::theFirstRunFindsTheAgentsAndOffersTheSubscriptionOnce() {
    Workspace space;
    space.write("home/.claude/projects/shop/s1.jsonl", line(ClaudeTurn{}));
    {
        WindowDriver app(space, true);
        QVERIFY(app.shows("Does a flat subscription pay for Claude Code?"));
        app.click("Yes");
        QVERIFY(app.shows("On plans, at API prices"));
    }
    QCOMPARE(space.totals()["billed_usd"], "0");
    WindowDriver app(space, true);
    QVERIFY(!app.shows("Does a flat subscription"));
    app.click("Sources");
    app.click("A subscription pays for it");
    QCOMPARE(space.totals()["billed_usd"], "0.0045");
}

void SourcesPageTest::bareUsageGetsItsModelFromTheDefaults() {
    Workspace space;
    WindowDriver app(space);
    app.drop(space.write("usage.json", R"({"prompt_tokens":1000,"completion_tokens":100})"));
    app.click("Sources");
    app.click("Name and defaults");
    app.type("Name", "nightly job");
    app.type("Model", "gpt-4.1");
    app.click("Save and read again");
    QVERIFY(app.row("Sources", 0).startsWith("nightly job|"));
    COMPARE_TEXT(space.rows("source", "cost_usd"), "nightly job=0.0028");
    app.click("Remove");
    app.click("Remove");
    QVERIFY(app.shows("No sources yet"));
    QCOMPARE(space.totals()["requests"], 0);
}

void SourcesPageTest::aBookThatCannotBeOpenedSaysWhy() {
    Workspace space;
    space.write("book.sqlite", "These are my notes, which are not a database at all.");
    WindowDriver app(space);
    QVERIFY(app.shows("book.sqlite: this file is not a Meterbook book."));
}

void SourcesPageTest::twoProjectsAreMergedAndPartedAgain() {
    Workspace space;
    importLines(space, spend("a", "2026-04-05", 500'000, "", "old") +
                           spend("b", "2026-04-05", 1'000'000, "", "shop"));
    WindowDriver app(space);
    app.click("Sources");
    app.click("Rename or merge");
    app.find<QLineEdit>("Now")->setText("old");
    app.find<QLineEdit>("Show as")->setText("shop");
    app.click("Rename");
    COMPARE_TEXT(space.rows("project", "cost_usd"), "shop=3");
    app.click("Rename or merge");
    app.click("Show it as logged");
    COMPARE_TEXT(space.rows("project", "cost_usd"), "shop=2 old=1");
}

} // namespace meterbook::test
