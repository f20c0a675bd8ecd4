#include "tests/cli/team_test.h"

#include "core/base/strings.h"
#include "core/team/postgres/address.h"
#include "tests/support/billing.h"
#include "tests/support/logs.h"
#include "tests/support/registry.h"
#include "tests/support/shop_log.h"
#include "tests/support/team_rig.h"
#include "tests/support/vendor_server.h"

#include <QDirIterator>
#include <QTest>

namespace meterbook::test {
namespace {

const bool hasTeamTest = registerTest<TeamTest>();

/// A report's rows and totals.
QJsonArray reportOf(Workspace& space, std::vector<std::string> words, bool isOfTeam) {
    if (isOfTeam) {
        words.emplace_back("--team");
    }
    const QJsonValue report = space.json(std::move(words));
    return {report["rows"], report["totals"], report["unpriced_models"]};
}

} // namespace

void TeamTest::nothingIsSharedBeforeAPush() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    importLines(alice, spend("a", "2026-04-05", 1'000'000));
    QCOMPARE(alice.json({"team", "push", "--dry-run"})["shared"]["cost_usd"], "2");
    VERIFY_CONTAINS(alice.run({"usage", "--team"}).out, "no usage yet");
    QCOMPARE(alice.json({"team", "status"})["sharing"], false);

    QCOMPARE(pushLines(alice), "1/0/0/0");
    QCOMPARE(pushLines(alice), "0/0/0/0");
    COMPARE_TEXT(teamCost(team.owner), "2");
    const QJsonValue status = alice.json({"team", "status"});
    QCOMPARE(listed(QJsonArray{status}, {"member", "role", "tls", "waiting_requests"}),
             "alice/member/true/0");
    QCOMPARE(listed(status["books"], {"member", "machine"}), "alice/" + QSysInfo::machineHostName());
}

void TeamTest::aTeamsBookHasTheSameCauses() {
    TeamRig team;
    pushLines(team.member("alice"), shopWithTwoFaults());
    const std::vector<std::string> words{"explain", "--from", "2026-05-25", "--to", "2026-05-31", "--team"};
    QCOMPARE(listed(team.owner.json(words)["causes"], {"kind", "amount_usd"}), "runaway/63.6 cache/5.04");
}

void TeamTest::aRequestThatTwoMachinesSawCountsOnce() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    QCOMPARE(
        pushLines(alice, line(ClaudeTurn{.time = "2026-03-31T23:59:59Z", .output = 1, .isFinished = false})),
        "1/0/0/0");
    COMPARE_TEXT(teamCost(team.owner), "0.003015");
    QCOMPARE(
        pushLines(bob, line(ClaudeTurn{.time = "2026-04-01T00:00:05Z"}) + spend("b", "2026-04-05", 500'000)),
        "1/1/0/0");
    // Bob's counts, at Alice's earlier time.
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "bob=1 alice=0.0045");
    COMPARE_TEXT(team.owner.rows("month", "cost_usd", {"--team"}), "2026-03=0.0045 2026-04=1");

    // Without her sighting, it is his, and moves to another partition.
    alice.json({"sources", "remove", "log.jsonl", "--yes"});
    QCOMPARE(pushLines(alice), "0/1/0/0");
    COMPARE_TEXT(team.owner.rows("member", "cost_usd", {"--team"}), "bob=1.0045");
    COMPARE_TEXT(
        team.sql(
            "admin",
            "SELECT tableoid::regclass, count(*), (SELECT count(*) FROM sightings) FROM requests GROUP BY 1"),
        "requests_2026_04|2|0");
}

