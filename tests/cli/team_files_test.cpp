#include "tests/cli/team_files_test.h"

#include "tests/support/billing.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

#include <QRegularExpression>

namespace meterbook::test {
namespace {

const bool hasTeamFilesTest = registerTest<TeamFilesTest>();

/// One row for each of these costs, on days of March from the 10th on. A negative one is unreadable.
std::string pushSheet(Workspace& space, const std::string& name, std::initializer_list<int> costs,
                      int savedAfter = 0, std::vector<std::string> options = {}) {
    std::string text = "date,model,cost\n";
    for (int day = 10; const int cost : costs) {
        text += "2026-03-" + std::to_string(day++) + ",gpt-4.1," +
                (cost < 0 ? "#REF!" : std::to_string(cost)) + "\n";
    }
    const std::string path = space.write(name, text);
    std::filesystem::last_write_time(path,
                                     std::filesystem::last_write_time(path) + std::chrono::hours(savedAfter));
    options.insert(options.begin(), {"import", path});
    space.json(options);
    return space.run({"team", "push"}).err;
}

/// Rows such as "05,shop,100", each a day of March 2026, a project and a cost. The day may be missing.
void importProjectSheet(Workspace& space, const QString& name, const QString& rows, int millisLater,
                        const QString& feature) {
    std::string text = "model,date,project,cost\n";
    for (const QString& row : rows.split(' ')) {
        text.append(row.startsWith(',') ? "gpt-4.1," : "gpt-4.1,2026-03-")
            .append(row.toStdString())
            .append("\n");
    }
    const std::string path = space.write(name.toStdString(), text);
    std::filesystem::last_write_time(path, std::chrono::file_clock::from_sys(at(firstWriteTime)) +
                                               std::chrono::milliseconds(millisLater));
    space.json(feature.isEmpty()
                   ? std::vector<std::string>{"import", path}
                   : std::vector<std::string>{"import", path, "--feature", feature.toStdString()});
}

/// What a report asks, without the files' folders or owners.
QStringList questionsIn(const Outcome& report) {
    static const QRegularExpression folder(R"(\S*/)");
    return toQString(report.err).remove(folder).split('\n').filter("Until you say");
}

void loadStore(TeamRig& team, const char* dump) {
    const std::string url = team.urlOf("admin");
    runProgram("psql", {toQString(url), "--no-psqlrc", "--set=ON_ERROR_STOP=1", "-c",
                        "DROP SCHEMA meterbook CASCADE", "-f", sourcePath(dump)});
    team.owner.json({"team", "init", url});
}

} // namespace

void TeamFilesTest::aCorrectionReachesTheTeam() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    pushSheet(alice, "may.csv", {1, 20, 300});
    pushSheet(alice, "may_v2.csv", {1, 50, 300});
    COMPARE_TEXT(teamCost(team.owner), "351");
    alice.json({"sources", "remove", "may_v2.csv", "--yes"});
    alice.json({"team", "push"});
    COMPARE_TEXT(teamCost(team.owner), "321");
}

void TeamFilesTest::oneMembersTableCorrectsAnothers() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    pushSheet(alice, "may.csv", {1, 20, 300});
    const std::string note =
        "bob/may_v2.csv: it replaces alice/may.csv: 1 row corrected, which adds $30.00 to the cost.\n";
    COMPARE_TEXT(pushSheet(bob, "may_v2.csv", {1, 50, 300}, 5), note.c_str());
    COMPARE_TEXT(teamCost(team.owner), "351");
    COMPARE_TEXT(team.owner.run({"usage", "--all", "--team"}).err, "");
    COMPARE_TEXT(team.sql("admin", "SELECT member_before FROM overrides WHERE member_after IS NULL"),
                 "alice");
    COMPARE_TEXT(alice.run({"team", "push"}).err, note.c_str());
    COMPARE_TEXT(alice.run({"team", "push"}).err, "");
    pushSheet(team.member("carol"), "old.csv", {1, 20, 300}, 1);
    COMPARE_TEXT(teamCost(team.owner), "351");
    COMPARE_TEXT(team.owner.run({"usage", "--all", "--team"}).err, "");
    COMPARE_TEXT(alice.cost(), "321");
    COMPARE_TEXT(team.sql("bob", "SELECT name FROM file_outlines"), "may_v2.csv");

    bob.json({"team", "share", "--exclude-source", "may_v2.csv"});
    bob.json({"team", "push"});
    COMPARE_TEXT(teamCost(team.owner), "321");
}

