#include "tests/cli/meter_keys_test.h"

#include "core/base/strings.h"
#include "core/sqlite/database.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/paths.h"
#include "tests/support/registry.h"
#include "tests/support/team_rig.h"

namespace meterbook::test {
namespace {

const bool hasMeterKeysTest = registerTest<MeterKeysTest>();

std::string keyWith(MeterRig& rig, const std::string& account, std::vector<std::string> options = {}) {
    options.insert(options.begin(), {"account", "key", account});
    return rig.space.json(options)["key"].toString().toStdString();
}

std::string daysAgo(int days) {
    return formatInstant(currentInstant() - std::chrono::days(days));
}

/// $2 on gpt-4.1, unless the members say otherwise.
std::unique_ptr<HttpCall> reportEvent(const MeterRig& rig, const std::string& key, const std::string& id,
                                      const std::string& members = {}, const std::string& model = "gpt-4.1") {
    return rig.ask("/api/v1/usage/ingest", key,
                   QByteArray::fromStdString(R"({"provider":"openai","inputTokens":1000000,"model":")" +
                                             model + R"(","requestId":")" + id + "\"" + members + "}"));
}

QString refusalOf(const std::unique_ptr<HttpCall>& call) {
    return QString::number(call->status()) + " " + call->json()["error"]["code"].toString();
}

} // namespace

void MeterKeysTest::onlyAKeyThatMayReportDoesSo() {
    MeterRig rig;
    rig.start();
    QCOMPARE(reportEvent(rig, rig.firstKey, "first")->status(), 200);
    rig.addAccount("acme", {}, "5");
    const std::string key = keyWith(rig, "acme", {"--name", "shop"});
    QCOMPARE(refusalOf(reportEvent(rig, key, "a")), "403 cannot_report");
    QCOMPARE(rig.chat(key)->status(), 200);
    QCOMPARE(rig.space.json({"account", "limit", "acme", "shop", "--can-report"})["can_report"], true);
    QCOMPARE(reportEvent(rig, key, "a", R"(,"timestamp":")" + daysAgo(89) + "\"")->status(), 200);
    for (const auto& [members, cause] :
         {std::pair<std::string, const char*>(R"(,"estimatedCostUsd":4000000)", "over $10,000"),
          {R"(,"outputTokens":500000000)", "100 million"},
          {R"(,"timestamp":")" + daysAgo(91) + "\"", "over 90 days ago"}}) {
        VERIFY_CONTAINS(reportEvent(rig, key, "b", members)->body().toStdString(), cause);
    }
    COMPARE_TEXT(rig.space.rows("account", "cost_usd"), "acme=2.0028 default=2");
}

void MeterKeysTest::anUpgradeLetsTheKeysThatHaveReportedGoOn() {
    MeterRig rig;
    Database(rig.space.write("book.sqlite", ""))
        .runScript(bytesOf(sourcePath("tests/books/format-7-meter.sql").toStdString()).c_str());
    for (const auto& [account, canReport] :
         {std::pair("default", true), {"reporter", true}, {"caller", false}}) {
        QCOMPARE(rig.space.json({"account", "keys", account})["keys"][0]["can_report"], canReport);
    }
    // A follower has the top-up as entry 1 and the debit as entry 2, and goes on from there.
    const std::string key = keyWith(rig, "reporter");
    rig.space.json({"ledger", "refund", "reporter", "5", "--topup", "1"});
    rig.start();
    const QJsonValue all = rig.ask("/api/v1/ledger", key)->json()["data"];
    QCOMPARE(listed(QJsonArray{all[0], all[1]}, {"id"}), "1 2");
    QCOMPARE(listed(rig.ask("/api/v1/ledger?page=2", key)->json()["data"], {"kind", "topup_id"}), "refund/1");
    QCOMPARE(listed(rig.ask("/api/v1/ledger?page=3", key)->json()["data"], {"kind"}), "refund");
}

void MeterKeysTest::theOperatorsLogWinsInAnyOrder_data() {
    QTest::addColumn<QString>("members");
    QTest::addColumn<QString>("billed");
    QTest::newRow("another's") << R"("account":"other",)" << "other=4";
    QTest::newRow("another's by a rule") << R"("project":"shop",)" << "other=4";
    QTest::newRow("the sender's") << R"("account":"sender",)" << "sender=4";
    QTest::newRow("nobody's") << "" << "sender=4";
}