void TeamTest::theTeamsReportsEqualTheBooksOwn() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    importGenerated(alice, 30'000, 40, 1); // More than one batch.
    alice.json({"import", alice.write("flat.jsonl", line(ClaudeTurn{})), "--subscription"});
    pushLines(alice, line(Chat{.id = "odd", .model = "mystery-1"}) +
                         line(Chat{.id = "autumn", .time = "2025-10-26T00:30:00Z"}) +
                         line(Chat{.id = "eve", .time = "2025-10-26T22:30:00Z"}) +
                         anthropicStart("cut", 1000));
    for (const std::string zone : {"UTC", "Europe/Berlin", "Asia/Kathmandu"}) {
        for (const std::string by : {"day,model,project", "hour,provider", "session,source,feature",
                                     "month,account,org,environment"}) {
            const std::vector<std::string> words{"usage", "--all", "--by", by, "--timezone", zone};
            QVERIFY2(reportOf(alice, words, true) == reportOf(alice, words, false),
                     joined(words, " ").c_str());
        }
        // The next push adds to the sums of a zone that the server has by then.
        pushLines(alice, line(Chat{.id = zone, .time = "2026-06-20T22:10:00Z"}));
    }
    for (const std::vector<std::string>& words : std::vector<std::vector<std::string>>{
             {"usage", "--all", "--by", "hour", "--model", "o1", "--provider", "OpenAI"},
             {"stats", "--all", "--by", "model"}}) {
        QCOMPARE(reportOf(alice, words, true), reportOf(alice, words, false));
    }
    const auto dearest = [&](std::vector<std::string> words) {
        words.insert(words.begin(),
                     {"requests", "--all", "--sort", "cost_usd", "--limit", "3", "--search", "ANALYT"});
        return listed(alice.json(words)["requests"], {"event_id", "request_id", "cost_usd", "usage_json"});
    };
    QCOMPARE(dearest({"--team"}), dearest({}));
    VERIFY_CONTAINS(alice.run({"requests", "odd", "--team"}).out, "mystery-1");
    VERIFY_CONTAINS(alice.run({"usage", "--all", "--team"}).out, "mystery-1");
}

void TeamTest::whatIsLeftOutNeverArrivesOrIsTakenBack() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    // A second log has the private request too, without its project.
    importLines(alice, spend("a", "2026-04-05", 500'000, "", "shop") +
                           spend("b", "2026-04-05", 1'000'000, "", "diary"));
    alice.json({"import", alice.write("proxy.jsonl", spend("b", "2026-04-05T12:00:01Z", 1'000'000) +
                                                         spend("c", "2026-04-05", 2'000'000))});
    QCOMPARE(alice.json({"team", "share", "--exclude-project", "diary"})["left_out"]["cost_usd"], "2");
    pushLines(alice);
    COMPARE_TEXT(teamCost(team.owner), "5");
    COMPARE_TEXT(team.sql("admin", "SELECT count(*) FROM keys"), "2");

    alice.json({"team", "share", "--exclude-source", "proxy.jsonl", "--include-project", "diary"});
    alice.json({"import", alice.path("proxy.jsonl"), "--source", "renamed"});
    QCOMPARE(pushLines(alice), "1/0/0/1");
    COMPARE_TEXT(team.owner.rows("project", "cost_usd", {"--team"}), "diary=2 shop=1");

    alice.json({"team", "share", "--exclude-project", "diary"});
    QCOMPARE(pushLines(alice), "0/0/0/1");
    COMPARE_TEXT(team.sql("admin", "SELECT DISTINCT project FROM day_sums"), "shop");
    QCOMPARE(alice.run({"team", "share", "--exclude-source", "typo"}).status, 1);
}