void TeamFilesTest::aWithdrawnCorrectionGivesBackWhatItTook() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    pushSheet(alice, "may.csv", {1, 20, 300});
    pushSheet(team.member("carol"), "copy.csv", {1, 20, 300});
    pushSheet(bob, "may_v2.csv", {1, 50, 300}, 5);
    COMPARE_TEXT(teamCost(team.owner), "351");
    bob.json({"sources", "remove", "may_v2.csv", "--yes"});
    bob.json({"team", "push"});
    COMPARE_TEXT(teamCost(team.owner), "321");
    COMPARE_TEXT(team.sql("admin", "SELECT count(*) FROM unsettled_keys"), "0");
}

void TeamFilesTest::aCorrectionTakesNoRowThatAnotherTableHas() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    pushSheet(alice, "may.csv", {1, 20, 300});
    pushSheet(team.member("carol"), "other.csv", {4000, 20, 50000});
    team.owner.json({"team", "answer", "--all", "--adds"});
    pushSheet(team.member("bob"), "may_v2.csv", {1, 50, 300}, 5);
    team.owner.json(
        {"team", "answer", "--all", "--adds"}); // Bob's has the days and the model of Carol's too.
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "carol=54020 alice=301 bob=50");
}

void TeamFilesTest::twoMembersCanHaveAnEqualRow() {
    TeamRig team;
    for (const std::string name : {"alice", "bob"}) {
        Workspace& space = team.member(name);
        std::string text = "timestamp,model,cost\n2026-03-10 12:00:00,gpt-4.1,20\n";
        for (const char hour : name == "alice" ? std::string("1234") : std::string("5678")) {
            text.append("2026-03-10 0")
                .append(1, hour)
                .append(":00:00,gpt-4.1,")
                .append(1, hour)
                .append("\n");
        }
        space.json({"import", space.write("calls.csv", text)});
        COMPARE_TEXT(space.run({"team", "push"}).err, "");
    }
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "bob=46 alice=30");
}

void TeamFilesTest::tablesThatMayBeVersionsCountOnceUntilSomeoneSays() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    pushSheet(alice, "a.csv", {1, 20, 300});
    VERIFY_CONTAINS(pushSheet(bob, "b.csv", {4000, 20, 50000}, 5), "bob/b.csv: it may correct alice/a.csv");
    COMPARE_TEXT(teamCost(team.owner), "54020");
    const std::string toOthers = team.member("carol").run({"usage", "--all", "--team"}).err;
    VERIFY_CONTAINS(toOthers, "bob/…: it may correct alice/…");
    VERIFY_CONTAINS(team.owner.run({"invoice", "--month", "2026-03", "--issue", "--team"}).err,
                    "must be answered");

    VERIFY_CONTAINS(bob.run({"team", "answer", "bob/b.csv", "--replaces"}).err, "only alice or finance");
    VERIFY_CONTAINS(team.member("carol").run({"team", "answer", "bob", "--adds"}).err,
                    "only alice or finance");
    bob.json({"team", "answer", "bob/b.csv", "--adds"});
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "bob=54020 alice=321");
    COMPARE_TEXT(pushSheet(bob, "b.csv", {4000, 20, 60000}, 6), "");
    COMPARE_TEXT(teamCost(team.owner), "64341");

    alice.json({"team", "answer", "bob/b.csv", "--replaces"});
    QCOMPARE(team.owner.json({"invoice", "--month", "2026-03", "--issue", "--team"})["total_usd"], "64020");
}

