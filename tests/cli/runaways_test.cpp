#include "tests/cli/runaways_test.h"

#include "tests/support/billing.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasRunawaysTest = registerTest<RunawaysTest>();

/// Ten requests of ten cents each in an hour of March or later, times `size`.
std::string busyHour(int day, int hour, int size, const std::string& labels) {
    std::string log;
    for (int i = 0; i < 10; ++i) {
        const std::string time = formatInstant(at("2026-03-01T00:00Z") + std::chrono::days(day) +
                                               std::chrono::hours(hour) + std::chrono::minutes(i));
        log += line(Chat{
            .id = time + labels, .time = time, .prompt = 50'000LL * size, .output = 0, .members = labels});
    }
    return log;
}

QString runawaysIn(Workspace& space, std::vector<std::string> options = {"--all"}) {
    options.insert(options.begin(), "runaways");
    return listed(space.json(std::move(options))["runaways"],
                  {"kind", "day", "hour", "session", "project", "model", "excess_usd"});
}

} // namespace

void RunawaysTest::theGeneratorsLoopingAgentAloneIsFlagged_data() {
    QTest::addColumn<int>("seed");
    QTest::addColumn<int>("requests");
    QTest::addColumn<int>("days");
    for (int seed = 1; seed <= 8; ++seed) {
        QTest::addRow("seed %d", seed) << seed << (seed % 2 == 0 ? 5000 : 50'000) << 84 + seed;
    }
}

void RunawaysTest::theGeneratorsLoopingAgentAloneIsFlagged() {
    QFETCH(const int, seed);
    QFETCH(const int, requests);
    QFETCH(const int, days);
    Workspace space;
    importGenerated(space, requests, days, seed);
    const QDate planted = QDate(2026, 6, 30).addDays((days * 3 / 4) + 1 - days);
    const QJsonValue found = space.json({"runaways", "--all"});
    QCOMPARE(listed(found["runaways"], {"kind", "day", "project", "model"}),
             "day/" + planted.toString(Qt::ISODate) + "/analytics/o1");
    QCOMPARE(listed(found["causes"], {"until"}), planted.toString(Qt::ISODate));
}

void RunawaysTest::anHourAndADayAreMeasuredAgainstTheirOwnPast() {
    Workspace space;
    std::string log;
    for (int day = 0; day < 30; ++day) {
        for (int hour = 8; hour < 18; ++hour) {
            log += busyHour(day, hour, day == 15 && hour == 9 ? 8 : 1, R"("project":"shop",)");
        }
        log += busyHour(day, 3, day == 20 ? 3 : 1, R"("project":"docs",)");
    }
    // A project with no past is measured against everything: $11 a day.
    importLines(space, log + busyHour(25, 3, 4, R"("project":"docs","feature":"x",)") +
                           busyHour(28, 20, 60, R"("project":"new",)"));
    QCOMPARE(runawaysIn(space),
             "day/2026-03-29///new/gpt-4.1/60 hour/2026-03-16/2026-03-16T09:00+00:00//shop/gpt-4.1/7 "
             "day/2026-03-26///docs/gpt-4.1/4");
    QCOMPARE(runawaysIn(space, {"--from", "2026-03-20", "--project", "docs"}),
             "day/2026-03-26///docs/gpt-4.1/4");
}

void RunawaysTest::aSessionIsMeasuredAgainstItsProjectsEarlierOnes() {
    Workspace space;
    std::string log;
    for (int day = 0; day < 10; ++day) {
        for (int hour = 0; hour < 20; ++hour) {
            const std::string session = day == 8 && hour < 12 ? "long" : std::to_string((day * 100) + hour);
            log += busyHour(day, hour, 1, R"("project":"shop","session":")" + session + R"(",)");
        }
    }
    importLines(space, log);
    QCOMPARE(runawaysIn(space), "session/2026-03-09//long/shop/gpt-4.1/11");
}

void RunawaysTest::oneThatGoesOnStaysFlaggedAndAFilterSeesItsOwnPart() {
    Workspace space;
    std::string log;
    for (int day = 0; day < 24; ++day) {
        log += busyHour(day, 9, day >= 20 ? 11 : 1, R"("feature":"x",)") +
               busyHour(day, 10, day == 20 ? 31 : 1, R"("feature":"y",)");
    }
    importLines(space, log);
    const auto excesses = [&](std::vector<std::string> words) {
        words.insert(words.begin(), {"runaways", "--all"});
        return listed(space.json(std::move(words))["runaways"], {"day", "excess_usd"});
    };
    QCOMPARE(excesses({}), "2026-03-21/40 2026-03-22/10 2026-03-23/10 2026-03-24/10");
    QCOMPARE(excesses({"--feature", "y"}), "2026-03-21/30");
    QCOMPARE(excesses({"--feature", "x"}), "2026-03-21/10 2026-03-22/10 2026-03-23/10 2026-03-24/10");
}

} // namespace meterbook::test
