#include "tests/cli/causes_test.h"

#include "core/base/strings.h"
#include "tests/support/billing.h"
#include "tests/support/registry.h"
#include "tests/support/shop_log.h"

namespace meterbook::test {
namespace {

const bool hasCausesTest = registerTest<CausesTest>();

QDate inMay(int day) {
    return {2026, 5, day};
}

QJsonValue explainMay(Workspace& space, const std::string& log) {
    space.now = at("2026-07-01T00:00Z");
    importLines(space, log);
    return space.json({"explain", "--month", "2026-05"});
}

/// Such as "cache 5.04 2026-05-25 feature=support", with semicolons between.
QString causesIn(const QJsonValue& explained) {
    QStringList causes;
    for (const auto& each : explained["causes"].toArray()) {
        const QJsonObject cause = each.toObject();
        QStringList parts{cause["kind"].toString(), cause["amount_usd"].toString(),
                          cause["since"].toString()};
        const QJsonObject labels = cause["labels"].toObject();
        for (const QString& key : labels.keys()) {
            parts << key + "=" + labels[key].toString();
        }
        causes << parts.join(' ');
    }
    return causes.join("; ");
}

QString causesOfMay(const std::string& log) {
    Workspace space;
    return causesIn(explainMay(space, log));
}

/// From each of those days of May on, `summarize` has so many times its requests or its prompt, or `support`
/// misses the cache for so many times 2,500 of its 25,000 tokens, and 2,500 more.
std::string shopInSteps(const QString& kind, const std::map<int, int>& steps) {
    return shopLog([&](ShopCall& call) {
        int times = 1;
        for (const auto& [day, factor] : steps) {
            times = call.day >= inMay(1).addDays(day - 1) ? factor : times;
        }
        if (call.feature == "summarize") {
            call.copies = kind == "volume" ? times : 1;
            call.chat.prompt *= kind == "prompt" ? times : 1;
        } else if (kind == "cache") {
            call.chat.cached = 22'500 - (2500 * times);
        }
    });
}

} // namespace

void CausesTest::aPeriodIsComparedWithItsLike_data() {
    QTest::addColumn<QString>("days");
    QTest::addColumn<QString>("before");
    QTest::newRow("a short month") << "2025-11-01 2025-11-30" << "2025-10-01/2025-10-31";
    QTest::newRow("a long month") << "2026-03-01 2026-03-31" << "2026-02-01/2026-02-28";
    QTest::newRow("a month so far") << "2026-03-01 2026-03-10" << "2026-02-01/2026-02-10";
    QTest::newRow("further than February goes") << "2026-03-01 2026-03-30" << "2026-02-01/2026-02-28";
    QTest::newRow("this month, on the 12th") << "2026-08-01 2026-08-31" << "2026-07-01/2026-07-12";
    QTest::newRow("a quarter") << "2026-04-01 2026-06-30" << "2026-01-01/2026-03-31";
    QTest::newRow("a quarter so far") << "2026-04-01 2026-05-15" << "2026-01-01/2026-02-15";
    QTest::newRow("a week from the 1st") << "2026-06-01 2026-06-07" << "2026-05-25/2026-05-31";
    QTest::newRow("a week so far") << "2026-06-08 2026-06-10" << "2026-06-01/2026-06-03";
    QTest::newRow("the 1st") << "2026-05-01 2026-05-01" << "2026-04-30/2026-04-30";
    QTest::newRow("any ten days") << "2026-05-13 2026-05-22" << "2026-05-03/2026-05-12";
}

void CausesTest::aPeriodIsComparedWithItsLike() {
    QFETCH(const QString, days);
    QFETCH(const QString, before);
    Workspace space;
    space.now = at("2026-08-12T12:00Z");
    const QJsonValue found = space.json({"explain", "--from", days.section(' ', 0, 0).toStdString(), "--to",
                                         days.section(' ', 1).toStdString()});
    QCOMPARE(listed(QJsonArray{found}, {"previous_from", "previous_to"}), before);
}

void CausesTest::aLongerMonthIsNoCause() {
    Workspace space;
    const QJsonValue found =
        explainMay(space, shopLog([](ShopCall& call) { call.copies = call.day.dayOfWeek() > 5 ? 1 : 3; }));
    // April has 22 weekdays and 8 others, and May 21 and 10: one lot of 24 × ($0.0224 + $0.0204) fewer.
    QCOMPARE(found["change_usd"], "-1.0272");
    QCOMPARE(causesIn(found), "");
    QCOMPARE(found["unexplained_usd"], "-1.0272");
    QCOMPARE(found["caveats"][0],
             "The later period has 31 days and the earlier has 30, which shows as volume.");
}

void CausesTest::aLoopIsNotBlamedOnTheCache() {
    Workspace space;
    const QJsonValue found = explainMay(space, shopWithTwoFaults());
    QCOMPARE(causesIn(found),
             "runaway 63.6 2026-05-29T14:00+00:00 session=loop; cache 5.04 2026-05-25 feature=support");
    QCOMPARE(found["causes"][0]["summary"],
             "One session of feature summarize made 300 calls of the same size in 45 "
             "minutes on 2026-05-29 from 14:00, which added $63.60.");
    QCOMPARE(
        found["causes"][1]["summary"],
        "The cache hit rate of feature support fell from 80% to 0% on 2026-05-25, which added about $5.04.");
    QCOMPARE(listed(found["drivers"], {"amount_usd"}), "64.6272 0 0 5.04 0 0 0"); // With May's 31st day.
    QCOMPARE(found["summary"],
             "Spend is $69.67 higher than in April; the largest part is runaway calls, which added $63.60.");
    VERIFY_CONTAINS(space.run({"explain", "--month", "2026-05"}).out,
                    "meterbook requests --sort cost_usd --from 2026-05-29 --to 2026-05-29 --session loop");
    VERIFY_CONTAINS(space.run({"runaways", "--all"}).out, "made 300 calls of the same size in 45 minutes");

    // On the day after, its end is what changed.
    QCOMPARE(causesIn(space.json({"explain", "--from", "2026-05-30", "--to", "2026-05-30"})),
             "runaway -63.6 2026-05-29T14:00+00:00 session=loop");
}

void CausesTest::aLoopNeedsNoSession() {
    QCOMPARE(causesOfMay(shopLog() + shopLoop(inMay(12), "")),
             "runaway 63.6 2026-05-12T14:00+00:00 feature=summarize");
}

void CausesTest::aWeeklyJobIsNoRunaway() {
    std::string log = shopLog();
    for (QDate sunday(2026, 4, 5); sunday.month() < 6; sunday = sunday.addDays(7)) {
        log += shopLoop(sunday, "");
    }
    QCOMPARE(causesOfMay(log), "");
}

void CausesTest::anAgentsSessionsAreNoRunaways() {
    // One session a day, of 30 to 90 calls, in one of 20 projects.
    std::string log;
    for (int day = 0; day < 61; ++day) {
        for (int turn = 0; turn < 30 + (day * 7 % 61); ++turn) {
            const std::string time =
                formatInstant(at("2026-04-01T09:00Z") + std::chrono::days(day) + std::chrono::minutes(turn));
            log += line(Chat{.id = time,
                             .time = time,
                             .prompt = 100'000 + (turn * 200),
                             .members = R"("project":"p)" + std::to_string(day % 20) + R"(","session":"s)" +
                                        std::to_string(day) + R"(",)"});
        }
    }
    QCOMPARE(causesOfMay(log), "");
}

void CausesTest::aFaultIsTracedToItsTagAndHour() {
    // South has the odd hours, so from 13:00 there are 6 calls, and then 12 on each of 11 days. Each has
    // 3,000 more tokens at $8 a million: 138 × $0.024.
    QCOMPARE(causesOfMay(shopLog([](ShopCall& call) {
                 if (call.customer == "south" && call.feature == "support" &&
                     std::pair(call.day, call.hour) >= std::pair(inMay(20), 13)) {
                     call.chat.output = 3300;
                 }
             })),
             "output_length 3.31 2026-05-20T13:00+00:00 feature=support tag:customer=south");
}

void CausesTest::aReleaseIsMeasuredAgainstThoseBeforeIt() {
    // 10 days × 48 calls × 20,000 more uncached tokens × $2 a million. The hit rate falls with it, and is no
    // cause.
    QCOMPARE(causesOfMay(shopLog([](ShopCall& call) {
                 call.release = call.day < inMay(4) ? "1.0" : "1.1";
                 if (call.day >= inMay(22)) {
                     call.release = "1.2";
                     call.chat.prompt += 20'000;
                 }
             })),
             "prompt_size 19.2 2026-05-22 tag:release=1.2");
}

void CausesTest::anOlderFaultCountsForWhatItAddsToTheChange() {
    Workspace space;
    const QJsonValue found = explainMay(
        space, shopLog([](ShopCall& call) { call.chat.cached *= call.day < QDate(2026, 4, 21) ? 1 : 0; }));
    // $0.72 a day, on 31 days of May and 10 of April.
    QCOMPARE(causesIn(found), "cache 15.12 2026-04-21 feature=support");
    QCOMPARE(found["causes"][0]["in_period_usd"], "22.32");
    // It cost these two weeks the same, and can still be saved.
    QCOMPARE(causesIn(space.json({"explain", "--from", "2026-05-04", "--to", "2026-05-10"})), "");
    const QJsonValue savings = space.json({"savings", "--from", "2026-05-04", "--to", "2026-05-10"});
    QVERIFY(listed(savings["savings"], {"kind", "saving_usd"}).contains("cache_hit_rate/5.04"));
}

void CausesTest::aFallIsACauseToo() {
    // 16 days × 12 × ($0.0224 + $0.0204)
    QCOMPARE(causesOfMay(shopLog([](ShopCall& call) {
                 call.copies = call.customer == "north" && call.day >= inMay(16) ? 0 : 1;
             })),
             "volume -8.22 2026-05-16 tag:customer=north");
}

void CausesTest::aMoveToAnotherModelIsNotMoreRequests() {
    Workspace space;
    const QJsonValue found =
        explainMay(space, shopLog([](ShopCall& call) {
                       call.chat.model =
                           call.feature == "summarize" && call.day >= inMay(22) ? "o1" : "gpt-4.1";
                   }));
    // 240 × (9,000 × $15 + 300 × $60 a million − $0.0204)
    QCOMPARE(causesIn(found), "model_mix 31.82 2026-05-22 feature=summarize");
    VERIFY_CONTAINS(found["causes"][0]["summary"].toString().toStdString(), "moved from gpt-4.1 to o1");
}

void CausesTest::aMoveToAnUnpricedModelIsNotFewerRequests() {
    QCOMPARE(causesOfMay(shopLog([](ShopCall& call) {
                 call.chat.model =
                     call.feature == "summarize" && call.day >= inMay(22) ? "no-such-model" : "gpt-4.1";
             })),
             "");
}

void CausesTest::usersWhoComeAndGoAreNoCause() {
    // Every third day a customer who is never seen again makes 20 calls. The one of 21 May makes 10 in each
    // of 16 hours, at $0.0204.
    QCOMPARE(causesOfMay(shopLog([](ShopCall& call) {
                 if (call.feature == "summarize" && call.day.day() % 3 == 0 &&
                     call.hour < (call.day == inMay(21) ? 16 : 5)) {
                     call.customer = formatDate(call.day);
                     call.copies = call.day == inMay(21) ? 10 : 4;
                 }
             })),
             "volume 3.26 2026-05-21 tag:customer=2026-05-21");
}

void CausesTest::sumsHaveCausesToo() {
    Workspace space;
    std::string table = "date,project,model,requests,input_tokens,output_tokens\n";
    for (QDate day(2026, 4, 1); day.month() < 6; day = day.addDays(1)) {
        table += formatDate(day) + ",shop,gpt-4.1,1000,1000000,0\n" + formatDate(day) +
                 (day < inMay(22) ? ",docs,gpt-4.1,500,500000,0\n" : ",docs,gpt-4.1,2000,2000000,0\n");
    }
    space.json({"import", space.write("usage.csv", table)});
    QCOMPARE(causesIn(explainMay(space, "")), "volume 30 2026-05-22 project=docs"); // 10 × 1.5 million × $2
}

void CausesTest::aCostWithNoTokensIsNoChangeOfPrice() {
    Workspace space;
    std::string rows = "date,model,cost\n";
    for (QDate day(2026, 4, 1); day <= inMay(31); day = day.addDays(1)) {
        rows += formatDate(day) + (day < inMay(22) ? ",o3,1\n" : ",o3,4\n");
    }
    space.json({"import", space.write("costs.csv", rows)});
    // Ten days at $3 more.
    QCOMPARE(causesIn(explainMay(space, shopLog([](ShopCall& /*call*/) {}))),
             "volume 30 2026-05-22 model=o3");
}

void CausesTest::eachOfTwoStepsHasItsOwnDay() {
    Workspace space;
    const QJsonValue found = explainMay(space, shopLog([](ShopCall& call) {
                                            if (call.feature == "summarize" && call.day >= inMay(10)) {
                                                call.chat.prompt *= call.day >= inMay(22) ? 4 : 2;
                                            }
                                        }));
    // 24 calls a day at $2 a million: 9,000 tokens more for 22 days, and another 18,000 for 10.
    const QString summaries = listed(found["causes"], {"summary"});
    VERIFY_CONTAINS(summaries.toStdString(), "from 9,000 to 18,000 tokens a request on 2026-05-10");
    VERIFY_CONTAINS(summaries.toStdString(), "from 18,000 to 36,000 tokens a request on 2026-05-22");
    QCOMPARE(listed(found["causes"], {"amount_usd"}), "9.5 8.64");
}

void CausesTest::eachStepHasTheFiguresOfItsOwnDays_data() {
    QTest::addColumn<QString>("log");
    QTest::addColumn<QString>("told");
    const auto add = [](const char* name, const QString& kind, const std::map<int, int>& steps,
                        const QString& told) {
        QTest::newRow(name) << toQString(shopInSteps(kind, steps)) << told;
    };
    // Each 24 requests more cost $0.4896.
    add("on the last day", "volume", {{10, 2}, {31, 4}}, // 21 + 3
        "rose from 24 to 48 a day on 2026-05-10, then went up from 48 to 96 on 2026-05-31, which added about "
        "$11.75.");
    add("three days before the end", "volume", {{10, 3}, {29, 5}}, // 19 × 2 + 3 × 4
        "rose from 24 to 72 a day on 2026-05-10, then went up from 72 to 120 on 2026-05-29, which added "
        "about $24.48.");
    add("up and up", "volume", {{26, 2}, {28, 5}}, // 2 + 4 × 4
        "rose from 24 to 48 a day on 2026-05-26, then went up from 48 to 120 on 2026-05-28, which added "
        "about $8.81.");
    add("up and down", "volume", {{12, 5}, {15, 3}}, // 3 × 4 + 17 × 2
        "rose from 24 to 120 a day on 2026-05-12, then went down from 120 to 72 on 2026-05-15, which added "
        "about $22.52.");
    add("not all the way back", "volume", {{10, 4}, {30, 2}}, // 20 × 3 + 2
        "rose from 24 to 96 a day on 2026-05-10, then went down from 96 to 48 on 2026-05-30, which added "
        "about $30.36.");
    add("a ramp", "volume", {{15, 2}, {18, 4}, {21, 7}, {24, 10}}, // 3 × (1 + 3 + 6) + 8 × 9
        "rose from 24 to 240 a day in steps between 2026-05-15 and 2026-05-24, which added about $49.94.");
    // Each 9,000 tokens more cost 24 × $0.018 a day.
    add("prompts", "prompt", {{15, 3}, {17, 6}}, // 2 × 2 + 15 × 5
        "grew from 9,000 to 27,000 tokens a request on 2026-05-15, then went up from 27,000 to 54,000 on "
        "2026-05-17, which added about $34.13.");
    // Each tenth that misses costs 24 × 2,500 × $1.50 a million, or $0.09 a day.
    add("the cache", "cache", {{20, 6}, {24, 3}}, // 4 × 5 + 8 × 2
        "fell from 80% to 30% on 2026-05-20, then went up from 30% to 60% on 2026-05-24, which added about "
        "$3.24.");
}

void CausesTest::eachStepHasTheFiguresOfItsOwnDays() {
    QFETCH(const QString, log);
    QFETCH(const QString, told);
    Workspace space;
    const QJsonValue causes = explainMay(space, log.toStdString())["causes"];
    VERIFY_CONTAINS(listed(causes, {"summary"}).toStdString(), told.toStdString());
    QCOMPARE(causes.toArray().size(), 1);
}

void CausesTest::aRecentStepDoesNotHideAnOlderOne() {
    // 24 more requests, at $0.4896, on 31 days of May and 10 of April, and another 5 × 24 on 4 days.
    QCOMPARE(causesOfMay(shopInSteps("volume", {{-9, 2}, {28, 7}})),
             "volume 10.28 2026-04-21 feature=summarize; volume 9.79 2026-05-28 feature=summarize");
}

void CausesTest::aDayThatHasOnlyBegunIsNoWholeDay() {
    Workspace space;
    space.now = at("2026-05-31T11:59Z");
    importLines(space, shopLog([](ShopCall& call) {
                    call.copies = call.feature == "summarize" && call.day >= inMay(29) ? 4 : 1;
                    call.copies *= call.day == inMay(31) && call.hour >= 12 ? 0 : 1;
                }));
    // 96 + 96 + 48 requests in two and a half days.
    VERIFY_CONTAINS(space.run({"explain", "--month", "2026-05"}).out, "from 24 to 96 a day on 2026-05-29");
}

void CausesTest::eachOfTwoMovesNamesItsOwnModels() {
    Workspace space;
    const QJsonValue found = explainMay(space, shopLog([](ShopCall& call) {
                                            if (call.feature == "summarize" && call.day >= inMay(10)) {
                                                call.chat.model =
                                                    call.day >= inMay(22) ? "o1" : "gpt-4-turbo";
                                            }
                                        }));
    const std::string summaries = listed(found["causes"], {"summary"}).toStdString();
    VERIFY_CONTAINS(summaries, "from gpt-4.1 to gpt-4-turbo");
    VERIFY_CONTAINS(summaries, "from gpt-4-turbo to o1 on 2026-05-22");
}

void CausesTest::unpricedRequestsAddNoDollars() {
    Workspace space;
    // From 25 May `summarize` has twice its calls, for 7 × 24 × $0.0204, and three times as many with no
    // price.
    std::string log = shopLog(
        [](ShopCall& call) { call.copies = call.feature == "summarize" && call.day >= inMay(25) ? 2 : 1; });
    const std::string unpriced = shopLog([](ShopCall& call) {
        call.copies = call.feature == "summarize" && call.day >= inMay(25) ? 3 : 0;
        call.chat.model = "mystery";
    });
    log += toQString(unpriced).replace(R"("id":")", R"("id":"unpriced)").toStdString();
    QCOMPARE(explainMay(space, log)["causes"][0]["amount_usd"], "3.43");
}

void CausesTest::aFaultBeginsOnADayWithRequests() {
    VERIFY_CONTAINS(causesOfMay(shopLog([](ShopCall& call) {
                        call.copies = call.day.dayOfWeek() > 5 ? 0 : 1;
                        call.chat.cached = call.day >= inMay(25) ? 0 : call.chat.cached;
                    })).toStdString(),
                    "cache 3.6 2026-05-25"); // 5 × 24 × 20,000 × $1.50 a million
}

void CausesTest::aShortLogSavesNoDollarTwice() {
    Workspace space;
    importLines(space, shopLog([](ShopCall& call) {
                    call.copies =
                        call.feature == "support" && call.day >= inMay(23) && call.day <= inMay(28) ? 4 : 0;
                    call.chat.prompt += call.day >= inMay(26) ? 20'000 : 0;
                }));
    const QJsonValue savings =
        space.json({"savings", "--from", "2026-05-26", "--to", "2026-05-28"})["savings"];
    QCOMPARE(savings[0]["saving_usd"], "11.52"); // 3 × 96 × 20,000 × $2 a million
    QVERIFY(!listed(savings, {"kind"}).contains("cache_hit_rate"));
}

void CausesTest::savingsAddUp() {
    Workspace space;
    space.json({"rates", "import", space.write("cards.json", R"([
        {"model":"big","provider":"acme","rates":{"input":2,"cache_read":0.5,"output":8}},
        {"model":"half","provider":"acme","featured":true,"rates":{"input":1,"cache_read":0.25,"output":4}}])")});
    explainMay(space, QString::fromStdString(shopWithTwoFaults()).replace("gpt-4.1", "big").toStdString());
    const QJsonValue found = space.json({"savings", "--from", "2026-05-25", "--to", "2026-05-31"});
    QCOMPARE(listed(found["savings"], {"kind", "project", "model"}),
             "runaway/shop/big cache_hit_rate/shop/big cheaper_model/shop/big cheaper_model/shop/big");
    QCOMPARE(found["savings"][1]["labels"], QJsonObject({{"feature", "support"}}));
    // With both faults undone the week costs 168 × ($0.0224 + $0.0204), and the other model halves that.
    QCOMPARE(std::round(found["total_usd"].toString().toDouble() * 100), 6360 + 504 + 360);
}

} // namespace meterbook::test