void TeamFilesTest::aFalseCorrectionLastsUntilTheOwnersNextPush() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    pushSheet(alice, "a.csv", {1, 20, 300});
    pushSheet(bob, "b.csv", {1, 20, 300, 4000}, 5);
    alice.json({"team", "push"});
    const std::string digests = team.sql("alice", "SELECT array_agg(digest) FROM outline_keys");
    COMPARE_TEXT(
        team.sql("bob",
                 "SELECT save_pair(2, '{\"older\": 1, \"newer\": 2, \"kinship\": 0, \"first_written\": 0, "
                 "\"last_written\": 0, \"corrected\": 0, \"added\": 0, \"removed\": 0, \"digests\": \"" +
                     team.sql("admin", "SELECT digests FROM outline_pairs") + "\"}', '" + digests +
                     "', '{7, 7, 7}')"),
        "");
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "bob=4321");
    bob.json({"sources", "remove", "b.csv", "--yes"});
    alice.json({"team", "push"});
    COMPARE_TEXT(team.sql("admin", "SELECT count(*) FROM yielding_rows"), "0");
    bob.json({"team", "push"});
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "alice=321");
}

void TeamFilesTest::aStoreOfFormatThreeKeepsItsCounts() {
    TeamRig team;
    loadStore(team, "tests/books/team-3.sql");
    VERIFY_CONTAINS(team.owner.run({"usage", "--team"}).err, "carol/other.csv: it may correct alice/may.csv");
    team.owner.json({"team", "answer", "--all", "--adds"});
    COMPARE_TEXT(teamCost(team.owner), "987352");
    pushSheet(team.member("dave"), "copy.csv", {1, 50, 300});
    team.owner.json({"team", "answer", "--all", "--adds"});
    COMPARE_TEXT(teamCost(team.owner), "987352");
}

void TeamFilesTest::aStoreOfFormatFourAsksAboutWhatItHadAddedUp() {
    TeamRig team;
    loadStore(team, "tests/books/team-4.sql");
    VERIFY_CONTAINS(team.owner.run({"usage", "--team"}).err,
                    "bob/finance_final.csv: it may correct alice/may.csv");
    COMPARE_TEXT(teamCost(team.owner), "5432"); // Bob's 2 + 30 + 400 + 5000
    team.owner.json({"team", "answer", "--all", "--adds"});
    COMPARE_TEXT(teamCost(team.owner), "5753"); // And Alice's 1 + 20 + 300
}

