#include "tests/cli/tags_test.h"

#include "core/base/strings.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

namespace meterbook::test {
namespace {

const bool hasTagsTest = registerTest<TagsTest>();

/// It costs $1.
std::string dollarWith(const std::string& id, const std::string& members) {
    return line(Chat{
        .id = id, .time = "2026-03-05T12:00:00Z", .prompt = 500'000, .output = 0, .members = members + ","});
}

/// North has $2 and south $1, and one dollar has no customer.
std::string shopLog() {
    return dollarWith("a",
                      R"("metadata":{"customer":"north","ticket":"T-0","question":"Where is my tent?"})") +
           dollarWith("b", R"("metadata":{"customer":"north","ticket":"T-1"})") +
           dollarWith("c", R"("metadata":{"customer":"south","ticket":"T-0"})") +
           dollarWith("d", R"("project":"shop")");
}

bool bookHolds(Workspace& space, const char* text) {
    const std::string log = space.bookPath() + "-wal";
    return bytesOf(space.bookPath()).contains(text) ||
           (std::filesystem::exists(log) && bytesOf(log).contains(text));
}

} // namespace

void TagsTest::usualKeysAreKeptInAnySpelling_data() {
    QTest::addColumn<QString>("name");
    QTest::addColumn<QString>("text");
    QTest::addColumn<QString>("tags");
    const auto row = [](const char* title, const char* name, const std::string& text, const char* tags) {
        QTest::newRow(title) << name << toQString(text) << tags;
    };
    row("the top level", "a.jsonl",
        dollarWith("a", R"("userId":42,"Customer-ID":" north ","git_branch":"main")"),
        R"({"branch":"main","customer":"north","user":"42"})");
    row("names", "a.jsonl",
        dollarWith("a", R"("user":"Ludwig van Beethoven","customer":"The North Face Co.")"),
        R"({"customer":"The North Face Co.","user":"Ludwig van Beethoven"})");
    row("a wrapper and its request", "a.jsonl",
        R"({"meta":{"app_version":"2.1"},"tags":["team:search"],"request":{"user":"u1"},"response":)" +
            std::string(trimmed(dollarWith("a", R"("x":1)"))) + "}\n",
        R"({"release":"2.1","team":"search","user":"u1"})");
    row("an id before a name", "a.jsonl",
        dollarWith("a", R"("customer_name":"Acme","customer_id":"c1","user":{"id":7})"),
        R"({"customer":"c1","user":"7"})");
    row("an id before a bare name", "a.jsonl",
        dollarWith("a", R"("user":"Tent","user_id":7,"customer_name":"N","customer":"c1")"),
        R"({"customer":"c1","user":"7"})");
    row("beside an answer", "a.jsonl",
        dollarWith("a", R"("customer":"Acme Corp","user":"ada","answer":"It is here")"),
        R"({"customer":"Acme Corp","user":"ada"})");
    row("small words beside an answer", "a.jsonl",
        dollarWith("a", R"("customer":"Bank of America","answer":"It is here")"),
        R"({"customer":"Bank of America"})");
    row("beside a question", "a.jsonl",
        dollarWith("a", R"("customer":"Yahoo!","user":"Ada Byron","question":"?","answer":"!")"),
        R"({"customer":"Yahoo!","user":"Ada Byron"})");
    row("two lines of one request", "a.jsonl",
        dollarWith("a", R"("customer":"north")") + dollarWith("a", R"("release":"2","user_id":1)"),
        R"({"customer":"north","release":"2","user":"1"})");
    row("LiteLLM", "a.jsonl",
        R"({"request_id":"1","call_type":"completion","spend":1,"startTime":"2026-03-05T12:00:00Z","model":"gpt-4.1","prompt_tokens":5,"completion_tokens":5,"user":"","team_id":"4f2a","end_user":"north","request_tags":"[\"release:7\"]","metadata":{"user_api_key_team_alias":"search"}})",
        R"({"customer":"north","release":"7","team":"search"})");
    row("a table", "a.csv",
        "date,model,Customer,User Name,input_tokens,output_tokens\n2026-03-05,gpt-4.1,north,Ada,5,5\n",
        R"({"customer":"north","user":"Ada"})");
    row("a span", "a.json",
        R"({"resourceSpans":[{"resource":{"attributes":[{"key":"service.version","value":{"stringValue":"7"}}]},"scopeSpans":[{"spans":[{"traceId":"1","spanId":"2","name":"chat","startTimeUnixNano":"1772712000000000000","attributes":[{"key":"gen_ai.request.model","value":{"stringValue":"gpt-4.1"}},{"key":"gen_ai.usage.input_tokens","value":{"intValue":"5"}},{"key":"gen_ai.usage.output_tokens","value":{"intValue":"5"}},{"key":"enduser.id","value":{"stringValue":"u1"}},{"key":"ai.telemetry.metadata.customerId","value":{"stringValue":"north"}}]}]}]}]})",
        R"({"customer":"north","release":"7","user":"u1"})");
}

void TagsTest::usualKeysAreKeptInAnySpelling() {
    QFETCH(const QString, name);
    QFETCH(const QString, text);
    QFETCH(const QString, tags);
    Workspace space;
    space.json({"import", space.write(name.toStdString(), text.toStdString())});
    QCOMPARE(selected(space, "SELECT tags FROM usage_events"), tags);
}

void TagsTest::whatPeopleSaidIsNeverKept() {
    Workspace space;
    std::string log;
    for (const char* const members :
         {R"("user":"Where is my tent?")", R"("user":"Tent","assistant":"Which one?")",
          R"("metadata":{"user":"Find my tent"})", R"("user":"Refund order 88213")",
          R"("customer":"Summarize the contract with John Smith")",
          R"("customer":"Please refund order 88213")",
          R"("customer":"I would like to know where my tent has gone")", R"("user":"帐篷在哪里？")",
          R"("user":"我想知道我的帐篷在哪里")", R"("system":"x","user":"Summarize Project Falcon")",
          R"("user":"chest pain","output":"See a doctor")", R"("customer":"card declined","agent":"Sorry")",
          R"("metadata":{"ada@example.com":1,"sk-proj-abcdef123456":1})"}) {
        log += dollarWith(std::to_string(log.size()), members);
    }
    VERIFY_CONTAINS(space.run({"import", space.write("log.jsonl", log)}).err, "read as what a person said");
    space.json({"import", space.write("chat.csv", "date,model,User,Response,input_tokens,output_tokens\n"
                                                  "2026-03-05,gpt-4.1,Fire John Smith,ok,500000,0\n")});
    COMPARE_TEXT(space.rows("tag:user,tag:customer", "cost_usd"), "/=14");
    QVERIFY(!bookHolds(space, "example") && !bookHolds(space, "abcdef"));

    space.json({"tags", "keep", "user"});
    QCOMPARE(space.totals({"--tag", "user=Fire John Smith"})["cost_usd"], "1");
}

void TagsTest::aPromptThatLooksLikeANameIsToldByItsFile() {
    const auto logOf = [](std::initializer_list<std::string> users) {
        std::string log;
        for (const std::string& user : users) {
            log += dollarWith(user, R"("user":)" + jsonString(user));
        }
        return log;
    };
    Workspace space;
    space.write("logs/chat.jsonl", logOf({"Project Falcon", "Where is my tent?", "Is it far?", "Why not?"}));
    space.write("logs/one.jsonl", logOf({"Explain Kubernetes"}));
    space.write("logs/people.jsonl", logOf({"Ada Byron", "Who is this?", "Will Smith"}));
    space.json({"import", space.path("logs")});
    space.append("logs/chat.jsonl", logOf({"diabetes"}));
    space.json({"import", space.path("logs")});
    COMPARE_TEXT(space.rows("tag:user", "cost_usd"), "=7 Ada Byron=1 Will Smith=1");
}

void TagsTest::keepingOrDroppingATagMovesNoMoney() {
    Workspace space;
    const std::string header = "date,model,input_tokens,output_tokens\n";
    space.json({"import", space.write("a.csv", header + "2026-03-05,gpt-4.1,500000,0\n"), "--tag", "team=a"});
    space.json(
        {"import", space.write("b.csv", header + "2026-03-05,gpt-4.1,1000000,0\n"), "--tag", "team=b"});
    importLines(space, shopLog());
    space.json({"account", "add", "acme", "--postpaid"});
    space.json({"account", "rules", "add", "acme", "--tag", "customer=north"});
    VERIFY_CONTAINS(space.run({"account", "rules", "add", "acme", "--tag", "ticket=T-0"}).err,
                    "Keep it first");
    space.json({"tags", "drop", "team"});
    space.json({"tags", "keep", "ticket"});
    COMPARE_TEXT(space.rows("account", "cost_usd"), "=7");
    VERIFY_CONTAINS(space.run({"usage", "--by", "tag:custmer"}).err, "There are tag:customer, tag:ticket");

    space.json({"budget", "set", "one", "--usd", "9", "--tag", "ticket=T-0"});
    QCOMPARE(space.json({"budget", "list", "--at", "2026-03-31"})["budgets"][0]["spent"], "2");
    VERIFY_CONTAINS(space.run({"tags", "drop", "ticket"}).err, "A budget");
}

void TagsTest::anotherKeyIsOfferedAndThenReadAgain() {
    Workspace space;
    VERIFY_CONTAINS(space.run({"import", space.write("log.jsonl", shopLog())}).out,
                    "also have question, ticket.");
    COMPARE_TEXT(space.rows("tag:ticket", "cost_usd"), "=4");
    space.json(
        {"import",
         space.write("rows.csv",
                     "date,model,Ticket,input_tokens,output_tokens\n2026-03-06,gpt-4.1,T-1,1000000,0\n")});
    space.append("log.jsonl", dollarWith("not imported yet", R"("ticket":"T-9")"));

    space.json({"tags", "keep", "Ticket"});
    COMPARE_TEXT(space.rows("tag:ticket", "cost_usd"), "T-1=3 T-0=2 =1");
    QCOMPARE(listed(space.json({"tags"})["tags"], {"key"}),
             "user customer team release branch question ticket");
    QVERIFY(!bookHolds(space, "my tent"));
    QCOMPARE(space.run({"check"}).status, 0);
}

void TagsTest::aDroppedTagLeavesTheBook() {
    Workspace space;
    importLines(space, shopLog());
    space.json({"tags", "keep", "question"});
    QVERIFY(bookHolds(space, "my tent"));
    space.json({"tags", "drop", "question"});
    importLines(space, dollarWith("e", R"("question":"And my tent pegs?")"));
    QVERIFY(!bookHolds(space, "my tent"));
    COMPARE_TEXT(space.rows("tag:customer", "cost_usd"), "=2 north=2 south=1");
}

void TagsTest::tagsFilterSearchAndGroup() {
    Workspace space;
    space.json({"import", space.write("log.jsonl", shopLog()), "--keep-tag", "ticket", "--tag", "team=web"});
    QCOMPARE(space.totals({"--tag", "customer=north", "--tag", "ticket=T-1"})["cost_usd"], "1");
    QCOMPARE(space.totals({"--tag", "customer=north", "--tag", "customerId=south"})["cost_usd"], "3");
    QCOMPARE(space.totals({"--tag", "customer="})["cost_usd"], "1");
    COMPARE_TEXT(space.rows("day,tag:team", "cost_usd"), "2026-03-05/web=4");
    const auto ids = [&](std::vector<std::string> options) {
        options.insert(options.begin(), {"requests", "--all", "--reverse"});
        return listed(space.json(options)["requests"], {"request_id"});
    };
    QCOMPARE(ids({"--tag", "customer=north", "--tag", "team=web"}), "a b");
    QCOMPARE(ids({"--tag", "customer="}), "d");
    QCOMPARE(ids({"--search", "SOUTH"}), "c");
    QCOMPARE(space.json({"requests", "c"})["requests"][0]["tags"]["ticket"], "T-0");
    QCOMPARE(space.run({"usage", "--tag", "north"}).status, 2);
}

void TagsTest::rulesAndInvoicesGoByTags() {
    Workspace space;
    importLines(space, shopLog());
    QCOMPARE(listed(space.json({"invoice", "--month", "2026-03", "--by", "tag:customer"})["lines"],
                    {"label", "amount_usd"}),
             "north/2 south/1 /1");
    space.json({"account", "add", "acme", "--postpaid", "--markup", "2"});
    space.json({"account", "add", "house", "--postpaid"});
    space.json({"account", "rules", "add", "house", "--project", "shop", "--past"});
    QCOMPARE(space.json(
                 {"account", "rules", "add", "acme", "--tag", "customer=north", "--past"})["moved_requests"],
             2);
    importLines(space, dollarWith("e", R"("project":"shop","customer":"north")"));
    COMPARE_TEXT(space.rows("account", "billed_usd"), "acme=6 =1 house=1");
    VERIFY_CONTAINS(space.run({"tags", "drop", "customer"}).err, "An account rule");

    space.json({"invoice", "--account", "acme", "--month", "2026-03", "--by", "tag:customer", "--issue"});
    const QJsonValue issued = space.json({"invoice", "--account", "acme", "--month", "2026-03"});
    QCOMPARE(issued["by"], "tag:customer");
    QCOMPARE(listed(issued["lines"], {"label", "amount_usd"}), "north/6");
    QCOMPARE(space.json({"invoice", "--account", "acme", "--month", "2026-04"})["total_usd"], "0");
}

void TagsTest::anExportBringsItsTagsAlong() {
    Workspace space;
    space.json({"import", space.write("log.jsonl", shopLog()), "--keep-tag", "ticket"});
    for (const std::string name : {"out.csv", "out.jsonl"}) {
        space.json({"export", "requests", "--all", "--output", space.path(name)});
        Workspace other;
        other.json({"import", space.path(name)});
        COMPARE_TEXT(other.rows("tag:ticket", "cost_usd"), "T-0=2 =1 T-1=1");
    }
}

void TagsTest::theMeterTakesHeadersAndEvents() {
    MeterRig rig;
    rig.start();
    QCOMPARE(rig.chat(rig.firstKey, chatCall, "X-Meterbook-Tag-Plan-Name: gold\r\n")->status(), 200);
    QCOMPARE(
        rig.ask(
               "/api/v1/usage/ingest", rig.firstKey,
               R"({"provider":"openai","model":"gpt-4.1","requestId":"1","inputTokens":500000,"tags":{"planName":"gold"},"metadata":{"customer":"north","question":"Where is my tent?"}})")
            ->status(),
        200);
    COMPARE_TEXT(rig.space.rows("tag:plan_name,tag:customer", "cost_usd"), "gold/north=1 gold/=0.0028");
    QVERIFY(!bookHolds(rig.space, "my tent"));
    QCOMPARE(rig.ask("/api/v1/usage", rig.firstKey)->json()["data"][0]["tags"]["plan_name"], "gold");
    importLines(rig.space, dollarWith("a", R"("account":"default","branch":"secret-plan")"));
    QVERIFY(!rig.ask("/api/v1/usage", rig.firstKey)->body().contains("secret-plan"));

    rig.space.json({"tags", "drop", "user"});
    QCOMPARE(rig.chat(rig.firstKey, chatCall, "X-Meterbook-Tag-User: ada@example.com\r\n")->status(), 200);
    QVERIFY(!bookHolds(rig.space, "ada@example.com"));

    QByteArray many;
    for (int i = 0; i < 17; ++i) {
        many += "X-Meterbook-Tag-k" + QByteArray::number(i) + ": v\r\n";
    }
    QCOMPARE(rig.chat(rig.firstKey, chatCall, many)->status(), 400);
}

void TagsTest::aTagReachesTheTeamOnlyWhileItIsShared() {
    TeamRig team;
    Workspace& alice = team.member("alice");
    pushLines(alice, shopLog() + dollarWith("e", R"("user":"ada")"));
    const auto onServer = [&] {
        return team.sql("admin", "SELECT string_agg(DISTINCT tags::text, ' ') FROM meterbook.usage_events");
    };
    COMPARE_TEXT(trimmed(onServer()), "{}");

    alice.json({"tags", "share", "customer"});
    pushLines(alice);
    COMPARE_TEXT(trimmed(onServer()), R"({"customer": "north"} {"customer": "south"} {})");
    COMPARE_TEXT(team.owner.rows("tag:customer", "cost_usd", {"--team"}), "=2 north=2 south=1");
    QCOMPARE(team.owner.json(
                 {"requests", "--all", "--team", "--search", "south"})["requests"][0]["tags"]["customer"],
             "south");
    team.owner.json({"account", "add", "acme", "--postpaid", "--team"});
    team.owner.json({"account", "rules", "add", "acme", "--tag", "customer=north", "--past", "--team"});
    pushLines(alice, dollarWith("f", R"("customer":"north")"));
    QCOMPARE(team.owner.totals({"--team", "--account", "acme", "--tag", "customer=north"})["cost_usd"], "3");

    alice.json({"tags", "unshare", "customer"});
    pushLines(alice);
    COMPARE_TEXT(trimmed(onServer()), "{}");
}

void TagsTest::noSumsGoByTags() {
    Workspace plain;
    Workspace tagged;
    std::array<std::string, 2> logs;
    for (int i = 0; i < 500; ++i) {
        logs[0] += dollarWith(std::to_string(i), R"("x":1)");
        logs[1] += dollarWith(std::to_string(i), R"("user":"u)" + std::to_string(i) + "\"");
    }
    importLines(plain, logs[0]);
    importLines(tagged, logs[1]);
    const std::string sizes =
        "SELECT (SELECT count(*) FROM rollups) || '/' || (SELECT count(*) FROM label_sets)";
    QCOMPARE(selected(tagged, sizes), selected(plain, sizes));
    QCOMPARE(tagged.json({"usage", "--all", "--by", "tag:user"})["rows"].toArray().size(), 500);
}

} // namespace meterbook::test
