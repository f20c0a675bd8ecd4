#include "tests/cli/estimate_test.h"

#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

#include <set>

namespace meterbook::test {
namespace {

const bool hasEstimateTest = registerTest<EstimateTest>();

QJsonValue estimated(Workspace& space, const QString& options) {
    std::vector<std::string> words{"estimate"};
    for (const QString& word :
         (options.contains("--at") ? options : options + " --at 2026-04-05").split(' ')) {
        words.push_back(word.toStdString());
    }
    return space.json(words);
}

QJsonValue adviceOfKind(const QJsonValue& result, const QString& kind) {
    for (const auto& advice : result["advice"].toArray()) {
        if (advice.toObject()["kind"] == kind) {
            return advice;
        }
    }
    return {};
}

} // namespace

void EstimateTest::workedExamplesComeOutExactly_data() {
    QTest::addColumn<QString>("one");
    QTest::addColumn<QString>("total");
    QTest::newRow("deepseek-chat --input-tokens 100000 --cached-tokens 80000 --output-tokens 2000")
        << "0.00868" << "0.00868";
    QTest::newRow("gpt-4.1 --input-tokens 2300 --cached-tokens 800 --output-tokens 600")
        << "0.0082" << "0.0082";
    QTest::newRow("o1 --input-tokens 2000 --output-tokens 300 --reasoning-tokens 1500") << "0.138" << "0.138";
    QTest::newRow("gpt-4o-mini --input-tokens 1100 --output-tokens 50 --requests 200000")
        << "0.000195" << "39";
    QTest::newRow("claude-opus-4 --input-tokens 12,500 --output-tokens 800 --requests 5000")
        << "0.2475" << "1237.5";
    QTest::newRow("claude-opus-4 --input-tokens 12500 --cached-tokens 12000 --output-tokens 800")
        << "0.0855" << "0.0855";
    QTest::newRow("gemini-2.5-pro --input-tokens 3500 --output-tokens 400 --requests 50000")
        << "0.008375" << "418.75";
}

void EstimateTest::workedExamplesComeOutExactly() {
    QFETCH(const QString, one);
    QFETCH(const QString, total);
    Workspace space;
    const QJsonValue result = estimated(space, QString("--model ") + QTest::currentDataTag());
    QCOMPARE(result["cost_usd"], one);
    QCOMPARE(result["total_usd"], total);
    QCOMPARE(result["total_high_usd"], total);
    QVERIFY(!std::filesystem::exists(space.bookPath()));
}

void EstimateTest::textIsAnEstimateOfTheInputOnly() {
    Workspace space;
    space.input = std::string(1000, 'a');
    const QJsonValue result = estimated(space, "- --model gpt-4.1 --method ratio --requests 10 --per day");
    QCOMPARE(result["prompt_tokens"], 300);
    QCOMPARE(result["ratio_tokens"], 300);
    QCOMPARE(result["monthly_usd"], "0.18"); // 300 × 2 millionths × 10 × 30
    const std::string text = space.run({"estimate", "--model", "claude-sonnet-4-5"}).out;
    for (const char* const part : {"an estimate", "input only", "0.3/0.6 rule", "o200k stands in"}) {
        VERIFY_CONTAINS(text, part);
    }
}

void EstimateTest::aBodyGivesItsModelAndWorstCase() {
    Workspace space;
    space.input =
        R"({"model":"gpt-4.1","max_tokens":1000,"config":{},"messages":[{"role":"user","content":"Hello there."}]})";
    const QJsonValue result = estimated(space, "-");
    QCOMPARE(result["model"], "gpt-4.1");
    const Money input = usd("0.000002") * result["prompt_tokens_high"].toInt();
    COMPARE_TEXT((input + usd("0.008")).toString(), result["worst_case_usd"].toString());
    QCOMPARE(estimated(space, "- --model o1")["model"], "o1");
}

void EstimateTest::aUsersCardKeepsTheMakersRuleForCaching() {
    Workspace space;
    space.json(
        {"rates", "import",
         space.write("cards.json",
                     R"([{"model":"claude-sonnet-4-5","rates":{"input":1,"cache_write":2,"output":10}}])")});
    QCOMPARE(
        estimated(
            space,
            "--model claude-sonnet-4-5 --input-tokens 10000 --max-tokens 100 --max-usd $1")["worst_case_usd"],
        "0.011"); // 10,000 × 1 + 100 × 10
}

void EstimateTest::peakHoursAreShownAndTheWorstCaseFallsInThem() {
    Workspace space;
    const QJsonValue result = estimated(
        space, "--model deepseek-v4-pro --input-tokens 100000 --max-tokens 1000 --at 2026-12-05T12:00");
    space.now = at("2026-12-05T12:00Z"); // With no hour chosen, the range reaches to the peak.
    QCOMPARE(
        space.json({"estimate", "--model", "deepseek-v4-pro", "--input-tokens", "100000"})["total_high_usd"],
        "0.132");
    QCOMPARE(result["hours"][0]["cost_usd"], "0.132");
    QCOMPARE(result["hours"][1]["name"], "off-peak");
    QCOMPARE(result["hours"][1]["cost_usd"], "0.066");
    QCOMPARE(result["worst_case_usd"], "0.13596"); // 2 × (100,000 × 0.66 + 1,000 × 1.98)
}

void EstimateTest::aBodysSettingsBearOnItsPrice() {
    Workspace space;
    // By the rule the text is 3,000 tokens, and the template adds 7.
    const std::string messages =
        R"("messages":[{"role":"user","content":")" + std::string(10'000, 'x') + R"("}]})";
    const auto cost = [&](const std::string& members, const QString& options) {
        space.input = "{" + members + messages;
        return estimated(space, "--method ratio " + options);
    };
    const std::string gpt = R"("model":"gpt-4.1",)";
    QCOMPARE(cost(gpt, "--output-tokens 1000")["cost_usd"], "0.014014");
    QCOMPARE(cost(gpt + R"("service_tier":"priority",)", "--output-tokens 1000")["cost_usd"],
             "0.0245245"); // × 1.75
    QCOMPARE(cost(gpt + R"("n":3,"max_tokens":500,)", "--output-tokens 1000")["cost_usd"],
             "0.018014"); // 3 × 500 out
    const QString mini =
        QString::fromStdString(space.write("mini.json", R"({"model":"gpt-4.1-mini",)" + messages));
    QCOMPARE(cost(gpt, "--against " + mini)["against"]["change_usd"], "0.0048112"); // 3,007 × (2 − 0.4)

    const QJsonValue marked =
        cost(R"("model":"claude-sonnet-4-5","max_tokens":1,"system":[{"text":")" + std::string(10'000, 'x') +
                 R"(","cache_control":{"type":"ephemeral","ttl":"1h"}}],)",
             "--requests 9");
    QCOMPARE(adviceOfKind(marked, "cache_prefix")["write_premium_usd"], "0.009"); // 3,000 × (6 − 3)
    QCOMPARE(adviceOfKind(marked, "cache_prefix")["break_even_calls"], 3);
    COMPARE_TEXT(((usd("0.000006") * marked["prompt_tokens_high"].toInt()) + usd("0.000015")).toString(),
                 marked["worst_case_usd"].toString());
}

