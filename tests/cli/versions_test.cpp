#include "tests/cli/versions_test.h"

#include "tests/support/archives.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/workspace.h"

namespace meterbook::test {
namespace {

const bool hasVersionsTest = registerTest<VersionsTest>();

/// Rows such as "05,shop,100", each a day of March 2026, a project and a cost. The day may be missing.
std::string sheetOf(const QString& rows) {
    std::string text = "model,date,project,cost\n";
    for (const QString& row : rows.split(' ')) {
        text.append(row.startsWith(',') ? "gpt-4.1," : "gpt-4.1,2026-03-")
            .append(row.toStdString())
            .append("\n");
    }
    return text;
}

/// Lines with no id and no time of day, of so many input tokens each.
std::string bareLines(std::initializer_list<int> sizes) {
    std::string text;
    for (const int size : sizes) {
        text +=
            QString(
                R"({"date":"2026-03-01","model":"gpt-4.1","usage":{"prompt_tokens":%1,"completion_tokens":0}})"
                "\n")
                .arg(size)
                .toStdString();
    }
    return text;
}

/// Lines with no id, such as "09:00:05=100", each a time on 1 March 2026 and its input tokens.
std::string timedLines(const QString& lines) {
    std::string text;
    for (const QString& each : lines.split(' ')) {
        text +=
            QString(
                R"({"timestamp":"2026-03-01T%1Z","model":"gpt-4.1","usage":{"prompt_tokens":%2,"completion_tokens":0}})"
                "\n")
                .arg(each.section('=', 0, 0), each.section('=', 1))
                .toStdString();
    }
    return text;
}

std::string chats(int first, int until) {
    std::string text;
    for (int i = first; i < until; ++i) {
        text += line(Chat{.id = "chatcmpl-" + std::to_string(i)});
    }
    return text;
}

} // namespace

void VersionsTest::aSecondTableIsToldByItsRows_data() {
    QTest::addColumn<QString>("name");
    QTest::addColumn<QString>("rows");
    QTest::addColumn<QString>("cost");
    QTest::addColumn<QString>("said");
    QTest::addColumn<QString>("ifReplaces"); // These two are empty where nothing is asked.
    QTest::addColumn<QString>("ifAdds");
    // The first is a.csv: 05,shop,1 10,shop,20 15,rag,300 20,shop,4000
    for (const char* const name : {"a.csv", "b.csv"}) {
        const auto row = [&](const char* what) -> QTestData& {
            return QTest::addRow("%s in %s", what, name) << name;
        };
        row("a cost") << "05,shop,1 10,shop,25 15,rag,300 20,shop,4000" << "4326"
                      << "1 row corrected, which adds $5.00" << "" << "";
        row("a deleted row") << "05,shop,1 15,rag,300 20,shop,4000" << "4301"
                             << "1 row removed, which takes $20.00 off" << "" << "";
        row("a label") << "05,shop,1 10,blog,20 15,rag,300 20,shop,4000" << "4321"
                       << "1 row added, 1 row removed, at the same cost" << "" << "";
        row("sorted") << "20,shop,4000 15,rag,300 10,shop,20 05,shop,1" << "4321" << "" << "" << "";
        row("later days") << "21,shop,5 22,shop,5" << "4331" << "" << "" << "";
        row("moved on") << "15,rag,300 20,shop,4000 25,shop,7" << "4328" << "1 row added" << "" << "";
        row("a moved date") << "05,shop,1 10,shop,20 15,rag,300 19,shop,4000" << "8321"
                            << "keeps 1 row ($4,000.00)" << "4321" << "8321";
        row("every label") << "05,x,1 10,x,20 15,y,300 20,x,4000" << "4321" << "leaves out 4 rows ($4,321.00)"
                           << "4321" << "8642";
    }
    QTest::newRow("every cost, saved over") << "a.csv" << "05,shop,2 10,shop,30 15,rag,400 20,shop,5000"
                                            << "5432" << "4 rows corrected" << "" << "";
    QTest::newRow("every cost, elsewhere") << "b.csv" << "05,shop,2 10,shop,30 15,rag,400 20,shop,5000"
                                           << "5432" << "a.csv, or add to it" << "5432" << "9753";
    QTest::newRow("another project, elsewhere")
        << "b.csv" << "06,blog,2 19,blog,30" << "4353" << "" << "" << "";
    QTest::newRow("another project, saved over")
        << "a.csv" << "06,blog,2 19,blog,30" << "4033" << "leaves out 2 rows ($320.00)" << "4033" << "4353";
    for (const char* const name : {"a_v2.csv", "Final A.csv", "Copy of a.csv", "a (1).csv"}) {
        QTest::addRow("every label and cost in %s", name)
            << name << "05,x,2 10,x,30 15,y,400 20,x,5000" << "5432" << "or add to it" << "5432" << "9753";
    }
    QTest::newRow("every spelling and cost, elsewhere")
        << "b.csv" << "05,Shop,2 10,Shop,30 15,R-A-G,400 20,Shop,5000" << "5432" << "or add to it" << "5432"
        << "9753";
    QTest::newRow("another project on the same days, elsewhere")
        << "b.csv" << "05,x,2 10,x,30 15,y,400 20,x,5000" << "9753" << "" << "" << "";
    QTest::newRow("a filter") << "b.csv" << "05,shop,1 20,shop,4000" << "4321" << "an extract" << "4001"
                              << "4321";
    QTest::newRow("a filter with a new day") << "b.csv" << "05,shop,1 10,shop,20 20,shop,4000 25,shop,7"
                                             << "4028" << "leaves out 1 row ($300.00)" << "4028" << "4328";
    QTest::newRow("the last row deleted")
        << "a.csv" << "05,shop,1 10,shop,20 15,rag,300" << "4321" << "keeps 1 row" << "321" << "4321";
    QTest::newRow("the last row deleted in a copy")
        << "a_v2.csv" << "05,shop,1 10,shop,20 15,rag,300" << "4321" << "keeps 1 row" << "321" << "4321";
    QTest::newRow("fewer days, elsewhere") << "b.csv" << "05,shop,1 10,shop,20" << "4321" << "" << "" << "";
}

void VersionsTest::aSecondTableIsToldByItsRows() {
    QFETCH(const QString, name);
    QFETCH(const QString, rows);
    QFETCH(const QString, cost);
    QFETCH(const QString, said);
    QFETCH(const QString, ifReplaces);
    QFETCH(const QString, ifAdds);
    for (const auto& [answer, answered] :
         {std::pair("--replaces", ifReplaces), std::pair("--adds", ifAdds)}) {
        Workspace space;
        space.json({"account", "add", "acme"});
        space.json({"import", space.write("a.csv", sheetOf("05,shop,1 10,shop,20 15,rag,300 20,shop,4000")),
                    "--account", "acme"});
        const std::string second = space.write(name.toStdString(), sheetOf(rows));
        const std::string warned = space.run({"import", second, "--account", "acme"}).err;
        COMPARE_TEXT(space.cost(), cost);
        VERIFY_CONTAINS(warned, said.toStdString());
        QCOMPARE(warned.contains(".csv: it"), !said.isEmpty());
        QCOMPARE(space.run({"usage", "--all"}).err.contains("Until you say which"), !answered.isEmpty());
        if (!answered.isEmpty()) {
            space.json({"sources", "answer", second, answer});
        }
        COMPARE_TEXT(balanceOf(space, "acme"), "-" + (answered.isEmpty() ? cost : answered));
        QVERIFY(space.json({"sources", "problems"})["problems"].toArray().isEmpty());
        QCOMPARE(space.run({"check"}).status, 0);
    }
}

void VersionsTest::theLaterFileWinsInAnyOrderAndItsRemovalRestoresTheEarlier() {
    std::vector<std::string> names{"1.csv", "2.csv", "3 is a late copy of 1.csv"};
    do {
        Workspace space;
        space.write("1.csv", sheetOf("05,a,1 10,a,20 15,a,300"));
        space.write("2.csv", sheetOf("05,a,1 10,a,50 15,a,300"));
        space.write("3 is a late copy of 1.csv", sheetOf("05,a,1 10,a,20 15,a,300"));
        for (const std::string& name : names) {
            space.json({"import", space.path(name)});
        }
        COMPARE_TEXT(space.cost(), "351");
        space.json({"sources", "remove", "2.csv", "--yes"});
        COMPARE_TEXT(space.cost(), "321");
    } while (std::ranges::next_permutation(names).found);
}

void VersionsTest::anAnswerHoldsForLaterVersionsOfTheSameFiles() {
    Workspace space;
    space.write("in/a.csv", sheetOf("05,,1 10,,20"));
    space.write("in/b.csv", sheetOf("05,,300 10,,4000"));
    QCOMPARE(space.json({"import", space.path("in"), "--watch"})["questions"], 1);
    space.json({"sources", "answer", space.path("in"), "--adds"});
    space.write("in/a.csv", sheetOf("05,,1 10,,30"));
    QCOMPARE(space.json({"import", space.path("in")})["questions"], 0);
    COMPARE_TEXT(space.cost(), "4331");
}

void VersionsTest::aRowWithAnIdIsCorrectedAndNoOtherTableDeletesIt() {
    Workspace space;
    const auto table = [](const std::string& rows) {
        return "request_id,model,date,input_tokens,output_tokens\n" +
               QString::fromStdString(rows)
                   .replace(":", ",gpt-4.1,2026-03-05,")
                   .replace(";", ",0\n")
                   .toStdString();
    };
    space.json({"import", space.write("a.csv", table("chatcmpl-1:100;chatcmpl-2:20;chatcmpl-3:3;"))});
    space.json({"import", space.write("b.csv", table("chatcmpl-1:500;chatcmpl-2:20;"))});
    QCOMPARE(listed(QJsonArray{space.totals()}, {"requests", "input_tokens"}), "3/523");
}

void VersionsTest::equalLinesAreOneRequestOnlyInCopies() {
    Workspace space;
    const auto tokensAfter = [&](const std::string& name, const std::string& text) {
        space.json({"import", space.write(name, text)});
        return space.totals()["input_tokens"];
    };
    QCOMPARE(tokensAfter("web1.jsonl", bareLines({7, 10, 20, 30})), 67);
    QCOMPARE(tokensAfter("web2.jsonl", bareLines({100, 200, 7, 300})), 674);
    QCOMPARE(tokensAfter("sorted.jsonl", bareLines({30, 20, 10, 7})), 674);
    QCOMPARE(tokensAfter("both.jsonl", bareLines({7, 10, 20, 30, 100, 200, 7, 300})), 674);
    QCOMPARE(tokensAfter("tail.jsonl", bareLines({20, 30, 1000, 2000, 3000})), 6674);
    QCOMPARE(tokensAfter("web1.jsonl", bareLines({10000, 7, 20000})),
             36681); // It was cut back, and written on.

    Workspace zipped;
    zipped.json({"import",
                 zipped.write("all.zip", packed(Packing::Zip, {{"web1.jsonl", bareLines({7, 10, 20})},
                                                               {"web2.jsonl", bareLines({100, 7, 200})}}))});
    QCOMPARE(zipped.totals()["input_tokens"], 344);
}

void VersionsTest::aLogKeepsWhatIsTrimmedOffAndFollowsAnEdit() {
    Workspace space;
    const auto after = [&](const std::string& text) {
        const QJsonValue questions = space.json({"import", space.write("a.jsonl", text)})["questions"];
        return QString("%1 %2").arg(space.totals()["input_tokens"].toInt()).arg(questions.toInt());
    };
    QCOMPARE(after(bareLines({1, 20, 300, 4000}) + line(Chat{.prompt = 700'000})), "704321 0");
    QCOMPARE(after(bareLines({20, 300, 4000, 50000}) + line(Chat{.prompt = 600'000})), "654321 0");
    QCOMPARE(after(bareLines({20, 900, 4000, 50000})), "654921 1");
    space.json({"sources", "answer", space.path("a.jsonl"), "--adds"});
    QCOMPARE(space.totals()["input_tokens"], 655'221);
}

void VersionsTest::anUndatedRowWidensNoSpan_data() {
    QTest::addColumn<QString>("name");
    QTest::addColumn<QString>("rows");
    QTest::addColumn<int>("cost");
    QTest::addColumn<int>("questions");
    // The first is a.csv: 05,shop,1 10,shop,20 15,shop,300 20,shop,4000 ,shop,50000
    for (const char* const name : {"a.csv", "b.csv"}) {
        const auto row = [&](const char* what) -> QTestData& {
            return QTest::addRow("%s in %s", what, name) << name;
        };
        row("later days") << "10,shop,20 15,shop,300 20,shop,4000 25,shop,7 ,shop,50000" << 54'321 + 7 << 0;
        row("a corrected undated row")
            << "10,shop,20 15,shop,300 20,shop,4000 25,shop,7 ,shop,60000" << 64'321 + 7 << 0;
        row("other days, and an equal undated row") << "25,shop,7 ,shop,50000" << 54'321 + 7 << 1;
    }
    QTest::newRow("other days, elsewhere") << "b.csv" << "25,shop,7 ,shop,60000" << 54'321 + 60'007 << 0;
    QTest::newRow("other days, saved over") << "a.csv" << "25,shop,7 ,shop,60000" << 4321 + 60'007 << 1;
}

void VersionsTest::anUndatedRowWidensNoSpan() {
    QFETCH(const QString, name);
    QFETCH(const QString, rows);
    QFETCH(const int, cost);
    QFETCH(const int, questions);
    Workspace space;
    space.json({"import",
                space.write("a.csv", sheetOf("05,shop,1 10,shop,20 15,shop,300 20,shop,4000 ,shop,50000"))});
    QCOMPARE(space.json({"import", space.write(name.toStdString(), sheetOf(rows))})["questions"], questions);
    COMPARE_TEXT(space.cost(), QString::number(cost));
    QCOMPARE(space.run({"check"}).status, 0);
}

void VersionsTest::undatedSheetsOfTheSameSubjectsAreAskedAbout() {
    for (const auto& [first, second, asks] : {std::tuple("usage.csv", "usage_v2.csv", true),
                                              {"usage_v1.csv", "usage_v2.csv", true},
                                              {"costs.csv", "from finance.csv", true},
                                              {"jan.csv", "February.csv", false},
                                              {"run1/usage.csv", "run2/usage.csv", false}}) {
        Workspace space;
        space.json({"import", space.write(first, sheetOf(",shop,1 ,rag,20"))});
        const std::string later = space.write(second, sheetOf(",shop,300 ,rag,4000"));
        QCOMPARE(space.json({"import", later})["questions"], asks ? 1 : 0);
        if (asks) {
            COMPARE_TEXT(space.cost(), "4300");
            space.json({"sources", "answer", later, "--adds"});
        }
        COMPARE_TEXT(space.cost(), "4321");
    }
}

void VersionsTest::linesAtTheSameTimesAreNoRotation_data() {
    QTest::addColumn<QString>("before");
    QTest::addColumn<QString>("after");
    QTest::addColumn<int>("tokens");
    QTest::addColumn<int>("questions");
    const char* const three = "09:00:00=1 09:00:05=20 09:00:09=300";
    QTest::newRow("all edited") << three << "09:00:00=2 09:00:05=40 09:00:09=600" << 642 << 1;
    QTest::newRow("all but one") << three << "09:00:00=2 09:00:05=20 09:00:09=600" << 622 << 1;
    QTest::newRow("edited, and written on")
        << three << "09:00:00=2 09:00:05=40 09:00:09=600 09:01:00=7000" << 7642 << 1;
    QTest::newRow("the only line") << "09:00:00=1" << "09:00:00=20" << 20 << 1;
    QTest::newRow("rotated") << three << "09:00:10=2 09:00:15=40 09:00:19=600" << 321 + 642 << 0;
    QTest::newRow("rotated within a second") << three << "09:00:09=4000" << 321 + 4000 << 0;
}

void VersionsTest::linesAtTheSameTimesAreNoRotation() {
    QFETCH(const QString, before);
    QFETCH(const QString, after);
    QFETCH(const int, tokens);
    QFETCH(const int, questions);
    Workspace space;
    space.json({"import", space.write("a.jsonl", timedLines(before))});
    QCOMPARE(space.json({"import", space.write("a.jsonl", timedLines(after))})["questions"], questions);
    QCOMPARE(space.totals()["input_tokens"], tokens);
}

void VersionsTest::aLogThatIsRotatedTwiceLosesNothing() {
    for (const auto& [older, newer] : {std::pair<std::string, std::string>("app.log.2.gz", "app.log.1"),
                                       {"old/app-2026-04-01.log.gz", "old/app.log-20260402"},
                                       {"archive/2026/04/app.log.1.gz", "app.log.bak"},
                                       {"../archive/app.log.2.gz", "2026-04-02-app.log"}}) {
        Workspace space;
        const std::string log = space.write("logs/app.log", chats(0, 3));
        space.json({"import", log, "--watch"});
        space.write("logs/" + older, packed(Packing::Gzip, {{"", chats(0, 5)}}));
        space.write("logs/" + newer, chats(5, 7));
        space.write("logs/app-2.log", chats(90, 99));
        space.write("logs/app.log", chats(7, 12));
        QCOMPARE(space.totals()["requests"], 12);
        space.append("logs/" + newer, chats(12, 13)); // Its writer had not reopened the log yet.
        QCOMPARE(space.totals()["requests"], 13);
    }
}

void VersionsTest::eachRequestKnowsItsFileAndLine() {
    Workspace space;
    const std::string log = space.write("app.jsonl", chats(0, 3));
    space.json({"import", log});
    QCOMPARE(selected(space, "SELECT file || ':' || line FROM usage_events WHERE request_id = 'chatcmpl-2'")
                 .toStdString(),
             log + ":3");
    VERIFY_CONTAINS(space.run({"requests", "chatcmpl-2"}).out, log);
}

void VersionsTest::aRateBelongsToItsMonth() {
    Workspace space;
    const std::string table =
        space.write("a.csv", "Date;Model;Price;Billing Currency\n15.01.2026;gpt-4.1;100,00;EUR\n");
    space.json({"import", table, "--rate", "EUR=1.80", "--watch"});
    space.json({"import", table, "--rate", "EUR=1.08"}); // No month is new, so this mends the typing error.
    space.append("a.csv", "15.02.2026;gpt-4.1;100,00;EUR\n15.03.2026;gpt-4.1;100,00;EUR\n");
    QCOMPARE(space.totals()["doubtful_requests"], 2);
    space.json({"import", table, "--rate", "EUR=1.15"});
    space.json({"import", table, "--rate", "2026-02:EUR=1.10"});
    COMPARE_TEXT(space.rows("month", "cost_usd"), "2026-01=108 2026-02=110 2026-03=115");
    QCOMPARE(space.totals()["doubtful_requests"], 0);
}

void VersionsTest::aDamagedArchiveGivesNothing() {
    std::string text;
    for (int i = 0; i < 300; ++i) {
        text += line(Chat{.id = Key::of(std::to_string(i)).toHex()});
    }
    for (const Packing packing : {Packing::Gzip, Packing::Zip, Packing::TarGzip}) {
        std::string bytes = packed(packing, {{"a.jsonl", text}});
        bytes[3000] ^= 4;
        Workspace space;
        VERIFY_CONTAINS(space.run({"import", space.write("log.packed", bytes)}).err, "damaged");
        QCOMPARE(space.totals()["requests"], 0);
    }
}

void VersionsTest::aLongLabelIsRefused() {
    Workspace space;
    const Outcome outcome = space.run(
        {"import",
         space.write("a.jsonl", line(Chat{.members = R"("project":")" + std::string(1025, 'x') + R"(",)"}) +
                                    chats(5, 6))});
    VERIFY_CONTAINS(outcome.err, "a.jsonl:1: its project is longer than 1,024 bytes");
    QCOMPARE(space.totals()["requests"], 1);
}

void VersionsTest::aCopyOfAnEarlierVersionMayUndoItsCorrection() {
    Workspace space;
    space.json({"import", space.write("v1.csv", sheetOf("05,a,1 10,a,20 15,a,300"))});
    space.json({"import", space.write("v2.csv", sheetOf("05,a,1 10,a,50 15,a,300"))});
    const std::string third = space.write("v3.csv", sheetOf("05,a,1 10,a,20 15,a,300"));
    QCOMPARE(space.json({"import", third})["questions"], 1);
    COMPARE_TEXT(space.cost(), "351");
    space.json({"sources", "answer", third, "--replaces"});
    COMPARE_TEXT(space.cost(), "321");
}

void VersionsTest::aCorrectionKeepsItsTablesAccount() {
    for (const char* const name : {"a.csv", "b.csv"}) {
        Workspace space;
        space.json({"account", "add", "acme"});
        space.json({"import", space.write("a.csv", sheetOf("05,a,1 10,a,20 15,a,300")), "--account", "acme"});
        space.json({"import", space.write(name, sheetOf("05,a,1 10,a,50 15,a,300"))});
        COMPARE_TEXT(space.rows("account", "cost_usd"), "acme=351");
    }
}

void VersionsTest::noInvoiceIsIssuedWhileAQuestionIsOpen() {
    Workspace space;
    space.json({"account", "add", "acme"});
    space.write("in/a.csv", sheetOf("05,,1 10,,20"));
    space.write("in/b.csv", sheetOf("05,,300 10,,4000"));
    space.json({"import", space.path("in"), "--account", "acme"});
    const std::vector<std::string> issue{"invoice", "--account", "acme", "--month", "2026-03", "--issue"};
    const Outcome refused = space.run(issue);
    QCOMPARE(refused.status, 1);
    VERIFY_CONTAINS(refused.err, "b.csv");
    space.json({"sources", "answer", space.path("in"), "--adds"});
    QCOMPARE(space.json(issue)["total_usd"], "4321");
}

void VersionsTest::tablesThatWereLabelledApartAddUp() {
    Workspace space;
    space.json({"import", space.write("a.csv", sheetOf("05,,1 10,,20")), "--project", "shop"});
    QCOMPARE(space.json({"import", space.write("b.csv", sheetOf("05,,300 10,,4000")), "--project",
                         "blog"})["questions"],
             0);
    COMPARE_TEXT(space.rows("project", "cost_usd"), "blog=4300 shop=21");
}

void VersionsTest::aCellThatBrokeInACorrectionDeletesNothing() {
    Workspace space;
    space.json({"import", space.write("a.csv", sheetOf("05,a,1 10,a,20 15,a,300 20,a,4000"))});
    const Outcome broken =
        space.run({"import", space.write("a.csv", sheetOf("05,a,1 10,a,#REF! 15,a,300 20,a,4000"))});
    VERIFY_CONTAINS(broken.err, "a.csv:3");
    COMPARE_TEXT(space.cost(), "4321");
}

void VersionsTest::aTableWithNewLabelsAndCostsIsKnownByItsCountsOrItsTimes() {
    const std::string header = "time,model,input_tokens,output_tokens,cost\n";
    const std::string first = "2026-03-05 09:00:07,gpt-4,100,1,1\n2026-03-06 10:30:41,gpt-4,200,2,20\n";
    for (const char* const later : {"2026-03-05 09:00,gpt-4o,100,1,300\n2026-03-06 10:30,gpt-4o,200,2,4000\n",
                                    "2026-03-05 09:00:07,o3,7,7,300\n2026-03-06 10:30:41,o3,8,8,4000\n"}) {
        Workspace space;
        space.json({"import", space.write("usage.csv", header + first)});
        QCOMPARE(space.json({"import", space.write("from finance.csv", header + later)})["questions"], 1);
        COMPARE_TEXT(space.cost(), "4300");
    }
}

void VersionsTest::copiesOfALineThatDifferCountOnceAndAreDoubtful() {
    // A million tokens in cost $2, and as many out $8.
    const std::string original = line(Chat{.prompt = 1'000'000, .output = 1'000'000});
    for (const auto& [edited, cost] : {std::pair(line(Chat{.prompt = 1'000'000, .output = 500'000}), "6"),
                                       {line(Chat{.prompt = 500'000, .output = 1'000'000}), "9"}}) {
        for (const auto& sources : {std::vector<std::string>{"a/app.jsonl", "a/copy.jsonl"}, {"a"}}) {
            Workspace space;
            const auto totalsAfter = [&](const std::string& name, const std::string& text) {
                space.write(name, text);
                for (const std::string& source : sources) {
                    space.json({"import", space.path(source)});
                }
                return listed(QJsonArray{space.totals()}, {"requests", "doubtful_requests", "cost_usd"});
            };
            space.write("a/app.jsonl", original);
            QCOMPARE(totalsAfter("a/copy.jsonl", edited), "1/1/10");
            QCOMPARE(totalsAfter("a/app.jsonl", edited), QString("1/0/") + cost);
            QCOMPARE(space.run({"check"}).status, 0);
        }
    }
}

void VersionsTest::aRelaysCallsInOneSecondAreNoDispute() {
    Workspace space;
    const std::string log = line(Chat{.prompt = 1000}) + line(Chat{.prompt = 20'000});
    space.json({"import", space.write("app.jsonl", log), space.write("copy.jsonl", log)});
    QCOMPARE(listed(QJsonArray{space.totals()}, {"requests", "doubtful_requests", "input_tokens"}),
             "2/0/21000");
}

void VersionsTest::aCopyWithItsCountsClearedIsNoDispute() {
    Workspace space;
    space.json({"import", space.write("s1.jsonl", line(ClaudeTurn{})),
                space.write("s2.jsonl", line(ClaudeTurn{.input = 0, .output = 0}))});
    QCOMPARE(listed(QJsonArray{space.totals()}, {"requests", "doubtful_requests", "input_tokens"}),
             "1/0/1000");
}

void VersionsTest::aLaterLineGivesTheLabelsThatTheFirstLacks() {
    Workspace space;
    importLines(space, line(Chat{.members = R"("project":"shop",)"}) +
                           line(Chat{.time = "2026-04-05T12:00:01Z",
                                     .members = R"("project":"x","feature":"search",)"}));
    COMPARE_TEXT(space.rows("project,feature", "requests"), "shop/search=1");
}

void VersionsTest::aTableThatHasGainedItsDatesIsAskedAbout() {
    for (const auto& [before, name, asks] : {std::tuple(",a,1 ,b,20", "a.csv", 1),
                                             {",a,1 ,b,20", "a_v2.csv", 1},
                                             {",a,1 ,b,20", "b.csv", 0},
                                             {"01,a,1 01,b,20", "a.csv", 0}}) {
        Workspace space;
        space.json({"import", space.write("a.csv", sheetOf(before))});
        const std::string later = space.write(name, sheetOf("09,a,1 09,b,20"));
        QCOMPARE(space.json({"import", later})["questions"], asks);
        if (asks == 1) {
            COMPARE_TEXT(space.rows("day", "cost_usd"), "2026-03-09=21");
            space.json({"sources", "answer", later, "--adds"});
        }
        COMPARE_TEXT(space.cost(), "42");
    }
}

void VersionsTest::anUndatedMonthReplacesNoOtherUnasked() {
    Workspace space;
    space.json({"import", space.write("jan.csv", sheetOf(",a,1 ,b,20 ,c,300"))});
    const std::string later = space.write("feb.csv", sheetOf(",a,1 ,b,4000 ,c,300"));
    QCOMPARE(space.json({"import", later})["questions"], 1);
    space.json({"sources", "answer", later, "--adds"});
    COMPARE_TEXT(space.cost(), "4622");
}

} // namespace meterbook::test
