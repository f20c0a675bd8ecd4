#include "tests/cli/plan_limits_test.h"

#include "core/base/strings.h"
#include "tests/support/billing.h"
#include "tests/support/limit_logs.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

namespace meterbook::test {
namespace {

const bool hasPlanLimitsTest = registerTest<PlanLimitsTest>();

constexpr long long dollarOfInput = 800'000; // At $1.25 a million.
constexpr long long secondsInAWeek = 604'800;

void importCodex(Workspace& space, const std::string& session, const std::string& turns) {
    space.write("codex/" + session + ".jsonl", codexStart(session) + turns);
    space.json({"import", space.path("codex")});
}

/// A request of so many dollars each hour, after each of which the week is 1% fuller.
std::string steadyTurns(const std::string& start, int count, long long dollars,
                        long long resetsAt = weeksReset) {
    std::string turns;
    for (int i = 0; i < count; ++i) {
        turns += codexTurn(formatInstant(at(start) + std::chrono::hours(i)), dollars * dollarOfInput,
                           weekAt(i + 1, resetsAt));
    }
    return turns;
}

QString windowsAt(Workspace& space, const std::string& time = "2026-04-10T12:00Z") {
    QStringList windows;
    for (const QJsonValue each : space.json({"limits", "--at", time})["limits"].toArray()) {
        windows << QString("%1%2 %3% %4")
                       .arg(each["name"].toString())
                       .arg(each["window_minutes"].toInt())
                       .arg(each["used_percent"].toDouble())
                       .arg(each["resets_at"].toString().mid(5, 11));
    }
    return windows.join(", ");
}

QString partsOfFirst(Workspace& space) {
    const QJsonValue limit = space.json({"limits"})["limits"][0];
    QString parts;
    for (const QJsonValue each : limit["sessions"].toArray()) {
        parts += each["session"].toString() + "=" + QString::number(each["used_percent"].toDouble(-1)) + " ";
    }
    return parts + "rest=" + QString::number(limit["unexplained_percent"].toDouble());
}

} // namespace

void PlanLimitsTest::everyShapeOfCodexsIsRead_data() {
    QTest::addColumn<QString>("limits");
    QTest::addColumn<QString>("windows");
    QTest::newRow("flat") << R"({"primary_used_percent":12.5,"primary_window_minutes":300})" << "300 12.5% ";
    QTest::newRow("seconds to go") // 11:00 and two hours.
        << R"({"primary":{"used_percent":6,"window_minutes":299,"resets_in_seconds":7200}})"
        << "300 6% 04-10T13:00";
    QTest::newRow("the week in the first slot") << toQString(weekAt(68)) << "10080 68% 04-16T00:00";
    QTest::newRow("another limit") << toQString(weekAt(3)).replace("codex", "spark")
                                   << "spark10080 3% 04-16T00:00";
    QTest::newRow("an epoch") << toQString(weekAt(1'776'297'600)) << "";
    QTest::newRow("no percentage") << R"({"primary":{"window_minutes":300,"resets_in_seconds":7200}})" << "";
    QTest::newRow("null") << "null" << "";
}

void PlanLimitsTest::everyShapeOfCodexsIsRead() {
    QFETCH(const QString, limits);
    QFETCH(const QString, windows);
    Workspace space;
    importCodex(space, "a", codexTurn("2026-04-10T11:00:00Z", 1000, limits.toStdString()));
    QCOMPARE(windowsAt(space), windows);
    QCOMPARE(space.totals()["requests"], 1);
    QCOMPARE(windowsAt(space, "2026-04-10T10:59Z"), "");
    QCOMPARE(windowsAt(space, "2026-04-16T00:00Z"), "");
}

void PlanLimitsTest::repeatsAreThinnedAndReplaysAreNoReadings() {
    Workspace space;
    importCodex(space, "a", "");
    for (int minute = 10; minute < 16; ++minute) {
        space.append("codex/a.jsonl", codexTurn("2026-04-10T09:" + std::to_string(minute) + ":00Z", 1000,
                                                weekAt(7, weeksReset + minute)));
        space.json({"import", space.path("codex")});
    }
    space.write("codex/fork.jsonl",
                toQString(codexStart("fork", "a")).replace("04-05T00", "04-10T11").toStdString() +
                    codexTurn("2026-04-10T11:00:00.010Z", 1000, weekAt(7)));
    space.json({"import", space.path("codex")});
    QCOMPARE(selected(space, "SELECT count(*) || max(plan) FROM limit_readings"), "2plus");
    QCOMPARE(space.json({"limits"})["limits"][0]["seen_at"], "2026-04-10T09:15:00Z");
}

void PlanLimitsTest::lateReadingsAndEarlyResets() {
    Workspace space;
    importCodex(space, "a", codexTurn("2026-04-10T08:00:00Z", 1000, weekAt(50)));
    importCodex(space, "b", codexTurn("2026-04-10T08:00:05Z", 1000, weekAt(49, weeksReset + 3)));
    QCOMPARE(windowsAt(space), "10080 50% 04-16T00:00");

    // Cleared under the same reset, and then with a new one, after which the old one is heard of again.
    importCodex(space, "c",
                codexTurn("2026-04-10T08:30:00Z", 1000, weekAt(51)) +
                    codexTurn("2026-04-10T09:00:00Z", 1000, weekAt(1)));
    QCOMPARE(windowsAt(space), "10080 1% 04-16T00:00");
    importCodex(space, "d", codexTurn("2026-04-10T10:00:00Z", 1000, weekAt(0, weeksReset + (34LL * 3600))));
    importCodex(space, "e", codexTurn("2026-04-10T10:00:05Z", 1000, weekAt(1)));
    QCOMPARE(windowsAt(space), "10080 0% 04-17T10:00");
}

void PlanLimitsTest::aReachedLimitIsFullUntilItsReset_data() {
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("members");
    QTest::addColumn<QString>("windows");
    // It is 13:00 in Berlin, which is two hours ahead.
    QTest::newRow("epoch") << "Claude AI usage limit reached|1775829600" << "" << "0 100% 04-10T14:00";
    QTest::newRow("today") << "You've hit your limit · resets 4pm (Europe/Berlin)" << ""
                           << "0 100% 04-10T14:00";
    QTest::newRow("tomorrow") << "You've hit your weekly limit · resets 12:30am (Europe/Berlin)" << ""
                              << "10080 100% 04-10T22:30";
    QTest::newRow("a date") << "Opus weekly limit reached ∙ resets Apr 14 at 9am (Europe/Berlin)" << ""
                            << "opus10080 100% 04-14T07:00";
    QTest::newRow("no zone") << "5-hour limit reached ∙ resets 3pm" << "" << "300 100% 04-10T15:00";
    QTest::newRow("fields")
        << "No" << R"("quotaLimits":{"status":"rejected","resetsAt":1775829600,"rateLimitType":"five_hour"},)"
        << "300 100% 04-10T14:00";
    QTest::newRow("an unknown zone") << "You've hit your limit · resets 4pm (Mars/Gale)" << "" << "";
    QTest::newRow("another fault") << "API Error: 429 rate limit reached, resets 4pm" << "" << "";
}

void PlanLimitsTest::aReachedLimitIsFullUntilItsReset() {
    QFETCH(const QString, text);
    QFETCH(const QString, members);
    QFETCH(const QString, windows);
    Workspace space;
    const QString log =
        R"({"parentUuid":"p",)" + members +
        R"("type":"assistant","sessionId":"s1","timestamp":"2026-04-10T11:00:00Z","isApiErrorMessage":true,)" +
        R"("message":{"model":"<synthetic>","content":[{"type":"text","text":")" + text + "\"}]}}\n";
    space.json({"import", space.write("a.jsonl", line(ClaudeTurn{}) + log.toStdString())});
    QCOMPARE(windowsAt(space), windows);
}

void PlanLimitsTest::aProjectionNeedsAPace() {
    Workspace space;
    importCodex(space, "a", codexTurn("2026-04-09T11:00:00Z", 1000, weekAt(10)));
    QVERIFY(space.json({"limits"})["limits"][0]["projection"].isNull());
    importCodex(space, "b", codexTurn("2026-04-10T11:00:00Z", 1000, weekAt(40)));
    // 30% in a day leaves two days for the other 60%.
    const QJsonValue limit = space.json({"limits"})["limits"][0];
    QCOMPARE(limit["projection"]["runs_out_at"], "2026-04-12T11:00:00Z");
    QCOMPARE(limit["age_seconds"], 3600);
    VERIFY_CONTAINS(space.run({"limits"}).out, "Codex weekly limit: 40% used, as read 1 hour ago. Resets Thu "
                                               "00:00. Projected to run out at this pace: Sun 11:00.");
    QVERIFY(space.json({"limits", "--at", "2026-04-12"})["limits"][0]["projection"].isNull());
    VERIFY_CONTAINS(space.run({"limits", "--at", "2026-04-17"}).out,
                    "The last reading was 40%, 6 days ago. Has reset");
    VERIFY_CONTAINS(space.run({"limits", "--team"}).err, "stay in their owner's book");
}

void PlanLimitsTest::sessionsShareTheRisesThatTheyExplain() {
    Workspace space;
    Workspace lone;
    importCodex(lone, "a", codexTurn("2026-04-09T01:00:00Z", dollarOfInput, weekAt(68)));
    QCOMPARE(partsOfFirst(lone), "a=-1 rest=68"); // One reading measures nothing.

    // $1 takes 1%. Then $3 and $1 share 4%, and $1 meets a rise of 30%, of which it explains 1%.
    importCodex(space, "a", steadyTurns("2026-04-09T01:00:00Z", 6, 1));
    importCodex(space, "b", codexTurn("2026-04-09T08:00:00Z", 3 * dollarOfInput, weekAt(6)));
    importCodex(space, "c",
                codexTurn("2026-04-09T09:00:00Z", dollarOfInput, weekAt(10)) +
                    codexTurn("2026-04-10T09:00:00Z", dollarOfInput, weekAt(40)));
    space.json({"import", space.write("api.jsonl", line(Chat{.time = "2026-04-09T08:30:00Z"}))});
    QCOMPARE(partsOfFirst(space), "a=6 b=3 c=2 rest=29");
    QVERIFY(space.json({"limits"})["limits"][0]["percent_worth"].isNull()); // 5% + 4% are too few.
}

void PlanLimitsTest::aPercentsWorthIsComparedByWeek() {
    Workspace space;
    importCodex(space, "a", steadyTurns("2026-04-05T01:00:00Z", 21, 2, weeksReset - secondsInAWeek));
    importCodex(space, "b", steadyTurns("2026-04-09T01:00:00Z", 21, 1));
    // After the first reading, $40 and then $20 for 20%, give or take 1%: 20 ÷ 21 = 0.952…
    const QJsonValue weeks = space.json({"limits"})["weeks"];
    QCOMPARE(weeks[0]["percent_worth"]["usd"], "2");
    QCOMPARE(weeks[1]["percent_worth"]["usd"], "1");
    QCOMPARE(weeks[1]["percent_worth"]["low_usd"], "0.952380952381");
    VERIFY_CONTAINS(space.run({"limits"}).out, "The last is 50% less than the one before.");

    space.json(
        {"import",
         space.write("more.jsonl", toQString(codexStart("c")).replace("gpt-5", "gpt-unheard").toStdString() +
                                       codexTurn("2026-04-10T09:00:00Z", 9 * dollarOfInput, weekAt(30)))});
    QVERIFY(space.json({"limits"})["limits"][0]["percent_worth"].isNull());
    VERIFY_CONTAINS(space.run({"limits"}).out, "some of its requests have no price");
}

void PlanLimitsTest::savingsOnAPlanAreInQuota() {
    Workspace space;
    QVERIFY(space.json({"savings"})["quota_savings"].toArray().isEmpty());
    std::string log = toQString(codexStart("a")).replace("gpt-5", "gpt-5.4").toStdString();
    for (int hour = 1; hour <= 21; ++hour) {
        log += codexTurn(formatInstant(at("2026-04-09") + std::chrono::hours(hour)), 100'000, weekAt(hour));
    }
    space.json({"import", space.write("a.jsonl", log)});
    const QJsonValue savings = space.json({"savings"});
    QCOMPARE(savings["total_usd"], "0");
    const QJsonValue first = savings["quota_savings"][0];
    QCOMPARE(first["kind"], "cheaper_model");
    // 1% is worth 100,000 tokens at $2.50 a million.
    QVERIFY(std::abs((first["at_api_prices_usd"].toString().toDouble() / 0.25) -
                     first["weekly_limit_percent"].toDouble()) < 0.01);
    VERIFY_CONTAINS(space.run({"savings"}).out, "% of the Codex weekly limit");
    QVERIFY(space.json({"savings", "--payment", "spend"})["quota_savings"].toArray().isEmpty());
}

void PlanLimitsTest::anAlertComesOnceForEachThresholdOfAWindow() {
    Workspace space;
    space.write("home/.profile", "");
    space.environment.insert("PATH", qEnvironmentVariable("PATH"));
    space.json({"alerts", "add", "log", "--command", "cat >> told", "--format", "text", "--kinds", "limit"});
    // The reset drifts back over the hour.
    for (const int percent : {79, 80, 90, 96}) {
        space.now += std::chrono::minutes(1);
        importCodex(space, std::to_string(percent),
                    codexTurn(formatInstant(space.now), 1000, weekAt(percent, weeksReset + 80 - percent)));
        space.json({"alerts", "send"});
    }
    space.now += std::chrono::weeks(1);
    importCodex(space, "next",
                codexTurn(formatInstant(space.now), 1000, weekAt(85, weeksReset + secondsInAWeek)));
    space.json({"alerts", "send"});
    const auto told = [](const std::string& percent) {
        return "Codex weekly limit: " + percent + "% used, as read just now. Resets Thu 00:00.\n";
    };
    QCOMPARE(bytesOf(space.path("home/told")), told("80") + told("96") + told("85"));
}

} // namespace meterbook::test