void EstimateTest::theLimitIsSetAgainstTheTopOfTheRange() {
    Workspace space;
    const auto status = [&](std::vector<std::string> words) {
        words.insert(words.begin(), {"estimate", "--model", "gpt-4.1", "--requests", "10", "--max-usd"});
        return space.run(words).status;
    };
    QCOMPARE(status({"0.02", "--input-tokens", "1000"}), 0);
    QCOMPARE(status({"0.019999", "--input-tokens", "1000"}), 3);
    space.input = "How long is this prompt, and what does it cost?";
    const QJsonValue result = estimated(space, "--model gpt-4.1 --requests 10");
    QCOMPARE(status({result["total_usd"].toString().toStdString()}), 3);
    QCOMPARE(status({result["total_high_usd"].toString().toStdString()}), 0);
}

void EstimateTest::historyGivesPercentilesAndTheHitRate() {
    Workspace space;
    std::string log =
        line(Chat{.id = "other", .model = "o1", .output = 99'999, .members = R"("project":"other",)"});
    for (long long i = 1; i <= 100; ++i) {
        log += line(Chat{.id = std::to_string(i),
                         .model = "o1-2024-12-17",
                         .cached = 250,
                         .output = 30 * i,
                         .reasoning = 20 * i,
                         .members = R"("project":"shop",)"});
    }
    space.json({"import", space.write("a.jsonl", log)});
    const QString options = "--model o1 --input-tokens 2000 --from-history --project shop";
    const QJsonValue median = estimated(space, options);
    QCOMPARE(median["history"]["output_tokens"]["p99"], 990);
    QCOMPARE(median["cached_tokens"], 500);
    QCOMPARE(median["cost_usd"], "0.11625"); // 1,500 × 15 + 500 × 7.5 + (500 + 1,000) × 60
    const QJsonValue high = estimated(space, options + " --percentile 90 --output-tokens 7");
    QCOMPARE(high["output_tokens"], 7);
    QCOMPARE(high["reasoning_tokens"], 1800);
    QCOMPARE(estimated(space, "--model gpt-5 --input-tokens 1 --from-history")["input_only"], true);
}

void EstimateTest::otherModelsComeCheapestFirstWithTheirOwnCounts() {
    Workspace space;
    space.input = "Сравни, пожалуйста, стоимость этого запроса на разных моделях: 1234567890.";
    Money last;
    std::set<int> counts;
    for (const auto& row : estimated(space, "--model gpt-4 --output-tokens 100")["comparison"].toArray()) {
        const Money cost = usd(row.toObject()["cost_usd"].toString().toStdString());
        QVERIFY(cost >= std::exchange(last, cost));
        counts.insert(row.toObject()["prompt_tokens"].toInt());
    }
    QVERIFY(counts.size() >= 4);
}

void EstimateTest::cachingAdviceHasItsPremiumAndBreakEven() {
    Workspace space;
    const QJsonValue advice = adviceOfKind(
        estimated(space, "--model claude-opus-4 --input-tokens 12000 --requests 100"), "cache_prefix");
    QCOMPARE(advice["saving_per_call_usd"], "0.162"); // 12,000 × (15 − 1.5)
    QCOMPARE(advice["write_premium_usd"], "0.045");   // 12,000 × (18.75 − 15)
    QCOMPARE(advice["break_even_calls"], 2);
    QCOMPARE(advice["saving_usd"], "15.993"); // 99 × 0.162 − 0.045
    const QJsonValue assumed =
        estimated(space, "--model claude-opus-4 --input-tokens 12500 --cached-tokens 12000 --requests 100");
    QVERIFY(adviceOfKind(assumed, "cache_assumed")["saving_usd"].isNull());
    QCOMPARE(adviceOfKind(assumed, "cache_assumed")["saving_per_call_usd"], "0.162");
    QCOMPARE(adviceOfKind(estimated(space, "--model gpt-4.1 --input-tokens 1200"),
                          "cache_prefix")["prefix_tokens"],
             1152); // Steps of 128.
    QVERIFY(
        adviceOfKind(estimated(space, "--model claude-haiku-4-5 --input-tokens 4095"), "below_cache_minimum")
            .isObject());

    space.json({"rates", "import",
                space.write("cards.json",
                            R"({"model":"m","rates":{"input":1,"cache_read":0.5,"cache_write":2.2}})")});
    QCOMPARE(
        adviceOfKind(estimated(space, "--model m --input-tokens 1000"), "cache_prefix")["break_even_calls"],
        4); // 3 × 0.5 > 1.2
}

void EstimateTest::longPromptsAreWarnedOf() {
    Workspace space;
    const QJsonValue tier = estimated(space, "--model gemini-2.5-pro --input-tokens 210000 --requests 2");
    QCOMPARE(adviceOfKind(tier, "long_context")["saving_usd"],
             "0.55"); // 2 × (210,000 × 2.5 − 200,000 × 1.25)
    QVERIFY(adviceOfKind(tier, "over_context").isNull());
    QVERIFY(
        adviceOfKind(estimated(space, "--model gpt-4o --input-tokens 128001"), "over_context").isObject());
}

void EstimateTest::twoVersionsShowTheirSharedPrefixAndATimestampItsCost() {
    Workspace space;
    space.input = std::string(10'000, 'x') + "\n2026-04-05 10:00:00 " + std::string(29'979, 'x');
    const std::string other = space.write("old.txt", std::string(10'000, 'x') + std::string(10'000, 'y'));
    const QJsonValue result =
        estimated(space, "--model claude-sonnet-4-5 --method ratio --requests 11 --against " +
                             QString::fromStdString(other));
    QCOMPARE(result["against"]["shared_prefix_tokens"], 3000);
    QCOMPARE(result["against"]["change_usd"], "0.018"); // 6,000 more tokens × 3
    const QJsonValue advice = adviceOfKind(result, "cache_breaker");
    QCOMPARE(advice["title"], "Move the timestamp on line 2 to the end");
    QCOMPARE(advice["saving_usd"], "0.23625"); // 9,000 × (10 × 2.7 − 0.75)
}

void EstimateTest::inputThatIsNotTextIsRefusedAndNoneIsStored() {
    Workspace space;
    const std::map<std::string, std::string> causes = {
        {std::string("\x89PNG\0\1", 6), "p: this is binary"},
        {"ok\n\xCF\xF0\xE8\xE2\xE5\xF2", "p:2: this is not valid UTF-8"},
        {"cut \xE4\xB8", "not valid UTF-8"}};
    for (const auto& [bytes, cause] : causes) {
        const Outcome outcome = space.run({"estimate", space.write("p", bytes), "--model", "o1"});
        QCOMPARE(outcome.status, 1);
        VERIFY_CONTAINS(outcome.err, cause);
    }
    space.input = std::string("\xFF\xFE"
                              "a\0b\0c\0",
                              8);
    QCOMPARE(estimated(space, "--model o1")["parts"][0]["characters"], 3);

    space.input = "a confidential prompt";
    estimated(space, "--model o1 --from-history");
    QFile book(QString::fromStdString(space.bookPath()));
    QVERIFY(book.open(QIODevice::ReadOnly) && !book.readAll().contains("confidential"));
}

void EstimateTest::wrongCallsAndUnknownModelsGiveNoFigure() {
    Workspace space;
    for (const std::vector<std::string>& words :
         std::vector<std::vector<std::string>>{{"--input-tokens", "-5"},
                                               {"--input-tokens", "1.5"},
                                               {"--input-tokens", "5", "--cached-tokens", "6"},
                                               {"file", "--input-tokens", "5"},
                                               {"--method", "guess"},
                                               {"--max-usd", "lots"},
                                               {"--requests", "0"},
                                               {"--project", "shop"}}) {
        std::vector<std::string> call{"estimate", "--model", "o1"};
        call.insert(call.end(), words.begin(), words.end());
        QVERIFY2(space.run(call).status == 2, words.back().c_str());
    }
    const Outcome unknown = space.run({"estimate", "--model", "gpt-99", "--input-tokens", "5"});
    QCOMPARE(unknown.status, 1);
    COMPARE_TEXT(unknown.out, "");
}

} // namespace meterbook::test
