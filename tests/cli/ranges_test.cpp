#include "tests/cli/ranges_test.h"

#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

namespace meterbook::test {
namespace {

const bool hasRangesTest = registerTest<RangesTest>();

} // namespace

void RangesTest::daysAreNamedAsPeopleNameThem_data() {
    QTest::addColumn<QString>("today");
    QTest::addColumn<QString>("days");
    const auto row = [](const char* option, const char* today, const char* days) {
        QTest::addRow("%s", option) << today << days;
    };
    // 10 April 2026 is a Friday, 1 January a Thursday, and 5 April a Sunday.
    row("--last=7d", "2026-04-10", "2026-04-04 2026-04-10");
    row("--last=1", "2026-04-10", "2026-04-10 2026-04-10");
    row("--last=2 Weeks", "2026-04-10", "2026-03-28 2026-04-10");
    row("--last=3m", "2026-04-10", "2026-01-11 2026-04-10");
    row("--last=1mo", "2026-03-31", "2026-03-01 2026-03-31");
    row("--last=1y", "2026-04-10", "2025-04-11 2026-04-10");
    row("--last=99999y", "2026-04-10", "2000-01-01 2026-04-10");
    row("--last=week", "2026-04-10", "2026-03-30 2026-04-05");
    row("--last=year", "2026-04-10", "2025-01-01 2025-12-31");
    row("--range=yesterday", "2026-01-01", "2025-12-31 2025-12-31");
    row("--range=this-week", "2026-04-05", "2026-03-30 2026-04-05");
    row("--range=last week", "2026-01-01", "2025-12-22 2025-12-28");
    row("--range=this-month", "2026-04-10", "2026-04-01 2026-04-10");
    row("--range=last-month", "2026-03-31", "2026-02-01 2026-02-28");
    row("--range=this-quarter", "2026-03-31", "2026-01-01 2026-03-31");
    row("--range=last-quarter", "2026-01-01", "2025-10-01 2025-12-31");
    row("--range=all-time", "2026-04-10", " ");
    row("--month=last", "2026-01-01", "2025-12-01 2025-12-31");
    row("--from=Yesterday", "2026-04-10", "2026-04-09 ");
}

void RangesTest::daysAreNamedAsPeopleNameThem() {
    QFETCH(const QString, today);
    QFETCH(const QString, days);
    Workspace space;
    space.now = at(today.toStdString() + "T12:00Z");
    const QJsonValue report = space.json({"usage", QTest::currentDataTag()});
    QCOMPARE(report["from"].toString() + " " + report["to"].toString(), days);
}

void RangesTest::whatNamesNoDaysIsAWrongCall() {
    Workspace space;
    for (const char* const option : {"--last=0d", "--last=-3d", "--last=d", "--last=days", "--last=7x",
                                     "--last=1.5w", "--range=soon", "--from=todays"}) {
        QVERIFY2(space.run({"usage", option}).status == 2, option);
    }
    QVERIFY(space.run({"usage", "--last", "24h"}).err.contains("whole days"));
    QVERIFY(space.run({"usage", "--last", "7d", "--to", "today"}).err.contains("--last cannot go with --to"));
    QCOMPARE(space.run({"requests", "--last", "7d", "--hour", "today 09:00"}).status, 2);
}

void RangesTest::aWordForADayIsOfTheCommandsZone() {
    Workspace space;
    space.now = at("2026-04-10T23:30Z"); // 08:30 on the 11th in Tokyo.
    space.json({"import", space.write("a.jsonl", line(Chat{.id = "a", .time = "2026-04-10T05:10Z"}) +
                                                     line(Chat{.id = "b", .time = "2026-04-10T16:00Z"}))});
    const auto inTokyo = [&](std::vector<std::string> words) {
        words.insert(words.end(), {"--timezone", "Asia/Tokyo"});
        return space.json(std::move(words));
    };
    QCOMPARE(space.json({"usage", "--from", "today"})["totals"]["requests"], 2);
    QCOMPARE(inTokyo({"usage", "--from", "today"})["totals"]["requests"], 1);
    QCOMPARE(inTokyo({"requests", "--hour", "yesterday 14:00"})["requests"].toArray().size(), 1);
    QCOMPARE(inTokyo({"export", "--last", "1d", "--output", space.path("a.csv")})["rows"], 1);

    // Cards and the ledger go by UTC, whatever the zone.
    QCOMPARE(inTokyo({"rates", "discount", "openai", "10", "--from", "today"})["discounts"][0]["from"],
             "2026-04-10");
    space.json({"account", "add", "acme"});
    inTokyo({"ledger", "topup", "acme", "50", "--ref", "r1", "--at", "yesterday"});
    QCOMPARE(inTokyo({"ledger", "list", "acme", "--range", "yesterday"})["entries"].toArray().size(), 1);
    QCOMPARE(inTokyo({"ledger", "list", "acme", "--last", "1d"})["entries"].toArray().size(), 0);
}

void RangesTest::theStartOfAnIdNamesASession() {
    Workspace space;
    space.json({"import", space.write("a.jsonl", line(ClaudeTurn{.id = "m1", .session = "ab"}) +
                                                     line(ClaudeTurn{.id = "m2", .session = "abc-1"}) +
                                                     line(ClaudeTurn{.id = "m3", .session = "abd-2"}) +
                                                     line(ClaudeTurn{.id = "m4", .session = "abd-2"}))});
    QCOMPARE(space.json({"cost", "--session", "abd"})["session"], "abd-2");
    QCOMPARE(space.json({"cost", "--session", "ab"})["session"], "ab");
    QCOMPARE(space.totals({"--session", "abd", "--session", "abc"})["requests"], 3);
    QCOMPARE(space.totals({"--session", "b"})["requests"], 0);
    QCOMPARE(space.totals({"--session", ""})["requests"], 0);
    const Outcome ambiguous = space.run({"requests", "--session", "a"});
    QCOMPARE(ambiguous.status, 2);
    QVERIFY2(ambiguous.err.contains("3 sessions: ab, abc-1, abd-2."), ambiguous.err.c_str());

    space.json({"account", "add", "acme"});
    QCOMPARE(space.json({"account", "rules", "add", "acme", "--session", "abd", "--past"})["moved_requests"],
             2);
    QCOMPARE(space.json({"account", "rules"})["rules"][0]["value"], "abd-2");
}

} // namespace meterbook::test
