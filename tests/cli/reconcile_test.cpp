#include "tests/cli/reconcile_test.h"

#include "tests/support/billing.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasReconcileTest = registerTest<ReconcileTest>();

Outcome reconcileMarch(Workspace& space, const std::string& provider, std::vector<std::string> options) {
    options.insert(options.begin(), {"reconcile", "--json", "--month", "2026-03", "--provider", provider});
    return space.run(std::move(options));
}

std::string statedCost(const std::string& cost) {
    return R"({"id":"g","created":1772452800,"model":"gpt-4.1","usage":{"prompt_tokens":1,"completion_tokens":1,"cost":)" +
           cost + "}}\n";
}

} // namespace

void ReconcileTest::twoHundredBasisPointsMatchAndAnythingMoreDoesNot_data() {
    QTest::addColumn<QString>("book");
    QTest::addColumn<QString>("invoice");
    QTest::addColumn<QString>("expected");
    QTest::addRow("equal") << "100" << "100" << "0/0/matched";
    QTest::addRow("200 above") << "102" << "100" << "2000000/200/matched";
    QTest::addRow("200 below") << "98" << "100" << "-2000000/200/matched";
    QTest::addRow("a pico more above") << "102.000000000001" << "100" << "2000000/200.000001/investigate";
    QTest::addRow("a pico more below") << "97.999999999999" << "100" << "-2000000/200.000001/investigate";
    QTest::addRow("200 of an awkward amount") << "0.3366" << "0.33" << "6600/200/matched";
    QTest::addRow("over the invoice, not the book") << "100" << "98.03" << "1970000/200.958891/investigate";
    QTest::addRow("an invoice of nothing") << "1" << "0" << "1000000//investigate";
}

void ReconcileTest::twoHundredBasisPointsMatchAndAnythingMoreDoesNot() {
    QFETCH(const QString, book);
    QFETCH(const QString, invoice);
    QFETCH(const QString, expected);
    Workspace space;
    space.json({"import", space.write("a.jsonl", statedCost(book.toStdString())), "--provider", "openai"});
    const Outcome outcome = reconcileMarch(space, "OpenAI", {"--invoice-usd", invoice.toStdString()});
    QCOMPARE(listed(QJsonArray{outcome.json()}, {"drift_microcents", "drift_bps", "status"}), expected);
    QCOMPARE(outcome.status, expected.endsWith("matched") ? 0 : 3);
}

void ReconcileTest::itIsUpstreamCostWithInternalAccountsAndWithoutSubscriptions() {
    Workspace space;
    space.json({"account", "add", "markup", "--markup", "3"});
    space.json({"account", "add", "internal", "--internal"});
    importLines(space, spend("a", "2026-03-02", 1'000'000, "markup") +
                           spend("b", "2026-03-02", 2'000'000, "internal") +
                           spend("c", "2026-03-02", 4'000'000) +
                           spend("d", "2026-04-01T00:00:00Z", 8'000'000) +
                           line(ClaudeTurn{.time = "2026-03-02T12:00:00Z"}));
    space.json({"import", space.write("plan.jsonl", spend("e", "2026-03-02", 16'000'000)), "--subscription"});
    QCOMPARE(reconcileMarch(space, "openai", {"--invoice-usd", "14", "--timezone", "America/New_York"})
                 .json()["book_usd"],
             "14");
}

void ReconcileTest::deepSeeksMonthIsChinas() {
    Workspace space;
    std::string log;
    for (const char* const time :
         {"2026-02-28T15:59:59Z", "2026-02-28T16:00:00Z", "2026-02-28T17:00:00Z", "2026-03-31T16:00:00Z"}) {
        log +=
            line(Chat{.id = time, .model = "deepseek-chat", .time = time, .prompt = 1'000'000, .output = 0});
    }
    importLines(space, log);
    QCOMPARE(listed(QJsonArray{reconcileMarch(space, "deepseek", {"--invoice-usd", "0.56"}).json()},
                    {"timezone", "book_usd"}),
             "+08:00/0.56");
}

void ReconcileTest::aNoteHoldsUntilAFigureChangesAndThereIsOneRowAMonth() {
    Workspace space;
    importLines(space, spend("a", "2026-03-02", 45'000'000));
    const std::string runs = "SELECT json_array(provider, period_start, drift_microcents, drift_bps, status, "
                             "note) FROM reconciliation_runs";
    VERIFY_CONTAINS(reconcileMarch(space, "openai", {}).err, "--invoice-usd");
    QCOMPARE(selected(space, runs), "");
    QCOMPARE(reconcileMarch(space, "openai", {"--invoice-usd", "100"}).status, 3);
    QCOMPARE(reconcileMarch(space, "openai", {"--match", "Embeddings"}).status, 0);
    QCOMPARE(reconcileMarch(space, "openai", {"--invoice-usd", "100"}).status, 0);
    QCOMPARE(selected(space, runs), R"(["openai","2026-03-01",-10000000,1000.0,"matched","Embeddings"])");
    importLines(space, spend("b", "2026-03-02", 10'000'000));
    QCOMPARE(listed(space.run({"reconcile", "--month", "2026-03", "--json"}).json()["providers"],
                    {"status", "changed_since_run"}),
             "investigate/true");
    QCOMPARE(reconcileMarch(space, "openai", {}).status, 3);
    QCOMPARE(selected(space, runs), R"(["openai","2026-03-01",10000000,1000.0,"investigate",null])");
}

} // namespace meterbook::test
