#include "tests/core/upgrade_test.h"

#include "core/base/strings.h"
#include "core/book/migrations/schema.h"
#include "core/server/meter_options.h"
#include "core/sqlite/database.h"
#include "tests/support/billing.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasUpgradeTest = registerTest<UpgradeTest>();

void restoreBook(Workspace& space, std::int64_t format, const std::string& variant = {}) {
    const std::string script =
        bytesOf(sourcePath("tests/books/format-").toStdString() + std::to_string(format) + variant + ".sql");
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
    QCOMPARE(selected(space, "PRAGMA user_version"), QString::number(bookFormat()));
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

void UpgradeTest::aBookOfFormatTwoOpensWhole() {
    Workspace space;
    restoreBook(space, 2);
    const auto everything = [&] {
        return selected(
            space, "SELECT json_array(event_id, request_id, occurred_at, model, source, project, session, "
                   "input_tokens, cache_read_tokens, cache_write_tokens, reasoning_tokens, cost_usd, "
                   "rate_card_version, usage_json, billed_account, billed_picos) FROM usage_events "
                   "UNION ALL SELECT json_array(id, kind, amount_usd, ref, event_id) FROM credit_ledger "
                   "UNION ALL SELECT json_array(provider, status) FROM reconciliation_runs ORDER BY 1");
    };
    const QString before = everything();
    // gpt-4.1 at $2.20, $1, $0.50 and $2; o1 at $4.50; a reported $0.125; Sonnet at $0.92, with two searches.
    for (const char* const by : {"day", "hour,session"}) {
        QCOMPARE(listed(QJsonArray{space.totals({"--by", by})},
                        {"requests", "cost_usd", "fees_usd", "reasoning_usd", "cache_write_usd",
                         "unpriced_requests"}),
                 "8/11.245/0.02/2.4/0.6/1");
    }
    QCOMPARE(selected(space, "PRAGMA user_version"), QString::number(bookFormat()));
    QCOMPARE(selected(space, "PRAGMA integrity_check"), "ok");
    QCOMPARE(everything(), before);
    QCOMPARE(space.json({"invoice", "--account", "acme", "--month", "2026-03"})["total_usd"], "13.4");
    COMPARE_TEXT(balanceOf(space, "acme"), "32.6"); // 50 - 2 × (2.20 + 4.50 + 2)
}

void UpgradeTest::aBookOfFormatThreeOpensWhole() {
    Workspace space;
    restoreBook(space, 3);
    QCOMPARE(selected(space, "PRAGMA user_version"), "3");
    // gpt-4.1 at $2.20 and $1, and one request with no card.
    QCOMPARE(listed(QJsonArray{space.totals()}, {"requests", "cost_usd", "billed_usd", "unpriced_requests"}),
             "3/3.2/6.4/1");
    QCOMPARE(selected(space, "PRAGMA user_version"), QString::number(bookFormat()));
    QCOMPARE(selected(space, "PRAGMA integrity_check"), "ok");
    QCOMPARE(space.json({"invoice", "--account", "acme", "--month", "2026-03"})["status"], "issued");
    QCOMPARE(listed(space.json({"connect", "list"})["connections"], {"kind", "key_env"}),
             "openai/OPENAI_ADMIN_KEY");
    QCOMPARE(listed(space.json({"budget", "list"})["budgets"], {"name"}), "monthly");
    importLines(space, spend("chatcmpl-april", "2026-04-05", 500'000, "acme"));
    COMPARE_TEXT(balanceOf(space, "acme"), "43.6");
    QVERIFY(space.json({"account", "key", "acme"})["key"].isString());
}

void UpgradeTest::aBookOfFormatFourOpensWhole() {
    Workspace space;
    restoreBook(space, 4);
    // gpt-4.1 at $2.20 from a log, and $1 from a table, each at a markup of 2.
    QCOMPARE(listed(QJsonArray{space.totals()}, {"requests", "cost_usd", "billed_usd"}), "2/3.2/6.4");
    COMPARE_TEXT(balanceOf(space, "acme"), "43.6");
    QCOMPARE(space.json({"account", "keys", "acme"})["keys"].toArray().size(), 1);
    Book book(space.bookPath());
    QCOMPARE(loadMeterOptions(book).listen.port, 18787);
    COMPARE_TEXT(loadMeterOptions(book).upstream, "http://127.0.0.1:9");
    const std::string table =
        space.write("april.csv", "Datum,Engine,Sent,Got\n03/04/2026,gpt-4.1,1000000,0\n");
    QCOMPARE(space.json({"import", table})["added"], 1);
    COMPARE_TEXT(space.rows("day", "cost_usd", {"--source", "april.csv"}), "2026-04-03=2");
}

void UpgradeTest::aBookOfFormatFiveKeepsItsTeam() {
    Workspace space;
    restoreBook(space, 5);
    // gpt-4.1 at $2 and $0.50, and $1 in a project that is left out.
    const QJsonValue sharing = space.json({"team", "share"});
    QCOMPARE(listed(QJsonArray{sharing["shared"], sharing["left_out"]}, {"cost_usd"}), "2.5 1");
    const QJsonValue status = space.json({"team", "status"});
    QCOMPARE(listed(QJsonArray{status}, {"member", "server", "sharing", "waiting_requests"}),
             "alice/127.0.0.1:9/team/true/4");
    QVERIFY(status["fault"].toString().contains("TEAM_PASSWORD"));
}

void UpgradeTest::aBookOfFormatSevenKeepsItsVersionsAndQuestions() {
    Workspace space;
    restoreBook(space, 7);
    // A corrected table of $351, a doubtful request of $1, and two tables of sums: 9 for $6, and 13 for $14.
    const auto totals = [&] {
        return listed(QJsonArray{space.totals()}, {"requests", "cost_usd", "doubtful_requests"});
    };
    QCOMPARE(totals(), "17/366/1");
    space.json({"sources", "answer", "/srv/logs/b.csv", "--adds"});
    QCOMPARE(totals(), "26/372/1");
}

void UpgradeTest::requestsMoveToWhoBilledThemAndInvoicesStay() {
    Workspace space;
    restoreBook(space, 5, "-providers");
    const QString issued =
        selected(space, "SELECT CAST(bytes AS TEXT) FROM invoice_files WHERE form = 'csv'");
    QVERIFY(issued.contains("deepseek-chat"));
    // Sonnet at $0.30, and $0.33 in one region. Of Ollama's three, an account was debited for one, which
    // waits.
    COMPARE_TEXT(space.rows("provider", "cost_usd"), "own=3 azure=2 bedrock=0.63 anthropic=0.3 ollama=0.28");
    COMPARE_TEXT(balanceOf(space, "acme"), "-1.16");
    const auto adjustments = [&] {
        return listed(space.json({"invoice", "--month", "2026-04", "--account", "acme"})["lines"],
                      {"provider", "amount_usd"});
    };
    QCOMPARE(adjustments(), "");
    VERIFY_CONTAINS(space.run({"usage"}).err, "give them back $0.56");
    space.json({"reprice"});
    QCOMPARE(space.totals({"--provider", "ollama"})["cost_usd"], "0");
    QCOMPARE(adjustments(), "ollama/0 ollama/-0.56");
    QCOMPARE(toQString(space.run({"invoice", "--month", "2026-03", "--account", "acme", "--csv"}).out),
             issued);
    QCOMPARE(space.run({"check"}).status, 0);
}

void UpgradeTest::aStoredKeyStillOpens() {
    Workspace space;
    restoreBook(space, 4);
    std::filesystem::create_directories(space.path("home/.local/share/meterbook"));
    std::filesystem::copy(sourcePath("tests/books/keys").toStdString(),
                          space.path("home/.local/share/meterbook/keys"));
    space.environment.insert("METERBOOK_PASSPHRASE", "wrong horse");
    VERIFY_CONTAINS(space.run({"sync"}).err, "The passphrase is wrong");
    // With its key open, it gets as far as the port, on which nothing listens.
    space.environment.insert("METERBOOK_PASSPHRASE", "correct horse");
    VERIFY_CONTAINS(space.run({"sync"}).err, "refused");
}

void UpgradeTest::aBookOfFormatNineKeepsItsTags() {
    Workspace space;
    restoreBook(space, 9);
    // Each has 500,000 tokens of gpt-4.1, at $2 a million.
    COMPARE_TEXT(space.rows("tag:customer,tag:ticket,tag:team,account", "cost_usd"),
                 "north/T-1/web/acme=1 south/T-2/web/=1");
    QCOMPARE(listed(space.json({"tags"})["tags"], {"key", "kept", "shared"}),
             "user/false/false customer/true/true team/true/false release/true/false branch/true/false "
             "ticket/true/false plan/false/false");
    QCOMPARE(space.json({"budget", "list", "--at", "2026-07-31"})["budgets"][0]["spent"], "1");
}

void UpgradeTest::aBookOfFormatTenGoesOnWithItsSeries() {
    Workspace space;
    restoreBook(space, 10);
    space.now = at("2027-02-01T00:00:00Z");
    // Each has the first invoice of its series, and acme has a key.
    for (const auto& [account, number] :
         {std::pair("acme", "MB-822B33AD-2027-0002"), {"plain", "MB-2027-0002"}}) {
        QCOMPARE(space.json({"invoice", "--account", account, "--month", "2026-03", "--void"})["number"],
                 number);
    }
}

void UpgradeTest::eachFormatIsSoundAfterItsUpgradeAndKeepsItsSettings() {
    for (std::int64_t format = 1; format <= bookFormat(); ++format) {
        Workspace space;
        restoreBook(space, format);
        const std::string everySetting =
            "SELECT name || '=' || value FROM settings WHERE name != 'cards_tried' AND name NOT LIKE "
            "'last_plain_%' UNION ALL SELECT json_array(name, watched, subscription, defaults) FROM sources "
            "UNION ALL SELECT card "
            "FROM user_cards ORDER BY 1";
        const QString settings = selected(space, everySetting);
        const Outcome checked = space.run({"check"});
        QVERIFY2(checked.status == 0, checked.out.c_str());
        QCOMPARE(selected(space, everySetting), settings);
        const std::string backup = space.bookPath() + ".format-" + std::to_string(format) + ".backup";
        QCOMPARE(std::filesystem::exists(backup), format < bookFormat());
        QVERIFY(format == bookFormat() || Database(backup).integer("PRAGMA user_version") == format);
    }
}

void UpgradeTest::noUpgradeIsMadeWithoutItsBackup() {
    Workspace space;
    restoreBook(space, 3);
    space.write("book.sqlite.format-3.backup/in the way", "");
    VERIFY_CONTAINS(space.run({"usage"}).err, "no backup could be made");
    QCOMPARE(selected(space, "PRAGMA user_version"), "3");
}

void UpgradeTest::aBookOfFormatTwoKnowsItsRequestsAndDebits() {
    Workspace space;
    restoreBook(space, 2);
    importLines(space,
                spend("april", "2026-04-05", 1'000'000, "acme") + spend("relay", "2026-03-05", 250'000));
    QCOMPARE(space.totals()["requests"], 8);
    COMPARE_TEXT(balanceOf(space, "acme"), "32.6");
    for (const char* const source : {"api", "copy", "log.jsonl"}) {
        space.json({"sources", "remove", source, "--yes"});
    }
    COMPARE_TEXT(balanceOf(space, "acme"), "50");
}

} // namespace meterbook::test