void TeamFilesTest::aRowIsOneRequestAcrossAChainOfCopies() {
    TeamRig team;
    for (const auto& [name, first, last] : {std::tuple("alice", 1, 4), {"carol", 4, 8}, {"bob", 1, 6}}) {
        std::string log;
        for (int i = first; i <= last; ++i) {
            log +=
                QString(
                    R"({"timestamp":"2026-03-0%1T12:00:00Z","model":"gpt-4.1","usage":{"prompt_tokens":%2,"completion_tokens":0}})"
                    "\n")
                    .arg(i)
                    .arg(i * 500'000)
                    .toStdString();
        }
        pushLines(team.member(name), log);
    }
    COMPARE_TEXT(teamCost(team.owner), "36");
}

void TeamFilesTest::aRowThatIsUnreadableOrLeftOutDeletesNothing() {
    TeamRig team;
    pushSheet(team.member("alice"), "may.csv", {1, 2, 400, 8, 16});
    Workspace& bob = team.member("bob");
    VERIFY_CONTAINS(pushSheet(bob, "copy.csv", {1, 2, -1, 8, 16}, 5), "or be an extract");
    COMPARE_TEXT(teamCost(team.owner), "427");

    Workspace& carol = team.member("carol");
    carol.json({"team", "share", "--exclude-source", carol.write("first draft.csv", "")});
    pushSheet(carol, "first draft.csv", {1, 2, 700, 8, 16}, 9);
    pushSheet(carol, "final.csv", {1, 2, 700, 8, 16}, 9);
    COMPARE_TEXT(teamCost(team.owner), "427");
    COMPARE_TEXT(team.sql("carol", "SELECT name FROM file_outlines"), "");
}

void TeamFilesTest::aLateCopyOfACorrectedTableIsAskedAbout() {
    TeamRig team;
    Workspace& bob = team.member("bob");
    Workspace& carol = team.member("carol");
    pushSheet(team.member("alice"), "may.csv", {1, 80, 4});
    pushSheet(bob, "fixed.csv", {1, 8, 4}, 5);
    VERIFY_CONTAINS(pushSheet(carol, "copy.csv", {1, 80, 4}, 9), "may be an old copy");
    COMPARE_TEXT(teamCost(team.owner), "13");
    VERIFY_CONTAINS(carol.run({"team", "answer", "carol", "--replaces"}).err, "only bob or finance");
    bob.json({"team", "answer", "carol/copy.csv", "--replaces"});
    COMPARE_TEXT(teamCost(team.owner), "85");
}

void TeamFilesTest::likeNamesAreComparedAndAnAnswerIsForItsOwnFiles() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    pushSheet(alice, "may.csv", {1, 2, 4, 8});
    VERIFY_CONTAINS(pushSheet(bob, "may_v2.csv", {10, 20, 40, 80, 160}, 5), "may correct alice/may.csv");
    alice.json({"team", "answer", "bob", "--replaces"});
    COMPARE_TEXT(teamCost(team.owner), "310");
    for (const auto& [space, name, costs] : {std::tuple(&alice, "june/may.csv", "3\n2026-06-02,o3,5\n"),
                                             {&bob, "june/may_v2.csv", "7\n2026-06-02,o3,9\n"}}) {
        space->json({"import", space->write(name, std::string("date,model,cost\n2026-06-01,o3,") + costs)});
        space->json({"team", "push"});
    }
    QCOMPARE(team.owner.json({"team", "status"})["questions"].toArray().size(), 1);
}

void TeamFilesTest::anImportsLabelsTellTablesApartOrPassToTheCorrection() {
    TeamRig team;
    team.owner.json({"account", "add", "acme", "--team"});
    pushSheet(team.member("bob"), "fixed.csv", {1, 2, 4, 8}, 5);
    pushSheet(team.member("alice"), "may.csv", {1, 2, 4, 80}, 0, {"--account", "acme", "--project", "shop"});
    COMPARE_TEXT(team.owner.rows("account", "cost_usd", {"--team"}), "acme=15");
    VERIFY_CONTAINS(pushSheet(team.member("carol"), "blog.csv", {1, 2, 16, 32}, 9, {"--project", "blog"}),
                    "may correct alice/may.csv");
}

void TeamFilesTest::aQuestionInAMembersOwnBookReachesFinance() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    pushSheet(alice, "a.csv", {100, 200, 300});
    pushSheet(alice, "b.csv", {1, 2, 3}, 5);
    const std::vector<std::string> issue{"invoice", "--month", "2026-03", "--issue", "--team"};
    const Outcome refused = team.owner.run(issue);
    QCOMPARE(refused.status, 1);
    VERIFY_CONTAINS(refused.err, "$600.00 of the team's cost depends on 1 question that alice must answer");
    VERIFY_CONTAINS(alice.run({"team", "answer", "alice", "--as-counted"}).err, "finance");
    team.owner.json({"team", "answer", "alice", "--as-counted"});
    alice.json({"team", "push"});
    QCOMPARE(team.owner.json(issue)["total_usd"], "6");
    alice.json({"sources", "answer", alice.path("b.csv"), "--adds"});
    alice.json({"team", "push"});
    COMPARE_TEXT(teamCost(team.owner), "606");
    COMPARE_TEXT(team.sql("admin", "SELECT count(*) FROM book_questions"), "0");
}

