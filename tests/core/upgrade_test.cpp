#include "tests/core/upgrade_test.h"

#include "core/book/schema.h"
#include "tests/support/billing.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasUpgradeTest = registerTest<UpgradeTest>();

void restoreBook(Workspace& space, std::int64_t format) {
    const std::string script =
        bytesOf(METERBOOK_SOURCE_DIR "/tests/books/format-" + std::to_string(format) + ".sql");
    Database(space.write("book.sqlite", "")).runScript(script.c_str());
}

} // namespace

void UpgradeTest::aBookOfFormatOneOpensWhole() {
    Workspace space;
    restoreBook(space, 1);
    QCOMPARE(selected(space, "PRAGMA user_version"), "1");
    const std::string everyRequest =
        "SELECT json_array(event_id, occurred_at, model, source, account, project, input_tokens, "
        "cost_usd, is_subscription, rate_card_version, usage_json) FROM usage_events ORDER BY 1";
    const QString before = selected(space, everyRequest);
    // gpt-4.1 at $0.0028, $0.0041 and, under a subscription, $0.028; $3 by the user's card; and one with no
    // card.
    for (const char* const by : {"day", "hour", "session"}) {
        const QJsonValue totals = space.totals({"--by", by});
        QCOMPARE(listed(QJsonArray{totals},
                        {"requests", "cost_usd", "billed_usd", "unpriced_requests", "unbilled_requests"}),
                 "5/3.0349/3.0069/1/1");
    }
    QCOMPARE(selected(space, "PRAGMA user_version"), QString::number(bookFormat));
    QCOMPARE(selected(space, "PRAGMA integrity_check"), "ok");
    QCOMPARE(selected(space, everyRequest), before);
    QCOMPARE(space.json({"rates", "show", "own-model"})["origin"], "user");
    QCOMPARE(space.json({"sources", "problems"})["problems"][0]["line"], 5);
}

void UpgradeTest::aBookOfFormatOneCanBeBilled() {
    Workspace space;
    restoreBook(space, 1);
    QCOMPARE(listed(space.json({"invoice", "list"})["invoices"], {"month", "total_usd", "unpriced_requests"}),
             "2026-04/3/0 2026-03/0.01/1");
    QCOMPARE(space.json({"invoice", "--month", "2026-03"})["exact_total_usd"], "0.0069");
    QCOMPARE(space.json({"account", "add", "acme", "--markup", "2"})["balance_usd"], "-6.0056");
    QCOMPARE(space.json({"invoice", "--month", "2026-03"})["exact_total_usd"], "0.0041");
    for (const char* const source : {"api", "copy", "plan"}) {
        space.json({"sources", "remove", source, "--yes"});
    }
    COMPARE_TEXT(balanceOf(space, "acme"), "0");
    QCOMPARE(selected(space, "SELECT count(*) FROM rollups"), "0");
}

} // namespace meterbook::test
