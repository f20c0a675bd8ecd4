#include "tests/cli/invoice_series_test.h"

#include "core/base/strings.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

namespace meterbook::test {
namespace {

const bool hasInvoiceSeriesTest = registerTest<InvoiceSeriesTest>();

} // namespace

void InvoiceSeriesTest::anAccountWithAKeyHasItsOwnSeries_data() {
    QTest::addColumn<QString>("prefix");
    QTest::newRow("a book") << "MB";
    QTest::newRow("a team") << "TEAM";
}

void InvoiceSeriesTest::anAccountWithAKeyHasItsOwnSeries() {
    QFETCH(const QString, prefix);
    MeterRig rig;
    Workspace& space = rig.space;
    space.now = at("2026-06-01T00:00:00Z");
    std::optional<TeamRig> team;
    if (prefix == "TEAM") {
        team.emplace().join(space, "operator", true);
    }
    const auto run = [&](std::vector<std::string> arguments) {
        if (team) {
            space.json({"team", "push"});
            arguments.emplace_back("--team");
        }
        return space.json(arguments);
    };
    const auto issueAll = [&](const char* month) {
        return listed(run({"invoice", "--all", "--issue", "--month", month})["invoices"], {"number"});
    };
    for (const std::string name : {"acme", "plain"}) {
        space.json({"account", "add", name, "--postpaid"});
        if (team) {
            run({"account", "add", name, "--postpaid"});
        }
        importLines(space, spend(name + "3", "2026-03-05", 500'000, name) +
                               spend(name + "4", "2026-04-05", 500'000, name));
    }
    QCOMPARE(issueAll("2026-03"), QString("%1-2026-0001 %1-2026-0002").arg(prefix));

    // The SHA-256 of "acme" starts with 822B33AD.
    const std::string key = space.json({"account", "key", "acme"})["key"].toString().toStdString();
    QCOMPARE(issueAll("2026-04"), QString("%1-822B33AD-2026-0001 %1-2026-0003").arg(prefix));
    QCOMPARE(run({"invoice", "--account", "acme", "--month", "2026-03", "--void"})["number"],
             prefix + "-822B33AD-2026-0002");
    QCOMPARE(run({"invoice", "--account", "plain", "--month", "2026-03", "--void"})["number"],
             prefix + "-2026-0004");
    if (team) {
        VERIFY_CONTAINS(team->sql("operator", "INSERT INTO invoices (id, number, account_id, month, total, "
                                              "amount_due, last_entry, series) VALUES "
                                              "(7, 'X-0004', 0, '2026-01', 1, 1, 0, '822B33AD')"),
                        "no gaps");
        return;
    }
    rig.start();
    QCOMPARE(listed(rig.ask("/api/v1/invoices", key)->json()["data"], {"number"}),
             "MB-2026-0001 MB-822B33AD-2026-0001 MB-822B33AD-2026-0002");
    QCOMPARE(rig.ask("/api/v1/invoices/MB-822B33AD-2026-0001", key)->json()["total_usd"], "1");
    QCOMPARE(space.run({"check"}).status, 0);
}

void InvoiceSeriesTest::aStoreOfFormatFiveGoesOnWithItsNumbers() {
    TeamRig team;
    const std::string url = team.urlOf("admin");
    runProgram("psql", {toQString(url), "--no-psqlrc", "--set=ON_ERROR_STOP=1", "-c",
                        "DROP SCHEMA meterbook CASCADE", "-f", sourcePath("tests/books/team-5.sql")});
    team.owner.json({"team", "init", url});
    team.owner.now = at("2027-02-01T00:00:00Z");
    // Each month has 500,000 tokens of gpt-4.1, at $2 a million, and March is issued.
    for (const auto& [month, expected] :
         {std::pair("2026-03", "TEAM-2027-0001/1"), {"2026-04", "TEAM-2027-0002/1"}}) {
        QCOMPARE(
            listed(team.owner.json({"invoice", "--team", "--all", "--issue", "--month", month})["invoices"],
                   {"number", "total_usd"}),
            expected);
    }
}

} // namespace meterbook::test