void MeterKeysTest::theOperatorsLogWinsInAnyOrder() {
    QFETCH(const QString, members);
    QFETCH(const QString, billed);
    for (const bool isLogFirst : {false, true}) {
        MeterRig rig;
        const std::string key = rig.addAccount("sender", {"--postpaid", "--markup", "2"});
        rig.addAccount("other", {"--postpaid", "--markup", "2"});
        rig.space.json({"account", "rules", "add", "other", "--project", "shop"});
        rig.start();
        const std::string log =
            line(Chat{.id = "a", .prompt = 1'000'000, .output = 0, .members = members.toStdString()});
        if (isLogFirst) {
            importLines(rig.space, log);
        }
        QCOMPARE(reportEvent(rig, key, "a", R"(,"estimatedCostUsd":0,"outputTokens":9,"cachedTokens":5)",
                             "gpt-4.1-nano")
                     ->status(),
                 200);
        if (!isLogFirst) {
            importLines(rig.space, log);
        }
        QCOMPARE(listed(rig.space.json({"requests", "--all"})["requests"],
                        {"occurred_at", "model", "output_tokens", "cost_usd"}),
                 "2026-04-05T12:00:00Z/gpt-4.1/0/2");
        COMPARE_TEXT(rig.space.rows("account", "billed_usd"), billed);
        QCOMPARE(rig.space.run({"check"}).status, 0);
    }
}

