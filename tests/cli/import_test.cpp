#include "tests/cli/import_test.h"

#include "core/book/request_writer.h"
#include "core/sqlite/database.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

namespace meterbook::test {
namespace {

const bool hasImportTest = registerTest<ImportTest>();

constexpr std::string_view bareUsage = R"({"prompt_tokens":1000,"completion_tokens":100})"
                                       "\n";

/// The line between twice 40 requests of $0.0028, which are more than 4 KiB and $0.112 on each side.
std::string amidRequests(const std::string& middle) {
    std::string text;
    for (int i = 0; i < 80; ++i) {
        text += (i == 40 ? middle : "") + line(Chat{.id = "chatcmpl-around" + std::to_string(i)});
    }
    return text;
}

} // namespace

void ImportTest::aBrokenLineIsNamedAndTheRestIsRead() {
    Workspace space;
    const std::string file = space.write(
        "a.jsonl", line(Chat{.id = "a"}) + line(Chat{.id = "b", .output = -3}) + line(Chat{.id = "c"}));
    const Outcome outcome = space.run({"import", file, "--json"});
    QCOMPARE(outcome.status, 0);
    QCOMPARE(outcome.json()["added"], 2);
    VERIFY_CONTAINS(outcome.err, file + ":2: completion_tokens is negative: -3");
    QCOMPARE(outcome.json()["problems"][0]["line"], 2);
    QCOMPARE(space.json({"sources", "problems"})["problems"], outcome.json()["problems"]);

    space.write("a.jsonl",
                line(Chat{.id = "a"}) + line(Chat{.id = "b", .output = 30}) + line(Chat{.id = "c"}));
    QCOMPARE(space.json({"import", file})["added"], 1);
    QVERIFY(space.json({"sources", "problems"})["problems"].toArray().isEmpty());
}

void ImportTest::aLineStillBeingWrittenIsPickedUpNextTime() {
    Workspace space;
    const std::string second = line(Chat{.id = "b"});
    const QJsonValue first =
        space.json({"import", space.write("a.jsonl", line(Chat{.id = "a"}) + second.substr(0, 90))});
    QCOMPARE(first["rejected_records"], 0);
    QCOMPARE(first["warnings"][0]["line"], 2);
    const QJsonValue next = space.json({"import", space.append("a.jsonl", second.substr(90) + "oops\n")});
    QCOMPARE(next["added"], 1);
    QCOMPARE(next["duplicates"], 0);
    QCOMPARE(next["problems"][0]["line"], 3);
}

void ImportTest::historyOutlivesRotatedAndDeletedLogs() {
    Workspace space;
    space.json(
        {"import", "--watch", space.write("logs/a.jsonl", line(Chat{.id = "a"}) + line(Chat{.id = "b"}))});
    space.write("logs/a.jsonl", line(Chat{.id = "c"}));
    QCOMPARE(space.totals()["requests"], 3);
    space.write("logs/a.jsonl", line(Chat{.id = "d"}) + line(Chat{.id = "e"}));
    QCOMPARE(space.totals()["requests"], 5);
    std::filesystem::remove_all(space.path("logs"));
    COMPARE_TEXT(space.cost(), "0.014"); // 5 × (1,000 × 2 + 100 × 8)
}

void ImportTest::onlyWatchedSourcesAreReadBeforeAReport() {
    Workspace space;
    space.json({"import", space.write("a.jsonl", line(Chat{.id = "a"}))});
    space.append("a.jsonl", line(Chat{.id = "b"}));
    QCOMPARE(space.totals()["requests"], 1);
    space.json({"sources", "set", "a.jsonl", "--watch"});
    QCOMPARE(space.totals()["requests"], 2);
}

void ImportTest::aFullerSightingUpdatesTheRequest() {
    Workspace space;
    space.json({"import", space.write("a.jsonl", line(ClaudeTurn{.output = 1, .isFinished = false}))});
    const QJsonValue outcome =
        space.json({"import", space.append("a.jsonl", line(ClaudeTurn{.time = "2026-04-06T00:00Z"}))});
    QCOMPARE(outcome["added"], 0);
    QCOMPARE(outcome["updated"], 1);
    COMPARE_TEXT(space.rows("day", "cost_usd"), "2026-04-05=0.0045");
}

void ImportTest::bareUsageTakesItsModelAndTimeFromFlags() {
    Workspace space;
    const std::string file = space.write("usage.json", bareUsage);
    const Outcome first = space.run({"import", file});
    VERIFY_CONTAINS(first.err, "--model");
    VERIFY_CONTAINS(first.err, "--at");
    QCOMPARE(space.totals()["unpriced_requests"], 1);
    COMPARE_TEXT(space.rows("hour", "undated_requests"), "2026-04-01T08:00+00:00=1");

    QCOMPARE(space.json({"import", file, "--model", "gpt-4.1", "--at", "2026-03-02"})["updated"], 1);
    COMPARE_TEXT(space.rows("day", "cost_usd"), "2026-03-02=0.0028");
    space.json(
        {"import", file, "--at", "2026-03-09T09:00", "--service-tier", "batch", "--timezone", "Asia/Tokyo"});
    COMPARE_TEXT(space.rows("hour", "cost_usd"), "2026-03-09T00:00+00:00=0.0014");
    QCOMPARE(space.totals()["undated_requests"], 0);
}

void ImportTest::anUndatedRequestKeepsItsFirstTimeUntilARealOneComes() {
    Workspace space;
    const std::string stream = anthropicStart("msg_1", 1000) + anthropicEnd(100);
    space.json({"import", space.write("a.sse", stream)});
    QCOMPARE(space.json({"import", space.write("a.sse", stream)})["updated"], 0);
    space.json({"import", space.write("b.jsonl", line(ClaudeTurn{}))});
    COMPARE_TEXT(space.rows("day", "undated_requests"), "2026-04-05=0");
}

void ImportTest::recordsOwnLabelsWinOverFlags() {
    Workspace space;
    const std::string file =
        space.write("a.jsonl", line(Chat{.id = "a", .prompt = 2000, .members = R"("project":"own",)"}) +
                                   line(Chat{.id = "b"}));
    space.json({"import", file, "--project", "typo", "--model", "o1"});
    QCOMPARE(space.json({"import", file, "--project", "given"})["updated"], 1);
    COMPARE_TEXT(space.rows("project", "cost_usd"), "own=0.0048 given=0.0028");
}

void ImportTest::foldersAreReadThroughHiddenPartsAndLinksOnce() {
    Workspace space;
    space.write("logs/.hidden/deep/a.txt", bareUsage);
    space.write("logs/node_modules/fixture.json", line(Chat{}));
    space.write("logs/picture.png", std::string("\x89PNG\0\0\0\1", 8));
    space.write("logs/old.jsonl.gz", "\x1F\x8B\x08");
    std::filesystem::create_directory_symlink(space.path("logs"), space.path("logs/loop"));
    std::filesystem::create_symlink(space.path("nowhere"), space.path("logs/dangling"));
    const QJsonValue outcome = space.json({"import", space.path("logs")});
    QCOMPARE(outcome["added"], 1);
    QCOMPARE(outcome["duplicates"], 0);
    QCOMPARE(outcome["warnings"].toArray().size(), 1);
    QVERIFY(outcome["warnings"][0]["message"].toString().contains("compressed"));
}

void ImportTest::aRecordLargerThanOneReadIsWhole() {
    Workspace space;
    const std::string padding = R"("padding":")" + std::string(9 << 20, 'x') + R"(",)";
    space.json(
        {"import", space.write("a.jsonl", line(Chat{.id = "a"}) + line(Chat{.id = "b", .members = padding}) +
                                              line(Chat{.id = "c"}))});
    COMPARE_TEXT(space.cost(), "0.0084");
}

void ImportTest::aBatchedReplyKeepsItsDiscountWhenSeenAgainUnwrapped() {
    Workspace space;
    const std::string reply = line(Chat{.members = R"("service_tier":"default",)"});
    space.json({"import", space.write("a.json", R"({"custom_id":"1","response":{"body":)" + reply + "}}"),
                space.write("b.json", reply)});
    COMPARE_TEXT(space.cost(), "0.0014");
}

void ImportTest::aMissingPathFailsBeforeAnythingIsRead() {
    Workspace space;
    const Outcome outcome = space.run({"import", space.write("a.jsonl", line(Chat{})), space.path("gone")});
    QCOMPARE(outcome.status, 1);
    VERIFY_CONTAINS(outcome.err, space.path("gone") + ": there is no such file or folder");
    QCOMPARE(space.totals()["requests"], 0);
}

void ImportTest::aFileThatChangesInAnyWayIsReadRightly() {
    Workspace space;
    const auto requests = [](int first, int count) {
        std::string text;
        for (int id = first; id < first + count; ++id) {
            text += line(Chat{.id = "chatcmpl-" + std::to_string(id)});
        }
        return text;
    };
    // Each change hides a new request between 4 KiB that stay the same at both ends.
    const auto around = [&](int id) { return requests(100, 40) + requests(id, 1) + requests(200, 40); };
    const std::string log = space.write("logs/app.jsonl", around(300));
    space.json({"import", "--watch", space.path("logs")});
    QCOMPARE(space.totals()["requests"], 81);

    const auto modified = std::filesystem::last_write_time(log);
    QThread::msleep(20); // One tick of the file system's clock.
    space.write("logs/app.jsonl", around(301));
    std::filesystem::last_write_time(log, modified);
    QCOMPARE(space.totals()["requests"], 82); // Rewritten in place, with its size and time kept.

    std::filesystem::rename(space.write("next.jsonl", around(302) + requests(400, 1)), log);
    QCOMPARE(space.totals()["requests"], 84); // Replaced by a longer one.

    space.append("logs/app.jsonl", requests(401, 1));
    std::filesystem::rename(log, log + ".1");
    space.write("logs/app.jsonl", requests(402, 1));
    QCOMPARE(space.totals()["requests"], 86); // Rotated, with a last line that was still unread.

    space.write("logs/app.jsonl", requests(500, 100));
    QCOMPARE(space.totals()["requests"], 186); // Cut back, and grown past its old end.
    space.write("logs/app.jsonl", requests(600, 1));
    QCOMPARE(space.totals()["requests"], 187);
    COMPARE_TEXT(space.cost(), "0.5236"); // 187 × $0.0028
}

void ImportTest::ofAFileThatGrewOnlyTheNewLinesAreRead() {
    Workspace space;
    space.json({"import", space.write("a.jsonl", line(Chat{.id = "a"}) + line(Chat{.id = "b"}))});
    const QJsonValue again = space.json({"import", space.append("a.jsonl", line(Chat{.id = "c"}))});
    QCOMPARE(again["added"], 1);
    QCOMPARE(again["duplicates"], 0);
}

void ImportTest::anEditInTheMiddleOfALogThatGrewCounts_data() {
    QTest::addColumn<std::string>("before");
    QTest::addColumn<std::string>("after");
    QTest::addColumn<QString>("cost"); // The 81 other requests cost 81 × $0.0028 = $0.2268.
    const auto undated = [](int input) { return anthropicStart("msg_1", input) + anthropicEnd(100); };
    const auto charged = [](const std::string& cost) {
        return R"({"id":"chatcmpl-0123456789","timestamp":"2026-04-05T12:00:00Z","model":"gpt-4.1","cost":)" +
               cost + R"(,"usage":{"prompt_tokens":1000,"completion_tokens":100}})" + "\n";
    };
    // 9,000 × $2 + 100 × $8 per million is $0.0188.
    QTest::newRow("more input") << line(Chat{}) << line(Chat{.prompt = 9000}) << "0.2456";
    // 1,000 × $2 + 100 × $8 per million is $0.0028.
    QTest::newRow("less output") << line(Chat{.output = 900}) << line(Chat{}) << "0.2296";
    QTest::newRow("the model") << line(Chat{.model = "gpt-5.1"}) << line(Chat{}) << "0.2296";
    QTest::newRow("the stated cost") << charged("0.9") << charged("0.1") << "0.3268";
    // 1,000 × $3 + 100 × $15 per million is $0.0045.
    QTest::newRow("an undated reply") << undated(9000) << undated(1000) << "0.2313";
}

void ImportTest::anEditInTheMiddleOfALogThatGrewCounts() {
    QFETCH(const std::string, before);
    QFETCH(const std::string, after);
    QFETCH(const QString, cost);
    QCOMPARE(after.size(), before.size());
    Workspace space;
    space.json({"import", space.write("a.log", amidRequests(before))});
    const std::string log = space.write("a.log", amidRequests(after) + line(Chat{.id = "last"}));
    Workspace fresh;
    for (Workspace* const each : {&fresh, &space}) {
        each->json({"import", log});
        COMPARE_TEXT(each->cost(), cost);
        QCOMPARE(each->totals()["requests"], 80 + 1 + 1);
    }
}

void ImportTest::aLogKnownByItsEndsAloneIsReadAgainOnce() {
    Workspace space;
    const std::string text = amidRequests(line(Chat{}));
    space.json({"import", space.write("a.jsonl", text)});
    Database(space.bookPath())
        .run("UPDATE files SET read_digest = ?",
             Key::of(text.substr(0, 4096) + text.substr(text.size() - 4096)).toHex());
    space.json(
        {"import", space.write("a.jsonl", amidRequests(line(Chat{.prompt = 9000})) + line(Chat{.id = "b"}))});
    COMPARE_TEXT(space.cost(), "0.2456"); // 81 × $0.0028 + $0.0188
    QCOMPARE(space.json({"import", space.append("a.jsonl", line(Chat{.id = "c"}))})["duplicates"], 0);
    COMPARE_TEXT(space.cost(), "0.2484"); // + $0.0028
}

void ImportTest::outcomesAddUpTheirDoubts() {
    StoreOutcome outcome{.priceDoubts = {{{1, "sum"}, {7, 2}}}};
    outcome += {.priceDoubts = {{{1, "sum"}, {4, 3}}, {{2, "sum"}, {9, 1}}}};
    const decltype(outcome.priceDoubts) expected{{{1, "sum"}, {4, 2 + 3}}, {{2, "sum"}, {9, 1}}};
    QCOMPARE(outcome.priceDoubts, expected);
}

void ImportTest::aWatchedFileThatIsRotatedKeepsItsLastLines() {
    Workspace space;
    space.write("app.jsonl.9", line(Chat{.id = "never added"}));
    const std::string log = space.write("app.jsonl", line(Chat{.id = "a"}));
    space.json({"import", "--watch", log});
    std::filesystem::rename(space.append("app.jsonl", line(Chat{.id = "b"})), log + ".1");
    space.write("app.jsonl", line(Chat{.id = "c"}));
    QCOMPARE(space.totals()["requests"], 3);
}

} // namespace meterbook::test
