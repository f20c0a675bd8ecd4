#include "tests/cli/metrics_test.h"

#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/registry.h"

#include <QStandardPaths>

namespace meterbook::test {
namespace {

const bool hasMetricsTest = registerTest<MetricsTest>();

constexpr const char* metricsKey = "operator-0123456789abcdef";

void startWithMetrics(MeterRig& rig) {
    rig.space.environment.insert("METRICS_KEY", metricsKey);
    rig.start({"--metrics-key-env", "METRICS_KEY"});
}

/// One call of $0.0028, 150 unpriced models, and names that need escaping or are alike for 200 bytes.
std::string crowdedMetrics() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {}, "10");
    std::string log;
    for (int i = 0; i < 150; ++i) {
        log += line(Chat{.id = "m" + std::to_string(i), .model = std::string(200, 'm') + std::to_string(i)});
    }
    importLines(rig.space, log);
    rig.space.json({"budget", "set", "a\"b\\c\nd", "--usd", "0.0056"});
    startWithMetrics(rig);
    std::ignore = rig.chat(key);
    for (const char* const path : {"/v1/made-up", "/other-1", "/other-2"}) {
        std::ignore = rig.ask(path, {});
    }
    return rig.ask("/metrics", metricsKey)->body().toStdString();
}

} // namespace

void MetricsTest::onlyTheOperatorCanReadThem() {
    MeterRig rig;
    rig.start();
    const std::string key = rig.firstKey;
    QCOMPARE(rig.ask("/metrics", key)->status(), 404);
    rig.stop();
    startWithMetrics(rig);
    QCOMPARE(rig.ask("/metrics", {})->status(), 401);
    QCOMPARE(rig.ask("/metrics", key)->status(), 401);
    QCOMPARE(rig.ask("/metrics", metricsKey)->status(), 200);
    QCOMPARE(rig.chat(metricsKey)->status(), 401);
    for (const std::string& unfit : {key, std::string("short")}) {
        rig.space.environment.insert("METRICS_KEY", toQString(unfit));
        VERIFY_CONTAINS(rig.space.run({"serve", "--port", "0", "--metrics-key-env", "METRICS_KEY"}).err,
                        "be no account's key");
    }
}

void MetricsTest::theyAreExactEscapedAndBounded() {
    const std::string text = crowdedMetrics();
    for (const char* const sample :
         {R"(spend_dollars{provider="openai",model="gpt-4.1"} 0.0028)",
          R"(tokens{provider="openai",model="gpt-4.1",kind="output"} 100)",
          R"x(unpriced_requests{provider="(other)",model="(other)"} 51)x", // 151 models, less 100.
          R"(account_balance_dollars{account="acme"} 9.9972)",
          R"(budget_used_ratio{budget="a\"b\\c\nd"} 0.5)", R"(http_requests_total{route="proxy"} 2)",
          R"(http_refusals_total{status="404",code="not_found"} 2)"}) {
        VERIFY_CONTAINS(text, "\nmeterbook_" + std::string(sample) + "\n");
    }
    QStringList series = toQString(text).split('\n').filter("meterbook_requests{");
    QCOMPARE(series.size(), 101);
    QCOMPARE(series.removeDuplicates(), 0);
}

void MetricsTest::promtoolAcceptsThem() {
    const QString promtool = QStandardPaths::findExecutable(
        "promtool",
        qEnvironmentVariable("PATH").split(':')
            << QStandardPaths::writableLocation(QStandardPaths::GenericCacheLocation) + "/meterbook");
    if (promtool.isEmpty()) {
        QSKIP("It needs `tools/checks/promtool.sh`.");
    }
    const std::string text = crowdedMetrics();
    VERIFY_CONTAINS(text, "# TYPE meterbook_spend_dollars gauge");
    QProcess check;
    check.setProcessChannelMode(QProcess::MergedChannels);
    check.start(promtool, {"check", "metrics"});
    check.write(text.c_str());
    check.closeWriteChannel();
    QVERIFY(check.waitForFinished(60'000));
    QCOMPARE(check.readAll(), "");
    QCOMPARE(check.exitCode(), 0);
}

} // namespace meterbook::test