void TeamFilesTest::sumsAndDoubtsReachTheTeam() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    alice.json({"import", alice.write("sums.csv", "date,model,requests,input_tokens,output_tokens,hologram_"
                                                  "tokens\n2026-03-05,gpt-4.1,3000,3000000,0,9\n")});
    alice.json({"team", "push"});
    QCOMPARE(listed(QJsonArray{team.owner.totals({"--team"})}, {"requests", "doubtful_requests", "cost_usd"}),
             "3000/3000/6");
    VERIFY_CONTAINS(
        team.owner.json({"requests", "--all", "--team"})["requests"][0]["doubt"].toString().toStdString(),
        "hologram_tokens");
    QCOMPARE(team.owner.json({"stats", "--all", "--team"})["totals"]["prompt_tokens"]["count"], 0);
}

void TeamFilesTest::aTeamJudgesTwoTablesAsOneBookDoes_data() {
    QTest::addColumn<QString>("name");
    QTest::addColumn<QString>("rows");
    QTest::addColumn<int>("millisLater");
    QTest::addColumn<QString>("feature"); // If it has one, the first has another.
    QTest::addColumn<int>("cost");
    QTest::addColumn<bool>("asks");
    // The first is may.csv: 05,shop,1 10,shop,20 15,rag,300 20,shop,4000
    constexpr int first = 1 + 20 + 300 + 4000;
    const auto row = [](const char* what, const char* rows, int cost, bool asks,
                        const char* name = "final.csv", int millisLater = 5000, const char* feature = "") {
        QTest::newRow(what) << name << rows << millisLater << feature << cost << asks;
    };
    const char* const oneCost = "05,shop,1 10,shop,25 15,rag,300 20,shop,4000";
    const char* const everyCost = "05,shop,2 10,shop,30 15,rag,400 20,shop,5000";
    row("most rows", oneCost, first - 20 + 25, false);
    row("half of the rows", "05,shop,1 10,shop,50 15,rag,600 20,shop,4000", 1 + 50 + 600 + 4000, true);
    row("an extract", "05,shop,1 20,shop,4000", first, true);
    row("a rejected row", "05,shop,1 10,shop,#REF! 15,rag,300 20,shop,4000", first, true);
    row("a filter", "05,shop,1 10,shop,20 20,shop,4000", first - 300, true);
    row("a lost last day", "05,shop,1 10,shop,20 15,rag,300", first, true, "may_v2.csv");
    row("a moved row", "05,shop,1 10,shop,20 15,rag,300 19,shop,4000", first + 4000, true);
    row("saved together", oneCost, first - 20 + 25, true, "final.csv", 500);
    row("other figures", everyCost, 2 + 30 + 400 + 5000, true);
    row("other figures, same name", everyCost, 2 + 30 + 400 + 5000, true, "may.csv");
    row("other figures, saved earlier", everyCost, first, true, "final.csv", -5000);
    row("other figures for some days", "15,rag,400 20,shop,5000 25,shop,7", 1 + 20 + 400 + 5000 + 7, true);
    row("other figures, and an undated row", "05,shop,2 10,shop,30 15,rag,400 20,shop,5000 ,shop,60000",
        2 + 30 + 400 + 5000 + 60000, true);
    row("later days, and an undated row", "10,shop,20 15,rag,300 20,shop,4000 ,shop,5", first + 5, false);
    row("other labels", "05,x,1 10,x,20 15,y,300 20,x,4000", first, true);
    row("other labels and figures", "05,x,2 10,x,30 15,y,400 20,x,5000", 5432, true, "Final May.csv");
    row("other spellings and figures", "05,Shop,2 10,Shop,30 15,RAG,400 20,Shop,5000", 5432, true);
    row("another project", "06,blog,2 19,blog,30", first + 2 + 30, false);
    row("other days", "21,shop,5 22,shop,6", first + 5 + 6, false);
    row("labelled apart", everyCost, first + 2 + 30 + 400 + 5000, false, "final.csv", 5000, "chat");
    row("labelled apart, with equal rows", oneCost, first - 20 + 25, true, "final.csv", 5000, "chat");
}