void MeterKeysTest::anEventTakesNoRequestFromTheAccountThatHasIt() {
    MeterRig rig;
    const std::string key = rig.addAccount("sender", {"--postpaid"});
    rig.addAccount("other", {"--postpaid"});
    rig.space.json({"account", "rules", "add", "other", "--project", "shop"});
    importLines(rig.space, spend("a", "2026-03-05", 500'000, "", "shop"));
    rig.space.json({"account", "rules", "remove", "--project", "shop"});
    rig.start();
    QCOMPARE(reportEvent(rig, key, "a")->status(), 200);
    COMPARE_TEXT(rig.space.rows("account", "billed_usd"), "other=1");

    importLines(rig.space, spend("b", "2026-03-05", 1'000'000, "", "blog"));
    QCOMPARE(reportEvent(rig, key, "b")->status(), 200);
    QCOMPARE(
        rig.space.json({"account", "rules", "add", "other", "--project", "blog", "--past"})["moved_requests"],
        1);
    COMPARE_TEXT(rig.space.rows("account", "billed_usd"), "other=3");
}

void MeterKeysTest::oneSendersClaimFreesNoOther() {
    MeterRig rig;
    const std::string liar = rig.addAccount("liar", {"--postpaid"});
    const std::string honest = rig.addAccount("honest", {"--postpaid"});
    rig.start();
    QCOMPARE(reportEvent(rig, liar, "a", R"(,"estimatedCostUsd":0)")->status(), 200);
    QCOMPARE(reportEvent(rig, honest, "a")->status(), 200);
    importLines(rig.space, spend("a", "2026-03-05", 1'000'000));
    COMPARE_TEXT(balanceOf(rig.space, "honest"), "-2");
    COMPARE_TEXT(balanceOf(rig.space, "liar"), "-2");
    QCOMPARE(rig.space.run({"check"}).status, 0);
}

void MeterKeysTest::anEventTakesNothingFromWhatAnotherIsBilledBeyondTheLogs_data() {
    QTest::addColumn<bool>("isTeam");
    QTest::newRow("a book") << false;
    QTest::newRow("a team") << true;
}

void MeterKeysTest::anEventTakesNothingFromWhatAnotherIsBilledBeyondTheLogs() {
    QFETCH(const bool, isTeam);
    MeterRig rig;
    const std::string sender = rig.addAccount("sender", {"--postpaid"});
    const std::string owner = rig.addAccount("owner", {"--postpaid"});
    std::optional<TeamRig> team;
    if (isTeam) {
        team.emplace().join(rig.space, "operator", true);
        rig.space.json({"account", "add", "sender", "--postpaid", "--team"});
        rig.space.json({"account", "add", "owner", "--postpaid", "--team"});
    }
    const auto inBook = [&](std::vector<std::string> arguments) {
        if (isTeam) {
            rig.space.json({"team", "push"});
            arguments.emplace_back("--team");
        }
        return arguments;
    };
    rig.space.json(inBook({"account", "rules", "add", "owner", "--project", "Shop"}));
    rig.space.json(
        {"import",
         rig.space.write("costs.csv", "usage_date_utc,model,workspace,usage_type,token_type,cost_usd\n"
                                      "2026-03-05,Claude Sonnet 4.5,Shop,message,input_no_cache,10\n"
                                      "2026-03-05,Claude Sonnet 4.5,Lab,message,input_no_cache,4\n")});
    rig.start({"--oldest-event", "36500"});
    const auto report = [&](const std::string& key, const char* id) {
        const QString event = R"({"provider":"anthropic","model":"claude-sonnet-4-5","requestId":"%1",)"
                              R"("timestamp":"2026-03-05T12:00:00Z","estimatedCostUsd":3})";
        return rig.ask("/api/v1/usage/ingest", key, event.arg(id).toUtf8())->status();
    };
    const auto figure = [&](const char* name) { return rig.space.rows("account", name, inBook({})); };

    // The first $3 come out of the $4 that nobody pays for.
    QCOMPARE(report(sender, "1"), 200);
    COMPARE_TEXT(figure("cost_usd"), "owner=10 sender=3 =1");
    // The next leave the day's cost at $14, and the owner's bill at $10.
    QCOMPARE(report(sender, "2"), 200);
    COMPARE_TEXT(figure("cost_usd"), "owner=8 sender=6");
    COMPARE_TEXT(figure("billed_usd"), "owner=10 sender=6");
    // The owner's own $3 are part of its $10.
    QCOMPARE(report(owner, "3"), 200);
    COMPARE_TEXT(figure("billed_usd"), "owner=10 sender=6");
    QCOMPARE(rig.space.json(inBook({"invoice", "--account", "owner", "--month", "2026-03"}))["total_usd"],
             "10");
}

void MeterKeysTest::aCallComesOutOfWhatNobodyIsBilledFor() {
    MeterRig rig;
    const std::string key = rig.addAccount("caller", {"--postpaid"});
    rig.addAccount("owner", {"--postpaid"});
    rig.space.json({"account", "rules", "add", "owner", "--project", "p1"});
    rig.start();
    QCOMPARE(rig.chat(key)->status(), 200);
    const std::int64_t start = utcDayNumber(currentInstant()) * 86'400;
    const auto importCosts = [&](const std::string& name, const std::string& rows) {
        const QString day = QString("%1,%2,usd,\"gpt-4.1, input\"").arg(start).arg(start + 86'400);
        rig.space.json(
            {"import",
             rig.space.write(name, "start_time,end_time,amount_currency,line_item,project_id,amount_value\n" +
                                       toQString(rows).arg(day).toStdString())});
    };
    importCosts("costs.csv", "%1,p1,1\n%1,p2,0.0028\n");
    COMPARE_TEXT(rig.space.rows("account", "billed_usd"), "owner=1 caller=0.0028");
}

void MeterKeysTest::aKeysSessionLabelTakesNothingFromAnothersTotal() {
    const std::string result =
        R"({"type":"result","subtype":"success","session_id":"s","uuid":"u","usage":{"input_tokens":1000000,"output_tokens":0},"modelUsage":{"gpt-4.1":{"inputTokens":1000000,"outputTokens":0}}})";
    for (const bool isAssigned : {true, false}) {
        MeterRig rig;
        const std::string key = rig.addAccount("sender", {"--postpaid"});
        rig.addAccount("other", {"--postpaid"});
        rig.space.json(
            {"import", isAssigned ? "--account" : "--project", "other", rig.space.write("run.json", result)});
        rig.start();
        QCOMPARE(reportEvent(rig, key, "a", R"(,"session":"s","estimatedCostUsd":0)")->status(), 200);
        COMPARE_TEXT(rig.space.cost(), "2");
        if (isAssigned) {
            QCOMPARE(rig.chat(key, chatCall, "X-Meterbook-Session: s\r\n")->status(), 200);
            COMPARE_TEXT(rig.space.rows("account", "billed_usd"), "other=2 sender=0.0028");
        }
    }
}

void MeterKeysTest::anEventLeavesWhatTheProviderChargedForOthers() {
    for (const std::string members :
         {R"(,"estimatedCostUsd":0)", R"(,"estimatedCostUsd":1000,"inputTokens":0)"}) {
        MeterRig rig;
        const std::string key = rig.addAccount("sender", {"--postpaid"});
        importLines(rig.space, sonnet("msg_1", "2026-03-05"));
        rig.start({"--oldest-event", "36500"});
        QCOMPARE(
            rig.ask(
                   "/api/v1/usage/ingest", key,
                   QByteArray::fromStdString(
                       R"({"provider":"anthropic","model":"claude-sonnet-4-5","requestId":"1","timestamp":"2026-03-05T12:00:00Z")" +
                       members + "}"))
                ->status(),
            200);
        rig.space.json(
            {"import", rig.space.write("costs.csv", anthropicCosts("2026-03-05", "0.15", "0.30"))});
        QCOMPARE(rig.space.totals({"--source", "log.jsonl"})["cost_usd"], "0.15");
    }
}

void MeterKeysTest::aFollowerDropsAnEventThatALogHasTaken() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {"--postpaid"});
    rig.addAccount("other", {"--postpaid"});
    rig.start();
    QCOMPARE(reportEvent(rig, key, "a")->status() + reportEvent(rig, key, "b")->status(), 400);
    Workspace desk;
    desk.environment.insert("KEY", toQString(key));
    desk.json({"connect", "meterbook", "--url", rig.url, "--key-env", "KEY"});
    desk.json({"sync"});
    importLines(rig.space,
                spend("a", "2026-03-05", 500'000, "other") + spend("b", "2026-03-05", 500'000, "acme"));
    desk.json({"sync"});
    COMPARE_TEXT(desk.cost(), "1");
    COMPARE_TEXT(balanceOf(desk, "acme"), "-1");

    // One that was billed nothing leaves no entry when it goes.
    desk.now = currentInstant();
    QCOMPARE(reportEvent(rig, key, "c", R"(,"estimatedCostUsd":0)")->status(), 200);
    desk.json({"sync"});
    importLines(rig.space, spend("c", "2026-03-05", 500'000, "other"));
    desk.json({"sync", "--from", "2026-01-01"});
    QCOMPARE(desk.totals()["requests"], 1);
}

void MeterKeysTest::anHonestEventCountsOnceAndKeepsItsStatedCost() {
    MeterRig rig;
    rig.start({"--oldest-event", "36500"});
    QCOMPARE(
        reportEvent(rig, rig.firstKey, "a", R"(,"estimatedCostUsd":1,"timestamp":"2026-03-05T12:00:00Z")")
            ->status(),
        200);
    QCOMPARE(reportEvent(rig, rig.firstKey, "c", R"(,"session":"s")")->status(), 200);
    rig.space.json(
        {"import",
         rig.space.write(
             "run.json",
             R"({"type":"result","subtype":"success","session_id":"s","uuid":"u","usage":{"input_tokens":1000000,"output_tokens":0},"modelUsage":{"gpt-4.1":{"inputTokens":1000000,"outputTokens":0}}})")});
    COMPARE_TEXT(rig.space.cost(), "3"); // The session's $2 once, and the stated $1.

    // The provider charges half of its list price of $2 for each of two requests.
    importLines(rig.space, spend("b", "2026-03-05", 1'000'000));
    rig.space.now = currentInstant();
    rig.space.write("openai/usage.csv", "start_time,end_time,model,num_model_requests,input_tokens,output_"
                                        "tokens\n1772668800,1772755200,gpt-4.1,2,2000000,0\n");
    rig.space.write("openai/cost.csv", "start_time,end_time,amount_value,amount_currency,line_"
                                       "item\n1772668800,1772755200,2,usd,\"gpt-4.1, input\"\n");
    rig.space.json({"import", rig.space.path("openai")});
    QCOMPARE(listed(rig.space.json({"requests", "--all"})["requests"], {"cost_usd"}), "2 1 1");
}

void MeterKeysTest::oneAccountsTroubleKeepsBackNoOtherInvoice() {
    Workspace space;
    for (const char* name : {"asked", "sound", "unpriced"}) {
        space.json({"account", "add", name, "--postpaid"});
    }
    importLines(space, spend("a", "2026-03-05", 1'000'000, "sound") +
                           line(Chat{.id = "b",
                                     .model = "unheard-of",
                                     .time = "2026-03-05T12:00:00Z",
                                     .members = R"("account":"unpriced",)"}));
    space.json({"import", "--account", "asked",
                space.write("a.csv", "date,model,cost\n2026-03-05,o3,1\n2026-03-06,o3,20\n"),
                space.write("b.csv", "date,model,cost\n2026-03-05,o3,3\n2026-03-06,o3,40\n")});
    const Outcome issued = space.run({"invoice", "--all", "--issue", "--month", "2026-03", "--json"});
    QCOMPARE(issued.status, 1);
    QCOMPARE(listed(issued.json()["invoices"], {"account", "total_usd"}), "sound/2");
    QCOMPARE(listed(issued.json()["not_issued"], {"account"}), "asked unpriced");
    QCOMPARE(listed(space.json({"invoice", "list"})["invoices"], {"account", "status"}),
             "asked/draft sound/due unpriced/draft");
}

void MeterKeysTest::aKeyLearnsNeitherCostsNorOthersVolume() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {"--markup", "2.5"}, "10");
    const std::string large = rig.addAccount("large", {"--postpaid"});
    rig.upstream.answer = [](const SeenRequest& request) {
        ServedReply reply = chatReply(request, "gen-" + QString::number(request.body.size()));
        for (QString* text : {&reply.body, &reply.streamEnd}) {
            text->replace(R"("usage":{)",
                          R"("usage":{"cost":0.001234,"cost_details":{"upstream_inference_cost":0.001234},)");
        }
        return reply;
    };
    rig.start();
    VERIFY_CONTAINS(rig.chat(key)->body().toStdString(),
                    R"("Hello"}}],"usage":{"prompt_tokens":1000,"completion_tokens":100}})");
    const auto pages = [&] {
        return rig.ask("/api/v1/usage", key)->body() + rig.ask("/api/v1/ledger", key)->body();
    };
    const QByteArray before = pages();
    QVERIFY(!before.contains("0.001234"));
    QVERIFY(before.contains(R"("billed_usd":"0.003085")"));
    for (int i = 0; i < 3; ++i) {
        QCOMPARE(reportEvent(rig, large, std::to_string(i))->status(), 200);
    }
    QCOMPARE(pages(), before);

    const QJsonValue first = rig.ask("/api/v1/ledger", key)->json();
    const QByteArray withUsage =
        QByteArray(streamedCall)
            .replace(R"("stream")", R"("stream_options":{"include_usage":true},"stream")");
    VERIFY_CONTAINS(rig.chat(key, withUsage)->body().toStdString(),
                    R"("usage":{"prompt_tokens":1000,"completion_tokens":100}})"
                    "\n\ndata: [DONE]");
    const QJsonValue later =
        rig.ask("/api/v1/ledger?page=" + first["next_page"].toString(), key)->json()["data"];
    QCOMPARE(listed(later, {"amount_usd"}), "-0.003085");
    QVERIFY(std::abs(later[0]["id"].toInteger() - first["data"][1]["id"].toInteger()) > 1000);
    // Plain numbers would let it search for its rows' places.
    QCOMPARE(rig.ask("/api/v1/ledger?page=3", key)->json()["data"].toArray().size(), 3);

    Workspace desk;
    desk.environment.insert("KEY", toQString(key));
    desk.json({"connect", "meterbook", "--url", rig.url, "--key-env", "KEY"});
    desk.json({"sync"});
    desk.json({"sync"});
    COMPARE_TEXT(desk.cost(), "0.00617");
    COMPARE_TEXT(balanceOf(desk, "acme"), "9.99383");
}

void MeterKeysTest::theUpstreamsRateLimitsAreTheOperatorsToShow() {
    for (const bool isShown : {false, true}) {
        MeterRig rig;
        rig.upstream.answer = [](const SeenRequest& /*request*/) {
            return ServedReply{
                .status = 429,
                .body =
                    R"({"error":{"message":"Limit 30000, Used 29100, Requested 1000. Try again in 2s."}})",
                .header = "X-RateLimit-Remaining-Tokens: 900"};
        };
        rig.start(isShown ? QStringList{"--show-upstream-cost"} : QStringList());
        const auto call = rig.chat(rig.firstKey);
        QCOMPARE(call->header("x-ratelimit-remaining-tokens"), isShown ? "900" : "");
        QCOMPARE(
            call->json()["error"]["message"].toString(),
            QString("Limit 30000, %1Requested 1000. Try again in 2s.").arg(isShown ? "Used 29100, " : ""));
    }
}

void MeterKeysTest::aKeyExpiresAndKeepsToItsRateAndModels() {
    MeterRig rig;
    rig.start();
    QCOMPARE(refusalOf(rig.chat(keyWith(rig, "default", {"--expires", daysAgo(1)}))), "401 key_expired");
    QCOMPARE(rig.chat(keyWith(rig, "default", {"--expires", daysAgo(-1)}))->status(), 200);

    const std::string slow = keyWith(rig, "default", {"--rate-limit", "2"});
    QCOMPARE(rig.chat(slow)->status() + rig.chat(slow)->status(), 400);
    QCOMPARE(refusalOf(rig.chat(slow)), "429 rate_limit_exceeded");
    QVERIFY(rig.chat(slow)->header("retry-after").toInt() > 0);
    QCOMPARE(rig.chat(rig.firstKey)->status(), 200);
    rig.space.json({"account", "limit", "default", slow, "--rate-limit", "none"});
    QCOMPARE(rig.chat(slow)->status(), 200);

    const std::string narrow = keyWith(rig, "default", {"--models", "gpt-4.1, claude-haiku-*"});
    const auto askFor = [&](const QByteArray& model) {
        return rig.chat(narrow, QByteArray(chatCall).replace("gpt-4.1", model));
    };
    for (const char* model : {"gpt-4.1", "gpt-4.1-2025-04-14", "claude-haiku-4-5"}) {
        QCOMPARE(askFor(model)->status(), 200);
    }
    QCOMPARE(refusalOf(askFor("gpt-4.1-mini")), "403 model_not_allowed");
    QCOMPARE(refusalOf(askFor(R"(gpt-4.1","models":[],"fallbacks":["gpt-5-pro"],"user":"a)")),
             "403 model_not_allowed");
}

void MeterKeysTest::aBudgetStopsAKeyOfAnyAccount_data() {
    QTest::addColumn<QString>("kind");
    QTest::newRow("postpaid") << "--postpaid";
    QTest::newRow("internal") << "--internal";
    QTest::newRow("prepaid") << "--markup=1";
}

void MeterKeysTest::aBudgetStopsAKeyOfAnyAccount() {
    QFETCH(const QString, kind);
    MeterRig rig;
    const std::string other = rig.addAccount("acme", {kind.toStdString()}, "5");
    const std::string key = keyWith(rig, "acme", {"--monthly-budget", "0.005"});
    rig.start();
    QCOMPARE(rig.chat(key)->status(), 200);
    QCOMPARE(refusalOf(rig.chat(key, QByteArray(chatCall).replace("gpt-4.1", "unheard-of"))),
             "400 model_not_priced");

    rig.upstream.holdsStreams = true; // With $0.0028 spent, the $0.003 that it holds reaches the budget.
    const auto underWay = rig.begin(key, streamedCall);
    QTRY_VERIFY_WITH_TIMEOUT(underWay->status() == 200, 30'000);
    QCOMPARE(rig.chat(key)->status(), 429);
    rig.upstream.releaseStreams();
    underWay->wait();
    QCOMPARE(refusalOf(rig.chat(key)), "402 budget_exceeded");
    QCOMPARE(rig.chat(other)->status(), 200);
    QCOMPARE(rig.space.json({"account", "limit", "acme", key, "--budget", "1"})["spent_usd"], "0.0056");
    QCOMPARE(rig.chat(key)->status(), 200);
}

} // namespace meterbook::test