void TeamTest::aFolderThatIsLeftOutStaysOutOfTheSourceAroundIt() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    alice.write("all/private/a.jsonl", spend("a", "2026-04-05", 1'000'000));
    alice.write("all/work/b.jsonl", spend("b", "2026-04-05", 500'000));
    alice.json({"team", "share", "--exclude-source", alice.path("all/private")});
    alice.json({"import", alice.path("all")});
    QCOMPARE(pushLines(alice), "0/0/0/0");
    VERIFY_CONTAINS(alice.run({"team", "share", "--exclude-source", alice.path("all/work")}).err,
                    "shared whole or not at all");
    alice.json({"team", "share", "--include-source", "all"});
    QCOMPARE(pushLines(alice), "2/0/0/0");
}

void TeamTest::joiningAgainKeepsWhatIsLeftOutAndTakesBackWhatIsGone() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    alice.json({"team", "share", "--exclude-project", "secret"});
    alice.json({"import", alice.write("old.jsonl", spend("o", "2026-04-05", 4'000'000))});
    pushLines(alice, spend("a", "2026-04-05", 500'000, "", "shop") +
                         spend("b", "2026-04-05", 1'000'000, "", "diary") +
                         spend("c", "2026-04-05", 2'000'000, "", "secret"));
    COMPARE_TEXT(teamCost(team.owner), "11");
    alice.json({"team", "leave"});
    alice.json({"sources", "remove", "old.jsonl", "--yes"});
    alice.json({"team", "join", team.urlOf("alice"), "--password-env", "TEAM_PASSWORD"});
    alice.json({"team", "share", "--exclude-project", "diary"});
    QCOMPARE(pushLines(alice), "0/0/0/2");
    COMPARE_TEXT(teamCost(team.owner), "1");
}

void TeamTest::aCopyOfABookIsABookOfItsOwn() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    const auto copyOfHers = [&](Workspace& copy) {
        copy.environment.insert("TEAM_PASSWORD", alice.environment.value("TEAM_PASSWORD"));
        alice.json({"backup", copy.bookPath()});
    };
    std::array<Workspace, 3> runners; // From an image that has joined, and from one that has pushed.
    copyOfHers(runners[0]);
    copyOfHers(runners[1]);
    pushLines(alice, spend("a", "2026-04-05", 500'000));
    copyOfHers(runners[2]);
    pushLines(runners[0], spend("b", "2026-04-05", 1'000'000));
    pushLines(runners[1], spend("c", "2026-04-05", 2'000'000));
    runners[2].json({"sources", "remove", "log.jsonl", "--yes"});
    QCOMPARE(pushLines(runners[2]), "0/0/0/1");
    QCOMPARE(pushLines(alice), "1/0/0/0");
    COMPARE_TEXT(teamCost(team.owner), "7");
}

void TeamTest::copiesOfABookThatLeftKeepEachOthersRequests() {
    TeamRig team;
    Workspace& image = team.member("alice");
    pushLines(image, spend("a", "2026-04-05", 500'000));
    image.json({"team", "leave"});
    for (const std::string id : {"b", "c", "d"}) {
        Workspace runner;
        runner.environment.insert("TEAM_PASSWORD", image.environment.value("TEAM_PASSWORD"));
        image.json({"backup", runner.bookPath()});
        runner.json({"team", "join", team.urlOf("alice"), "--password-env", "TEAM_PASSWORD"});
        runner.json({"import", runner.write(id + ".jsonl", spend(id, "2026-04-05", 1'000'000))});
        QCOMPARE(runner.run({"team", "push"}).out.contains("is a copy"), id != "b");
    }
    COMPARE_TEXT(teamCost(team.owner), "7"); // 1 + 3 × 2
}

void TeamTest::anExportOfOthersRequestsIsNotCountedAgain() {
    TeamRig team;
    Workspace& bob = team.member("bob");
    pushLines(team.member("alice"), spend("a", "2026-04-05", 1'000'000));
    pushLines(bob, spend("b", "2026-04-05", 500'000));
    for (const std::string name : {"team.csv", "team.jsonl"}) {
        bob.json({"export", "--team", "--output", bob.path(name)});
        QCOMPARE(bob.json({"import", bob.path(name)})["rejected_records"], 1);
    }
    pushLines(bob);
    COMPARE_TEXT(teamCost(bob), "3");
    const QString hidden =
        bob.json({"requests", "--all", "--team", "--member", "alice"})["requests"][0]["event_id"].toString();
    VERIFY_CONTAINS(bob.run({"requests", hidden.toStdString(), "--team"}).err, "this id is hidden");
}

void TeamTest::changesInTheBookFollow() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    pushLines(alice, line(ClaudeTurn{.output = 1, .isFinished = false}));
    QCOMPARE(pushLines(alice, line(ClaudeTurn{})), "0/1/0/0");
    alice.json({"sources", "set", "log.jsonl", "--subscription"});
    pushLines(alice);
    QCOMPARE(listed(QJsonArray{team.owner.totals({"--team"})}, {"cost_usd", "billed_usd"}), "0.0045/0");

    // The next request gets the id of the one that is removed.
    alice.json({"sources", "remove", "log.jsonl", "--yes"});
    alice.json({"import", alice.write("other.jsonl", spend("b", "2026-04-05", 500'000))});
    QCOMPARE(pushLines(alice), "1/0/0/1");
    COMPARE_TEXT(teamCost(team.owner), "1");
}

void TeamTest::textAndMoneyStayExact() {
    TeamRig team;
    Workspace& alice = team.member("o'neil \"a\\b\" é");
    const std::string project = "a\tb\\N\n'\"{},%s $1 日本";
    std::string log = line(Chat{.id = "tiny",
                                .model = "deepseek-v4-flash",
                                .prompt = 1,
                                .cached = 1,
                                .output = 0,
                                .members = R"("project":"zero\u0000byte",)"});
    for (int i = 0; i < 1000; ++i) {
        log += spend(std::to_string(i), "2026-04-05", 9'999'999'999, "", project);
    }
    pushLines(alice, log);
    // 1,000 × 9,999,999,999 × $2 a million passes 64 bits of picos. The cached token is $0.028 a million.
    COMPARE_TEXT(teamCost(team.owner), "19999999.998000028");
    COMPARE_TEXT(team.sql("admin", "SELECT sum(cost_usd) FROM usage_events"), "19999999.998000028000");
    QCOMPARE(team.owner.totals({"--team", "--by", "session", "--project", project, "--member",
                                "o'neil \"a\\b\" é"})["requests"],
             1000);
    QCOMPARE(team.owner.totals({"--team", "--project", "zero\uFFFDbyte"})["requests"], 1);
}

void TeamTest::offlineShowsTheLastPullWithItsAge() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    Workspace& bob = team.member("bob");
    pushLines(alice, spend("a", "2026-04-05", 1'000'000));
    QCOMPARE(alice.json({"team", "pull"})["totals"]["cost_usd"], "2");
    team.control("stop");

    alice.now = currentInstant() + std::chrono::minutes(190);
    const Outcome stale = alice.run({"usage", "--all", "--team", "--by", "member"});
    VERIFY_CONTAINS(stale.out, "$2.00");
    VERIFY_CONTAINS(stale.err, "pulled 3 hours ago");
    for (const Outcome& outcome : {alice.run({"requests", "--all", "--team"}), alice.run({"team", "pull"}),
                                   bob.run({"usage", "--team"})}) {
        QCOMPARE(outcome.status, 1);
        VERIFY_CONTAINS(outcome.err, "cannot be reached");
    }
    importLines(alice, spend("b", "2026-04-05", 1'000'000));
    QCOMPARE(alice.run({"team", "push"}).status, 1);
    QCOMPARE(listed(QJsonArray{alice.json({"team", "status"})}, {"online", "waiting_requests"}), "false/1");

    team.control("start");
    QCOMPARE(pushLines(alice), "1/0/0/0");
    COMPARE_TEXT(teamCost(bob), "4");
}

void TeamTest::aRestoredServerIsPushedToAgain() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    const QString url = QString::fromStdString(team.urlOf("admin"));
    const QString dump = QString::fromStdString(alice.path("dump"));
    pushLines(alice, spend("a", "2026-04-05", 1'000'000));
    runProgram("pg_dump", {"--schema=meterbook", "-Fc", "-f", dump, url});
    team.owner.json({"account", "add", "acme", "--signup-bonus", "--team"});
    pushLines(alice, spend("b", "2026-04-06", 1'000'000));
    COMPARE_TEXT(teamCost(team.owner), "4");

    std::ignore = team.sql("admin", "DROP SCHEMA meterbook CASCADE");
    runProgram("pg_restore", {"--exit-on-error", "-d", url, dump});
    COMPARE_TEXT(teamCost(team.owner), "2");
    VERIFY_CONTAINS(team.owner.run({"account", "show", "acme", "--team"}).err, "There is no account");
    QCOMPARE(pushLines(alice), "1/0/0/0");
    COMPARE_TEXT(teamCost(team.owner), "4");
}

void TeamTest::thePasswordGoesToTheSecretStoreAlone() {
    TeamRig team;
    const std::string password = team.member("alice").environment.value("TEAM_PASSWORD").toStdString();
    const std::string url = team.urlOf("alice");
    const std::string bare = url.substr(0, url.find("&password="));
    Workspace laptop;
    VERIFY_CONTAINS(laptop.run({"team", "join", url}).err, "passphrase");
    laptop.environment.insert("METERBOOK_PASSPHRASE", "open sesame");
    VERIFY_CONTAINS(laptop.run({"team", "join", bare}).err, "asks for a password");
    VERIFY_CONTAINS(laptop.run({"team", "join", bare + "&password=wrong"}).err,
                    "password authentication failed");
    QCOMPARE(laptop.json({"team", "status"})["joined"], false);

    laptop.input = password + "\n";
    laptop.json({"team", "join", bare});
    laptop.json({"team", "join", url});
    QCOMPARE(pushLines(laptop, spend("a", "2026-04-05", 1000)), "1/0/0/0");
    for (QDirIterator file(QString::fromStdString(laptop.path("")), QDir::Files | QDir::Hidden,
                           QDirIterator::Subdirectories);
         file.hasNext();) {
        QVERIFY(!bytesOf(file.next().toStdString()).contains(password));
    }
    const QDir keys(QString::fromStdString(laptop.path("home/.local/share/meterbook/keys")));
    QCOMPARE(keys.entryList(QDir::Files).size(), 1);
    VERIFY_CONTAINS(laptop.run({"team", "join", team.urlOf("admin")}).err, "Leave that first");

    laptop.json({"team", "leave"});
    QCOMPARE(keys.entryList(QDir::Files).size(), 0);
    QVERIFY(!std::filesystem::exists(laptop.bookPath() + ".team"));
    VERIFY_CONTAINS(laptop.run({"usage", "--team"}).err, "in no team");
    for (const char* const garbled :
         {"postgresql://me:hunter2@[x", "postgresql://me:x@hunter2@127.0.0.1/team", "hunter2"}) {
        const Outcome refused = laptop.run({"team", "join", garbled});
        QCOMPARE(refused.status, 2);
        QVERIFY(!refused.err.contains("hunter2"));
    }
}

void TeamTest::anotherMachineMustProveItsName() {
    const auto modeOf = [](const std::string& url) {
        return withDefaults(parseAddress(url).value(), {})["sslmode"];
    };
    COMPARE_TEXT(modeOf("postgresql://db.example.com/team"), "verify-full");
    COMPARE_TEXT(modeOf("host=localhost hostaddr=192.0.2.1"), "verify-full");
    COMPARE_TEXT(modeOf("postgresql://127.0.0.1.example.com/team"), "verify-full");
    COMPARE_TEXT(modeOf("postgresql://db.example.com/team?sslmode=require"), "require");
    COMPARE_TEXT(modeOf("postgresql://127.0.0.1/team"), "");

    const TeamRig team;
    Workspace laptop;
    const Outcome distrusted =
        laptop.run({"team", "join", team.urlOf("admin") + "&sslrootcert=/etc/ssl/certs/ca-certificates.crt"});
    VERIFY_CONTAINS(distrusted.err, "certificate verify failed");
}

void TeamTest::theStoreHasAFormat() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    pushLines(alice, spend("a", "2026-04-05", 1'000'000));
    QCOMPARE(team.owner.json({"team", "init", team.urlOf("admin")})["created"], false);
    std::ignore = team.sql("admin", "UPDATE store SET format = format + 1");
    COMPARE_TEXT(teamCost(alice), "2");
    std::ignore = team.sql("admin", "UPDATE store SET oldest_client = format");
    VERIFY_CONTAINS(alice.run({"team", "push"}).err, "needs a newer Meterbook");
    std::ignore = team.sql("admin", "UPDATE store SET format = 0, oldest_client = 0");
    VERIFY_CONTAINS(alice.run({"team", "push"}).err, "upgrades it with `meterbook team init`");
    std::ignore = team.sql("admin", "DROP SCHEMA meterbook CASCADE");
    VERIFY_CONTAINS(alice.run({"team", "pull"}).err, "There is no team");
}

void TeamTest::providersTotalsAreSetAgainstEveryonesRequests() {
    TeamRig team;
    const VendorServer vendor;
    Workspace whole;
    Workspace& carol = team.member("carol", true); // She syncs the same organization.
    for (Workspace* space : {&team.owner, &carol, &whole}) {
        vendor.connect(*space, "openai");
        space->json({"sync", "--from", "2026-04-01", "--to", "2026-04-09"});
    }
    const std::string log = spend("a", "2026-04-05", 100'000);
    pushLines(team.owner);
    pushLines(carol);
    pushLines(team.member("alice"), log);
    importLines(whole, log);
    QVERIFY(whole.cost() != "0.2");
    for (const std::string basis : {"combined", "requests", "provider"}) {
        const std::vector<std::string> words{"usage", "--all", "--by", "day,model", "--basis", basis};
        QCOMPARE(reportOf(team.owner, words, true), reportOf(whole, words, false));
    }
    // Carol's connection last saw a day that was not over, and names no project.
    for (const auto& [member, amount] : {std::pair("admin", "100"), {"carol", "90"}}) {
        std::ignore = team.sql(
            "admin", std::string("INSERT INTO provider_reports SELECT member, book, source, source_terms, "
                                 "true, '', '2026-05-01', 'anthropic', 1, ") +
                         R"('[["","","","","USD",)" + amount +
                         R"(,0,0,0,-1,0,0,0,0,0,0,0,0,0,0,0,0]]' FROM provider_reports WHERE member = ')" +
                         member + "' LIMIT 1");
    }
    QCOMPARE(team.owner.totals({"--team", "--provider", "anthropic"})["cost_usd"], "100");
    VERIFY_CONTAINS(team.owner.run({"team", "pull"}).err, "differ for 1 day");
    VERIFY_CONTAINS(team.owner.run({"usage", "--team"}).err, "differ for 1 day");

    const std::vector<std::string> month{"reconcile", "--provider", "openai", "--month", "2026-04", "--json"};
    std::vector<std::string> ofTeam = month;
    ofTeam.emplace_back("--team");
    QCOMPARE(team.owner.run(ofTeam).json(), whole.run(month).json());
}

void TeamTest::membersBelongToTheTeamsBookAlone() {
    Workspace space;
    QCOMPARE(space.run({"usage", "--by", "day,member"}).status, 2);
    QCOMPARE(space.run({"budget", "set", "x", "--usd", "5", "--member", "alice"}).status, 2);
    QCOMPARE(space.run({"usage", "--team", "--watch"}).status, 2);
}

} // namespace meterbook::test
