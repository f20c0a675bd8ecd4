#include "tests/cli/billing_files_test.h"

#include "tests/support/archives.h"
#include "tests/support/billing.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasBillingFilesTest = registerTest<BillingFilesTest>();

std::string zipOf(Workspace& space, const Members& members) {
    return space.write("usage_data.zip", packed(Packing::Zip, members));
}

QString tokensAndCost(Workspace& space) {
    return listed(QJsonArray{space.totals()}, {"requests", "input_tokens", "cache_read_tokens",
                                               "cache_write_tokens", "output_tokens", "cost_usd"});
}

constexpr const char* proxyEvents =
    "request_id,account_id,model,created_at,raw_usage_json,rate_card_version,cost_billed_microcents,cost_"
    "upstream_microcents\n"
    R"(r1,ann,deepseek-v4-flash,2026-04-02T10:00:00Z,"{""prompt_tokens"":1000000,""completion_tokens"":0}",v1,350000,140000)"
    "\n"
    R"(r2,bob,deepseek-v4-flash,2026-04-03T10:00:00Z,"{""prompt_tokens"":2000000,""completion_tokens"":0}",v1,700000,280000)"
    "\n";

/// The debit for r3 has no event.
constexpr const char* proxyLedger = "id,account_id,created_at,kind,amount_microcents,request_id,ref\n"
                                    "1,ann,2026-04-01T09:00:00Z,stripe_topup,20000000,,pi_1\n"
                                    "2,bob,2026-04-01T09:00:00Z,signup_bonus,1000000,,\n"
                                    "3,ann,2026-04-02T10:00:00Z,usage,-350000,r1,\n"
                                    "4,bob,2026-04-03T10:00:00Z,usage,-700000,r2,\n"
                                    "5,ann,2026-04-04T10:00:00Z,usage,-50000,r3,\n"
                                    "6,ann,2026-04-05T09:00:00Z,refund,-5000000,,pi_1\n";

std::string feedWith(const std::string& price) {
    return R"([{"id":"openai","models":[{"id":"gpt-4.1","prices":{"input_mtok":99,"output_mtok":99}},)"
           R"({"id":"gpt-unheard-of","prices":{"input_mtok":)" +
           price + R"(,"output_mtok":10}}]}])";
}

} // namespace

void BillingFilesTest::openAisInputHoldsItsCacheReadsAndWrites() {
    Workspace space;
    space.write(
        "exports/usage.csv",
        "\xEF\xBB\xBFmodel,start_time,end_time,num_model_requests,input_tokens,output_tokens,input_cached_"
        "tokens,input_cache_write_tokens\r\n"
        "gpt-4.1,1772668800,1772755200,2.0,900.0,50.0,600.0,100.0\r\n,1772755200,1772841600,,,,,\r\n");
    space.write("exports/cost.csv", "start_time,end_time,amount_value,amount_currency,line_item\n"
                                    "1772668800,1772755200,0.00130000000000000004,usd,\"gpt-4.1, input\"\n"
                                    "1772755200,1772841600,0E-6176,usd,\n");
    space.json({"import", space.path("exports")});
    QCOMPARE(tokensAndCost(space), "2/200/600/100/50/0.0013");
    QCOMPARE(space.json({"import", space.path("exports")})["added"], 0);
}

void BillingFilesTest::rowsWithTheSameLabelsBothCountAndABadOneIsNamed() {
    Workspace space;
    const Outcome outcome =
        space.run({"import", space.write("cost.csv", "usage_date_utc,model,workspace,token_type,cost_usd\n"
                                                     "2026-03-05,Claude Haiku 4.5,Default,output,1.25\n"
                                                     "2026-03-05,Claude Haiku 4.5,Default,output,lots\n"
                                                     "2026-03-05,Claude Haiku 4.5,Default,output,1.25\n")});
    QVERIFY2(outcome.err.contains("cost.csv:3: "), outcome.err.c_str());
    QCOMPARE(space.rows("model", "cost_usd"), "claude-haiku-4-5=2.5");
}