void TeamFilesTest::aTeamJudgesTwoTablesAsOneBookDoes() {
    QFETCH(const QString, name);
    QFETCH(const QString, rows);
    QFETCH(const int, millisLater);
    QFETCH(const QString, feature);
    QFETCH(const int, cost);
    QFETCH(const bool, asks);
    TeamRig team;
    Workspace book;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    for (Workspace* const space : {&book, &alice}) {
        importProjectSheet(*space, "may.csv", "05,shop,1 10,shop,20 15,rag,300 20,shop,4000", 0,
                           feature.isEmpty() ? "" : "search");
    }
    for (Workspace* const space : {&book, &bob}) {
        importProjectSheet(*space, "bob/" + name, rows, millisLater, feature);
    }
    alice.json({"team", "push"});
    bob.json({"team", "push"});
    COMPARE_TEXT(book.cost(), QString::number(cost));
    COMPARE_TEXT(teamCost(team.owner), QString::number(cost));
    const QStringList questions = questionsIn(book.run({"usage", "--all"}));
    QCOMPARE(questions.size(), asks ? 1 : 0);
    const Outcome report = team.owner.run({"usage", "--all", "--team"});
    QCOMPARE(questionsIn(report), questions);
    if (!asks) {
        return;
    }
    for (const char* const answer : {"--adds", "--replaces"}) {
        book.json({"sources", "answer", book.path(""), answer});
        team.owner.json({"team", "answer", report.err.contains("alice/may.csv:") ? "alice" : "bob", answer});
        QCOMPARE(team.owner.rows("project", "cost_usd", {"--team"}), book.rows("project", "cost_usd"));
    }
}

void TeamFilesTest::aTeamAsksAboutUndatedSheetsOfTheSameSubjects() {
    for (const auto& [first, second, asks] : {std::tuple("usage_v1.csv", "usage_v2.csv", true),
                                              {"costs.csv", "from finance.csv", true},
                                              {"jan.csv", "February.csv", false}}) {
        TeamRig team;
        Workspace& alice = team.member("alice");
        Workspace& bob = team.member("bob");
        importProjectSheet(alice, first, ",shop,1 ,rag,20", 0, "");
        importProjectSheet(bob, second, ",shop,300 ,rag,4000", 5000, "");
        alice.json({"team", "push"});
        bob.json({"team", "push"});
        COMPARE_TEXT(teamCost(team.owner), asks ? "4300" : "4321");
        QCOMPARE(questionsIn(team.owner.run({"usage", "--all", "--team"})).size(), asks ? 1 : 0);
    }
}

void TeamFilesTest::aTeamDoubtsCopiesOfALineThatDiffer() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    // Each of the higher two costs $2.
    const auto chat = [](const char* id, long long prompt) {
        return line(Chat{.id = id, .prompt = prompt, .output = 0});
    };
    alice.write("logs/app.jsonl", chat("chatcmpl-1", 1'000'000) + chat("chatcmpl-2", 1'000'000));
    alice.write("logs/copy.jsonl", chat("chatcmpl-1", 500'000));
    alice.json({"import", alice.path("logs")});
    importLines(bob, chat("chatcmpl-2", 500'000));
    alice.json({"team", "push"});
    bob.json({"team", "push"});
    QCOMPARE(listed(QJsonArray{team.owner.totals({"--team"})}, {"requests", "doubtful_requests", "cost_usd"}),
             "2/2/4");
}

} // namespace meterbook::test
