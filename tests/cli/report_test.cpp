#include "tests/cli/report_test.h"

#include "core/base/strings.h"
#include "tests/support/archives.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"

#include <QRegularExpression>

namespace meterbook::test {
namespace {

const bool hasReportTest = registerTest<ReportTest>();

/// One request of so many dollars on each of these days.
std::string dailySpend(const std::string& project, int dollars, QDate first, QDate last) {
    std::string lines;
    for (QDate day = first; day <= last; day = day.addDays(1)) {
        lines += spend(project + formatDate(day), formatDate(day), dollars * 500'000LL, "", project);
    }
    return lines;
}

/// February has 28 × $2 = $56. March has 31 × $2 = $62 for shop, and 15 × $1 = $15 for rag.
void importTwoMonths(Workspace& space) {
    importLines(space, dailySpend("shop", 2, {2026, 2, 1}, {2026, 3, 31}) +
                           dailySpend("rag", 1, {2026, 3, 17}, {2026, 3, 31}));
}

/// The saved report's words, with single spaces between them.
std::string savedReport(Workspace& space, const std::string& name, std::vector<std::string> options) {
    const std::string path = space.path(name);
    options.insert(options.begin(), {"report", "--output", path});
    space.json(options);
    return toQString(name.ends_with(".pdf") ? runProgram("pdftotext", {"-raw", toQString(path), "-"})
                                            : bytesOf(path))
        .simplified()
        .toStdString();
}

constexpr std::array reportNames = {"r.md", "r.html", "r.pdf"};

} // namespace

void ReportTest::eachFormHasTheSameFigures() {
    Workspace space;
    importTwoMonths(space);
    space.json({"budget", "set", "everything", "--usd", "70"});
    for (const char* const name : reportNames) {
        const std::string text = savedReport(space, name, {"--month", "2026-03"});
        // $77 − $56 = $21, which is 37.5%. Shop has 62 ÷ 77 = 81%, and the budget is at 77 ÷ 70 = 110%.
        for (const char* const part :
             {"LLM spend: March 2026", "$77.00", "46 requests", "+$21.00", "+37.5% from $56.00 in February",
              "against Feb 1 – Feb 28, 2026", "Why it changed", "$62.00", "81%", "+$6.00", "+$15.00",
              "gpt-4.1", "everything", "110%", "Spend per day"}) {
            VERIFY_CONTAINS(text, part);
        }
        QVERIFY(!text.contains("Forecast"));
    }
    QCOMPARE(space.run({"report", "--month", "2026-03"}).out, bytesOf(space.path("r.md")));
    const QJsonValue json = space.json({"report", "--last", "month"});
    QCOMPARE(listed(QJsonArray{json}, {"from", "to"}), "2026-03-01/2026-03-31");
    QCOMPARE(json["totals"]["spend_usd"], "77");
    QCOMPARE(json["change"]["change_usd"], "21");
    QCOMPARE(listed(json["projects"], {"project", "cost_usd", "cost_before_usd"}), "shop/62/56 rag/15/0");
    QCOMPARE(listed(QJsonArray{json["chart"][15], json["chart"][16]}, {"from", "cost_usd"}),
             "2026-03-16/2 2026-03-17/3");
    QCOMPARE(json["change"]["causes"], space.json({"explain", "--month", "2026-03"})["causes"]);
}

void ReportTest::anOpenPeriodHasAForecastToItsEnd_data() {
    QTest::addColumn<QString>("range");
    QTest::addColumn<QString>("title");
    QTest::addColumn<QString>("end");
    QTest::addColumn<QString>("soFar");
    QTest::addColumn<QString>("before");
    QTest::addColumn<int>("days");
    // It is noon on Friday 10 April. Each day costs $2, and today $1 so far.
    QTest::newRow("week") << "this-week" << "Week of Apr 6, 2026" << "2026-04-12" << "9"
                          << "2026-03-30/2026-04-03" << 7;
    QTest::newRow("month") << "this-month" << "April 2026" << "2026-04-30" << "19" << "2026-03-01/2026-03-10"
                           << 30;
    QTest::newRow("quarter") << "this-quarter" << "Q2 2026" << "2026-06-30" << "19" << "2026-01-01/2026-01-10"
                             << 91;
}

void ReportTest::anOpenPeriodHasAForecastToItsEnd() {
    QFETCH(const QString, range);
    QFETCH(const QString, title);
    QFETCH(const QString, end);
    QFETCH(const QString, soFar);
    QFETCH(const QString, before);
    QFETCH(const int, days);
    Workspace space;
    importLines(space,
                dailySpend("shop", 2, {2026, 1, 1}, {2026, 4, 9}) + spend("now", "2026-04-10", 500'000));
    const QJsonValue json = space.json({"report", "--range", range.toStdString()});
    QCOMPARE(json["to"], end);
    QCOMPARE(json["totals"]["spend_usd"], soFar);
    QCOMPARE(listed(QJsonArray{json["change"]}, {"previous_from", "previous_to"}), before);
    QCOMPARE(json["forecast"]["likely_usd"], QString::number(days * 2));
    const std::string text = space.run({"report", "--range", range.toStdString()}).out;
    VERIFY_CONTAINS(text, title.toStdString());
    VERIFY_CONTAINS(text, "**$" + std::to_string(days * 2));
}

void ReportTest::aMonthsFirstDaysReportTheLastMonth() {
    Workspace space;
    QCOMPARE(space.json({"report"})["from"], "2026-04-01");
    space.now = at("2026-04-03T23:00:00Z");
    QCOMPARE(space.json({"report"})["from"], "2026-03-01");
}

void ReportTest::whatPlansCoverIsBesideSpend() {
    Workspace space;
    space.json({"import", space.write("agent.jsonl", sonnet("m", "2026-03-05", 100'000)), "--subscription"});
    const auto figures = [&] {
        return toQString(space.run({"report", "--month", "2026-03"}).out)
            .replace(QRegularExpression(" +"), " ")
            .split('\n')
            .filter(QRegularExpression(R"(^\| (Spend|\*\*))"))
            .join('\n');
    };
    // 100,000 tokens at $3 a million, over the 27 days since the book began.
    QCOMPARE(figures(), "| Spend | Covered by plans | Change on plans | Daily average on plans |\n"
                        "| **$0.00** | **$0.30** | **–** | **$0.01** |");
    importTwoMonths(space);
    QCOMPARE(figures(), "| Spend | Change | Daily average | Covered by plans |\n"
                        "| **$77.00** | **+$21.00** | **$2.48** | **$0.30** |");
    const QJsonValue json = space.json({"report", "--month", "2026-03"});
    QCOMPARE(listed(json["models"], {"model", "cost_usd"}), "gpt-4.1/77");
    QCOMPARE(listed(QJsonArray{json["totals"]}, {"spend_usd", "subscription_usd"}), "77/0.3");
}

void ReportTest::whatIsUnknownIsSaid() {
    Workspace space;
    const std::string time = "2026-03-05T12:00:00Z";
    importLines(
        space,
        line(Chat{.id = "a", .model = "home-made", .time = time}) +
            line(Chat{.id = "b", .model = "home-made", .time = "2026-02-01T12:00:00Z"}) +
            R"({"id":"c","model":"gpt-4.1","timestamp":"2026-03-05T12:00:00Z","usage":{"prompt_tokens":5,"completion_tokens":1,"odd_tokens":9}})"
            "\n");
    space.json({"import", space.write("agent.jsonl",
                                      line(ClaudeTurn{.time = time, .output = 1, .isFinished = false}))});
    space.json({"import", space.write("usage.csv", "model,date,cost\no3,2026-03-01,1\no3,2026-03-02,20\n")});
    space.json(
        {"import", space.write("usage_v2.csv", "model,date,cost\no3,2026-03-01,3\no3,2026-03-02,40\n")});
    for (const char* const name : reportNames) {
        const std::string text = savedReport(space, name, {"--month", "2026-03"});
        for (const char* const part :
             {"1 request is unpriced", "home-made", "1 incomplete request", "1 doubtful request",
              "The period before has 1 unpriced request", "1 open question, on which up to $21.00 depends",
              "usage_v2.csv", "+?"}) {
            VERIFY_CONTAINS(text, part);
        }
        QVERIFY(!text.contains(space.path("")));
        QVERIFY(!text.contains("Why it changed")); // All of February is unpriced.
    }
}

void ReportTest::aFilterNarrowsItAndItsBudgets() {
    Workspace space;
    importTwoMonths(space);
    importLines(space, line(Chat{.time = "2026-03-05T12:00:00Z",
                                 .prompt = 250'000,
                                 .output = 0,
                                 .members = R"("customer":"north",)"}));
    space.json({"budget", "set", "everything", "--usd", "70"});
    space.json({"budget", "set", "retrieval", "--usd", "20", "--project", "rag"});
    const std::string ofRag = savedReport(space, "r.md", {"--month", "2026-03", "--project", "rag"});
    VERIFY_CONTAINS(ofRag, "Only project rag");
    VERIFY_CONTAINS(ofRag, "| $15.00 | 75% | Within budget |");
    QVERIFY(!ofRag.contains("shop") && !ofRag.contains("everything"));
    const std::string ofNorth = savedReport(space, "r.md", {"--month", "2026-03", "--tag", "customer=north"});
    VERIFY_CONTAINS(ofNorth, "Only customer north");
    VERIFY_CONTAINS(ofNorth, "| **$0.50** |");
}

void ReportTest::aQuarterCountsEarlierOverruns() {
    Workspace space;
    importLines(space, dailySpend("shop", 2, {2026, 1, 1}, {2026, 3, 20}));
    space.json({"budget", "set", "everything", "--usd", "60"}); // The months have $62, $56 and $40.
    const QJsonValue json = space.json({"report", "--last", "quarter"});
    QCOMPARE(json["totals"]["spend_usd"], "158");
    QCOMPARE(json["budgets"][0]["earlier_overruns"], 1);
    QCOMPARE(listed(QJsonArray{json["chart"][0]}, {"from", "to", "cost_usd"}), "2026-01-01/2026-01-04/8");
    VERIFY_CONTAINS(savedReport(space, "r.md", {"--last", "quarter"}), "| $40.00 | 67% | Within budget |");
}

void ReportTest::labelsStayTextAndThePdfIsOnePage() {
    Workspace space;
    importTwoMonths(space);
    const std::string hostile = R"(<img src=x>|[a](b) *c* www.d.e f@g.h \u001b\n# i)";
    std::string lines = spend("hostile", "2026-03-05", 150'000, "", hostile);
    for (int i = 0; i < 30; ++i) {
        const std::string name = std::string(150, 'W') + std::to_string(i);
        lines += spend(name, "2026-03-05", 100'000, "", name) +
                 line(Chat{.id = "u" + name, .model = name, .time = "2026-03-05T12:00:00Z"});
        space.json({"budget", "set", name.substr(100), "--usd", "0.1", "--project", name});
    }
    importLines(space, lines);
    const std::string markdown = savedReport(space, "r.md", {"--month", "2026-03"});
    VERIFY_CONTAINS(markdown, R"(| \<img src=x\>\|\[a\](b) \*c\* www\.d.e f@&#8288;g.h )");
    QVERIFY(!bytesOf(space.path("r.md")).contains("\n# i") && !markdown.contains('\x1b'));
    const std::string html = savedReport(space, "r.html", {"--month", "2026-03"});
    VERIFY_CONTAINS(html, "&lt;img src=x&gt;|[a](b)");
    QVERIFY(!toQString(html).contains(QRegularExpression(R"(<(img|script|link)|url\(|@import|href)")));
    const std::string pdf = savedReport(space, "r.pdf", {"--month", "2026-03"});
    VERIFY_CONTAINS(pdf, "<img src=x>");
    VERIFY_CONTAINS(pdf, "Not shown: 24 more budgets, with 24 over the limit.");
    VERIFY_CONTAINS(pdf, "Days in UTC"); // Its last words.
    VERIFY_CONTAINS(
        toQString(runProgram("pdfinfo", {toQString(space.path("r.pdf"))})).simplified().toStdString(),
        "Pages: 1 ");
}

void ReportTest::anEmptyPeriodSaysSo() {
    Workspace space;
    for (const char* const name : reportNames) {
        const std::string text = savedReport(space, name, {"--month", "2026-03"});
        VERIFY_CONTAINS(text, "No usage");
        QVERIFY(!text.contains("Spend per") && !text.contains("Why it changed"));
    }
    importTwoMonths(space); // Its first ten days of March have $20.
    const std::string april = savedReport(space, "r.md", {});
    VERIFY_CONTAINS(april, "| **$0.00** | **-$20.00** |");
    VERIFY_CONTAINS(april, "The book has usage for Feb 1 – Mar 31, 2026.");
}

void ReportTest::aCauseIsNamedWithItsDollars() {
    Workspace space;
    std::string lines;
    for (QDate day(2026, 2, 1); day.month() < 4; day = day.addDays(1)) {
        for (int i = 0; i < 10; ++i) {
            const std::string id = formatDate(day) + std::to_string(i);
            lines += spend("s" + id, formatDate(day), 50'000, "", "shop") +
                     spend("r" + id, formatDate(day), day < QDate(2026, 3, 17) ? 50'000 : 200'000, "", "rag");
        }
    }
    importLines(space, lines);
    // 15 days × 10 requests × 150,000 more tokens × $2 a million = $45. March's three more days add 3 × $2.
    const std::string text = savedReport(space, "r.md", {"--month", "2026-03"});
    VERIFY_CONTAINS(text, "project rag grew from 50,000 to 200,000 tokens a request on Mar 17, 2026. | "
                          "+$45.00 | | Everything else | +$6.00 |");
}

void ReportTest::aWrongFileOrPeriodIsRefused() {
    Workspace space;
    const Outcome unknown = space.run({"report", "--output", space.path("r.docx")});
    QCOMPARE(unknown.status, 2);
    VERIFY_CONTAINS(unknown.err, ".pdf, .html or .md");
    const std::string kept = space.write("r.md", "kept");
    VERIFY_CONTAINS(space.run({"report", "--month", "2026-05", "--output", kept}).err,
                    "starts on 2026-05-01");
    QCOMPARE(bytesOf(kept), "kept");
    std::filesystem::create_symlink(space.bookPath(), space.path("book.md"));
    VERIFY_CONTAINS(space.run({"report", "--output", space.path("book.md")}).err, "this is the book itself");
}

} // namespace meterbook::test
