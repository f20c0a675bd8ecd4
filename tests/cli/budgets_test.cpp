#include "tests/cli/budgets_test.h"

#include "core/insights/budget_status.h"
#include "tests/support/billing.h"
#include "tests/support/registry.h"

#include <numeric>

namespace meterbook::test {
namespace {

const bool hasBudgetsTest = registerTest<BudgetsTest>();

QString budgetFields(Workspace& space, std::vector<std::string> words, const QStringList& keys) {
    words.insert(words.begin(), "budget");
    return listed(space.json(std::move(words))["budgets"], keys);
}

/// $10 on each weekday and $2 on each day of a weekend, from 1 March until yesterday, 9 April.
void importSteadySpend(Workspace& space) {
    std::string log;
    for (QDate day(2026, 3, 1); day < QDate(2026, 4, 10); day = day.addDays(1)) {
        log += spend(formatDate(day), formatDate(day), day.dayOfWeek() > Qt::Friday ? 1'000'000 : 5'000'000,
                     "", "shop");
    }
    importLines(space, log);
}

} // namespace

void BudgetsTest::aCheckExitsWithThreeOnceALimitIsPassed() {
    Workspace space;
    importSteadySpend(space); // April has had 7 weekdays and a weekend: $74.
    QCOMPARE(space.run({"budget", "check"}).status, 0);
    space.json({"budget", "set", "exact", "--usd", "74"});
    space.json({"budget", "set", "other", "--usd", "1", "--project", "docs"});
    QCOMPARE(space.run({"budget", "check"}).status, 0);
    QCOMPARE(space.run({"budget", "check", "--forecast"}).status, 3);
    space.json({"budget", "set", "exact", "--usd", "$63.99"});
    const Outcome outcome = space.run({"budget", "check", "--json"});
    QCOMPARE(outcome.status, 3);
    QCOMPARE(listed(outcome.json()["budgets"], {"name", "spent", "passed", "runs_out"}),
             "exact/74/true/2026-04-08 other/0/false/");
    VERIFY_CONTAINS(outcome.err, "Passed on 2026-04-08");
    QCOMPARE(space.run({"budget", "check", "other"}).status, 0);
    space.json({"budget", "remove", "exact"});
    QCOMPARE(space.run({"budget", "check"}).status, 0);
    QCOMPARE(space.run({"budget", "check", "exact"}).status, 1);
}

void BudgetsTest::aSteadyWeekIsForecastExactly() {
    Workspace space;
    importSteadySpend(space);
    // $74, half of Friday's $10, 14 more weekdays and 3 weekends. $150 is passed on Tuesday the 21st, at
    // $157.
    QCOMPARE(budgetFields(space, {"set", "m", "--usd", "150"}, {"forecast", "runs_out"}), "231/2026-04-21");
    QVERIFY(budgetFields(space, {"list"}, {"forecast_low"}).toDouble() < 231);
    QVERIFY(budgetFields(space, {"list"}, {"forecast_high"}).toDouble() >
            236); // Today's $10 may all be to come.
    importLines(space, spend("today's job", "2026-04-10T09:00Z", 5'000'000));
    QCOMPARE(budgetFields(space, {"set", "d", "--usd", "12", "--period", "day"}, {"forecast", "runs_out"}),
             "10/");
}

void BudgetsTest::periodsAndUnitsCountWhatTheySay() {
    Workspace space;
    importLines(space, line(Chat{.id = "a",
                                 .time = "2026-04-05T23:30Z",
                                 .prompt = 1000,
                                 .cached = 400,
                                 .output = 500,
                                 .reasoning = 300}));
    const QStringList keys = {"from", "to", "spent"};
    QCOMPARE(budgetFields(space, {"set", "b", "--tokens", "1.5k", "--cycle-day", "15"}, keys),
             "2026-03-15/2026-04-14/1500");
    QCOMPARE(budgetFields(space, {"set", "b", "--reasoning-tokens", "1M", "--cycle-day", "31"}, keys),
             "2026-03-31/2026-04-29/300");
    QCOMPARE(budgetFields(space, {"list", "--at", "2026-03-01"}, keys), "2026-02-28/2026-03-30/0");
    QCOMPARE(budgetFields(space, {"set", "b", "--tokens", "9,000", "--period", "week"}, keys),
             "2026-04-06/2026-04-12/0");
    QCOMPARE(budgetFields(space, {"list", "--timezone", "Europe/Berlin"}, keys),
             "2026-04-06/2026-04-12/1500");
    QCOMPARE(budgetFields(space, {"set", "b", "--usd", "1", "--period", "day"}, keys),
             "2026-04-10/2026-04-10/0");
    for (const std::string wrong :
         {"", "--usd=0", "--usd=1,2,5", "--tokens=1.5", "--tokens=-3", "--tokens=$5"}) {
        QCOMPARE(space.run({"budget", "set", "b", wrong.empty() ? "--period=day" : wrong}).status, 2);
    }
    for (const char* const wrong : {"--cycle-day=32", "--period=year", "--notify-at=0", "--tokens=5"}) {
        QCOMPARE(space.run({"budget", "set", "b", "--usd=5", wrong}).status, 2);
    }
}

/// Forecasts the end of each month from each of its days. The documented errors are those that this prints.
void BudgetsTest::theForecastBeatsTheMonthToDateAverage() {
    std::vector<double> ownErrors;
    std::vector<double> averageErrors;
    int inRange = 0;
    for (int seed = 1; seed <= seedCount(5); ++seed) {
        Workspace space;
        importGenerated(space, 100'000, 365, seed);
        Book book(space.bookPath());
        const auto statusOn = [&](QDate day) {
            return budgetStatus(book, {.limit = 1}, Zone(),
                                utcMidnight(day.addDays(1)) - std::chrono::milliseconds(1));
        };
        for (QDate day(2025, 8, 1); day < QDate(2026, 6, 30); day = day.addDays(1)) {
            if (day.day() == day.daysInMonth()) {
                continue;
            }
            const BudgetStatus status = statusOn(day);
            const Int128 outcome = statusOn(status.period.last).spent();
            const auto errorOf = [&](Int128 guess) {
                return std::abs((static_cast<double>(guess) / static_cast<double>(outcome)) - 1);
            };
            ownErrors.push_back(errorOf(status.forecast.value().likely));
            averageErrors.push_back(errorOf(status.spent() * day.daysInMonth() / day.day()));
            inRange += status.forecast->low <= outcome && outcome <= status.forecast->high ? 1 : 0;
        }
    }
    const auto forecasts = static_cast<int>(ownErrors.size());
    const auto meanAndMedian = [&](std::vector<double>& errors) {
        std::ranges::sort(errors);
        return std::pair(100 * std::reduce(errors.begin(), errors.end()) / forecasts,
                         100 * errors.at(errors.size() / 2));
    };
    const auto own = meanAndMedian(ownErrors);
    const auto average = meanAndMedian(averageErrors);
    qInfo() << forecasts << "forecasts; mean and median error in %:" << own
            << "and of the month-to-date average:" << average << "In range:" << inRange;
    QVERIFY(own.first < average.first && own.second < average.second);
    QVERIFY(inRange > forecasts * 7 / 10 && inRange < forecasts * 9 / 10);
}

void BudgetsTest::aFilterThatMatchesNothingIsQuestioned() {
    Workspace space;
    const auto doubtsOf = [&](std::vector<std::string> filter) {
        filter.insert(filter.begin(), {"budget", "set", "b", "--usd", "10"});
        const Outcome outcome = space.run(std::move(filter));
        return outcome.status == 0 ? outcome.err : "failed: " + outcome.err;
    };
    COMPARE_TEXT(doubtsOf({"--project", "shpo"}), ""); // An empty book knows no better.
    importLines(space, spend("a", "2026-04-05", 1'000'000, "", "shop") + sonnet("b", "2026-04-05"));
    COMPARE_TEXT(doubtsOf({"--project", "shop", "--model", "gpt-4.1-2025-04-14"}), "");
    COMPARE_TEXT(
        doubtsOf({"--project", "shop", "--project", "shpo"}),
        "No usage has the project \"shpo\". Did you mean \"shop\"? The budget is set all the same.\n");
    VERIFY_CONTAINS(doubtsOf({"--provider", "mistral"}), "The book has \"openai\", \"anthropic\".");
    VERIFY_CONTAINS(doubtsOf({"--provider", "anthropic", "--model", "gpt-4.1"}),
                    "all of these labels together");
}

void BudgetsTest::aBudgetCanFilterByATag() {
    Workspace space;
    importLines(space,
                line(Chat{.id = "a", .prompt = 1'000'000, .output = 0, .members = R"("customer":"acme",)"}) +
                    spend("b", "2026-04-05", 3'000'000));
    space.json({"budget", "set", "acme", "--usd", "10", "--tag", "customer=acme"});
    const QJsonValue budget = space.json({"budget", "list"})["budgets"][0];
    QCOMPARE(budget["spent"], "2"); // A million tokens at $2, and not the other three.
    QCOMPARE(budget["filter"]["tag:customer"][0], "acme");
    VERIFY_CONTAINS(space.run({"budget", "set", "b", "--usd", "1", "--tag", "customer=amce"}).err,
                    "Did you mean \"acme\"?");
    VERIFY_CONTAINS(space.run({"budget", "set", "b", "--usd", "1", "--tag", "custmer=acme"}).err,
                    "Did you mean customer?");
}

} // namespace meterbook::test
