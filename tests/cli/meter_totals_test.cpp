#include "tests/cli/meter_totals_test.h"

#include "core/base/strings.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

#include <QJsonDocument>
#include <QJsonObject>

namespace meterbook::test {
namespace {

const bool hasMeterTotalsTest = registerTest<MeterTotalsTest>();

/// A million tokens of gpt-4.1's input in the session "s", which cost $2.
constexpr const char* twoDollarRun =
    R"({"type":"result","subtype":"success","session_id":"s","uuid":"u","usage":{"input_tokens":1000000,"output_tokens":0},"modelUsage":{"gpt-4.1":{"inputTokens":1000000,"outputTokens":0}}})";

/// Half of that run, unless the changes say otherwise.
int reportInSession(const MeterRig& rig, const std::string& key, const QJsonObject& changes) {
    QJsonObject event{{"provider", "openai"},
                      {"model", "gpt-4.1"},
                      {"requestId", "a"},
                      {"session", "s"},
                      {"inputTokens", 500'000}};
    for (const QString& name : changes.keys()) {
        event[name] = changes[name];
    }
    return rig.ask("/api/v1/usage/ingest", key, QJsonDocument(event).toJson())->status();
}

} // namespace

void MeterTotalsTest::anEventIsPricedAsItsSessionsTotalIs_data() {
    QTest::addColumn<QJsonObject>("changes");
    QTest::addColumn<bool>("isTeam");
    QTest::newRow("the card's cost") << QJsonObject{{"estimatedCostUsd", 1}} << false;
    QTest::newRow("a higher cost") << QJsonObject{{"estimatedCostUsd", 3}} << false;
    QTest::newRow("no cost") << QJsonObject{{"estimatedCostUsd", 0}} << false;
    QTest::newRow("no cost, in a team") << QJsonObject{{"estimatedCostUsd", 0}} << true;
    QTest::newRow("a free provider") << QJsonObject{{"provider", "ollama"}} << false;
    QTest::newRow("a plan") << QJsonObject{{"provider", "chatgpt"}} << false;
}

void MeterTotalsTest::anEventIsPricedAsItsSessionsTotalIs() {
    QFETCH(const QJsonObject, changes);
    QFETCH(const bool, isTeam);
    for (const bool isTotalFirst : {true, false}) {
        MeterRig rig;
        const std::string key = rig.addAccount("sender", {"--postpaid"});
        const std::string run = rig.space.write("run.json", twoDollarRun);
        rig.start();
        if (isTotalFirst) {
            rig.space.json({"import", run});
        }
        QCOMPARE(reportInSession(rig, key, changes), 200);
        std::optional<TeamRig> team;
        std::vector<std::string> scope;
        if (isTeam) {
            team.emplace().join(rig.space, "operator", true);
            rig.space.json({"team", "push"});
            scope = {"--team"};
        }
        rig.space.json({"import", run});
        if (isTeam) {
            rig.space.json({"team", "push"});
        }
        // Each half of the million is $1.
        QCOMPARE(listed(QJsonArray{rig.space.totals(scope)}, {"input_tokens", "spend_usd"}), "1000000/2");
        COMPARE_TEXT(balanceOf(rig.space, "sender"), "-1");
        QCOMPARE(rig.space.run({"check"}).status, 0);
    }
}

void MeterTotalsTest::eventsWithOneIdKeepToTheirOwnSessions() {
    MeterRig rig;
    const std::string first = rig.addAccount("first", {"--postpaid"});
    const std::string second = rig.addAccount("second", {"--postpaid"});
    rig.space.json({"import", rig.space.write("run.json", twoDollarRun)});
    rig.space.json(
        {"import",
         rig.space.write(
             "other.json",
             QString(twoDollarRun).replace(R"("s")", R"("t")").replace(R"("u")", R"("v")").toStdString())});
    rig.start();
    QCOMPARE(reportInSession(rig, first, {{"estimatedCostUsd", 0}, {"session", "t"}}), 200);
    QCOMPARE(reportInSession(rig, second, {{"estimatedCostUsd", 5}}), 200);
    QCOMPARE(reportInSession(rig, first, {{"estimatedCostUsd", 0}, {"session", "t"}, {"requestId", "b"}}),
             200);
    // Two runs of $2, in halves.
    COMPARE_TEXT(rig.space.cost(), "4");
    COMPARE_TEXT(balanceOf(rig.space, "first") + balanceOf(rig.space, "second"), "-2-1");

    // With its total gone, an event costs what it states.
    rig.space.json({"sources", "remove", "run.json", "--yes"});
    COMPARE_TEXT(rig.space.rows("account", "cost_usd"), "second=5 first=2");
    QCOMPARE(rig.space.run({"check"}).status, 0);
}

void MeterTotalsTest::anEventsCacheWritesLastAsLongAsItsTotals() {
    MeterRig rig;
    rig.space.json(
        {"import",
         rig.space.write(
             "run.json",
             R"({"type":"result","subtype":"success","session_id":"s","uuid":"u","usage":{"input_tokens":0,"output_tokens":0,"cache_creation_input_tokens":100000,"cache_creation":{"ephemeral_1h_input_tokens":100000,"ephemeral_5m_input_tokens":0}},"modelUsage":{"claude-haiku-4-5":{"inputTokens":0,"outputTokens":0,"cacheCreationInputTokens":100000}}})")});
    COMPARE_TEXT(rig.space.cost(), "0.2"); // At $2 a million, where five minutes would be $1.25.
    rig.start();
    QCOMPARE(reportInSession(rig, rig.firstKey,
                             {{"provider", "anthropic"},
                              {"model", "claude-haiku-4-5"},
                              {"inputTokens", 100'000},
                              {"cacheWriteTokens", 100'000}}),
             200);
    COMPARE_TEXT(rig.space.rows("account", "cost_usd"), "default=0.2");
}

void MeterTotalsTest::aRuleTakesATotalBackFromAnothersEvent() {
    MeterRig rig;
    const std::string key = rig.addAccount("sender", {"--postpaid"});
    rig.addAccount("other", {"--postpaid"});
    rig.space.json({"import", "--project", "shop", rig.space.write("run.json", twoDollarRun)});
    rig.start();
    QCOMPARE(reportInSession(rig, key, {}), 200);
    rig.space.json({"account", "rules", "add", "other", "--project", "shop", "--past"});
    COMPARE_TEXT(rig.space.rows("account", "billed_usd"), "other=2 sender=1");
    QCOMPARE(rig.space.run({"check"}).status, 0);
}

void MeterTotalsTest::aTotalKeepsItsPayerOnceItsRuleIsGone() {
    MeterRig rig;
    const std::string key = rig.addAccount("sender", {"--postpaid"});
    rig.addAccount("other", {"--postpaid"});
    rig.space.json({"account", "rules", "add", "other", "--project", "shop"});
    rig.space.json({"import", "--project", "shop", rig.space.write("run.json", twoDollarRun)});
    rig.space.json({"account", "rules", "remove", "--project", "shop"});
    rig.start();
    QCOMPARE(reportInSession(rig, key, {}), 200);
    COMPARE_TEXT(rig.space.rows("account", "billed_usd"), "other=2 sender=1");
}

} // namespace meterbook::test