void BillingFilesTest::yuanAreNeverReadAsDollars() {
    const std::map<std::string, std::string> layouts = {
        {"utc_date", "2026-03-05"},
        {"start_time_iso,end_time_iso", "2026-03-05T00:00:00+08:00,2026-03-06T00:00:00+08:00"}};
    for (const auto& [columns, day] : layouts) {
        Workspace space;
        const auto filled = [&](const char* text) {
            return QString(text)
                .arg(QString::fromStdString(columns), QString::fromStdString(day))
                .toStdString();
        };
        const std::string zip = zipOf(
            space,
            {{"amount-2026-3.csv",
              filled("user_id,%1,model,api_key_name,api_key,type,price,amount\n"
                     "u,%2,deepseek-v4-flash,k,sk-partOfAKey,input_cache_miss_tokens,0.000001,8000000\n"
                     "u,%2,deepseek-v4-flash,k,sk-partOfAKey,output_tokens,0.000002,1000000\n"
                     "u,%2,deepseek-v4-flash,k,sk-partOfAKey,request_count,,7\n")},
             {"cost-2026-3.csv",
              "\xEF\xBB\xBF" +
                  filled("user_id,%1,model,wallet_type,cost,currency\n"
                         "u,%2,deepseek-v4-flash,Paid,9,CNY\nu,%2,deepseek-v4-flash,Granted,1,CNY\n")}});
        QVERIFY(space.run({"import", zip}).err.contains("until you give a rate"));
        QCOMPARE(listed(QJsonArray{space.totals()}, {"cost_usd", "unpriced_totals"}), "0/1");
        space.json({"import", zip, "--rate", "CNY=0.14"});
        QCOMPARE(tokensAndCost(space), "7/8000000/0/0/1000000/1.4");
        QCOMPARE(space.rows("day", "cost_usd"), "2026-03-05=1.4");
        space.json({"import", space.write("copy.zip", bytesOf(zip)), "--rate", "CNY=0.15"});
        QCOMPARE(space.cost(), "1.5");
        QVERIFY(!bytesOf(space.bookPath()).contains("partOfAKey"));
    }
}

void BillingFilesTest::openRoutersTwoExportsCountOnce() {
    for (const std::string ending : {"", "-0127", "-01-27", "-20260127"}) {
        Workspace space;
        space.json(
            {"import",
             space.write("requests.csv",
                         "generation_id,created_at,cost_total,cost_cache,tokens_prompt,tokens_completion,"
                         "tokens_reasoning,tokens_cached,model_permaslug\n"
                         "gen-1,2026-03-05 01:22:07.092,1,-0.5,1000,100,0,200,moonshotai/kimi-k2.5" +
                             ending + "\n"),
             space.write(
                 "days.csv",
                 "Date,Slug,Usage,BYOK Usage,Requests,Prompt Tokens,Completion Tokens,Reasoning Tokens\n"
                 "2026-03-05,moonshotai/kimi-k2.5,1.5,0,2,1500,150,0\n")});
        QCOMPARE(tokensAndCost(space), "2/1300/200/0/150/1.5");
    }
}

void BillingFilesTest::aProxysTablesGiveItsBalancesInEitherOrder() {
    for (const bool ledgerComesFirst : {true, false}) {
        Workspace space;
        const std::string ledger = space.write("credit_ledger.csv", proxyLedger);
        const std::string events = space.write("usage_events.csv", proxyEvents);
        space.json({"import", ledgerComesFirst ? ledger : events});
        space.json({"import", ledgerComesFirst ? events : ledger});
        space.json(
            {"import",
             space.write("again.json",
                         R"([{"id":3,"account_id":"ann","created_at":"2026-04-02T10:00:00Z",)"
                         R"("kind":"usage","amount_microcents":-350000,"request_id":"r1","ref":null}])")});
        QCOMPARE(balanceOf(space, "ann"), "14.6");
        QCOMPARE(balanceOf(space, "bob"), "0.3");
        QCOMPARE(listed(QJsonArray{space.totals()}, {"requests", "cost_usd"}), "2/0.42");
    }
}

void BillingFilesTest::anEntryThatComesAgainWithAnotherAmountIsNamed() {
    Workspace space;
    space.json({"import", space.write("a.csv", proxyLedger)});
    const std::string changed =
        QString::fromStdString(proxyLedger).replace("20000000", "25000000").toStdString();
    const Outcome outcome = space.run({"import", space.write("b.csv", changed)});
    QVERIFY2(outcome.err.contains("another amount or ref"), outcome.err.c_str());
    QCOMPARE(balanceOf(space, "ann"), "14.6");
}

void BillingFilesTest::theFeedAddsCardsAndNeverReplacesCheckedOnes() {
    Workspace space;
    importLines(space,
                spend("a", "2026-04-05", 1'000'000) +
                    line(Chat{.id = "b", .model = "gpt-unheard-of", .prompt = 1'000'000, .output = 0}));
    const std::string feed = space.write("feed.json", feedWith("5"));
    space.json({"rates", "update", feed, "--dry-run"});
    QCOMPARE(space.cost(), "2");
    space.json({"rates", "update", feed});
    QCOMPARE(space.cost(), "7");
    const Outcome changed = space.run({"rates", "update", space.write("feed.json", feedWith("6"))});
    QVERIFY2(changed.out.contains("$5.00 → $6.00"), changed.out.c_str());
    QCOMPARE(space.cost(), "7");
    QCOMPARE(space.run({"rates", "update", space.write("feed.json", "{}")}).status, 1);
}

} // namespace meterbook::test
