#include "tests/cli/holds_test.h"

#include "core/book/transaction.h"
#include "core/server/account_pricing.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasHoldsTest = registerTest<HoldsTest>();

/// Padded to 1,000 bytes, so that the prompt is held as 2,000 tokens.
QByteArray paddedCall(const QByteArray& members) {
    return ("{" + members).leftJustified(999) + "}";
}

} // namespace

void HoldsTest::theWorstCaseFollowsTheRequest_data() {
    QTest::addColumn<int>("api");
    QTest::addColumn<QByteArray>("members");
    QTest::addColumn<QString>("dollars");
    const auto row = [](const char* name, Api api, const QByteArray& members, const char* dollars) {
        QTest::newRow(name) << static_cast<int>(api) << members << dollars;
    };
    // gpt-4.1 is $2 in and $8 out, and can write 32,768 tokens.
    const QByteArray limited = R"("model":"gpt-4.1","max_tokens":100)";
    row("a limit", Api::Chat, limited, "0.0048");
    row("the larger limit", Api::Chat, limited + R"(,"max_completion_tokens":1000)", "0.012");
    row("no limit", Api::Chat, R"("model":"gpt-4.1")", "0.266144");
    row("another API's limit", Api::Chat, R"("model":"gpt-4.1","max_output_tokens":100)", "0.266144");
    row("three answers", Api::Chat, limited + R"(,"n":3)", "0.0064");
    row("priority, at 1.75", Api::Chat, limited + R"(,"service_tier":"priority")", "0.0084");
    row("flex, which may be answered as standard", Api::Chat,
        R"("model":"gpt-5","max_tokens":100,"service_tier":"flex")", "0.0035");
    row("auto, which may be priority", Api::Chat, limited + R"(,"service_tier":"auto")", "0.0084");
    row("the default tier", Api::Chat, limited + R"(,"service_tier":"default")", "0.0048");
    row("a fallback", Api::Chat, limited + R"(,"models":["gpt-5"])", "0.0083");
    row("tools", Api::Chat, limited + R"(,"tools":[{"type":"function"}])", "0.0068");
    row("an image", Api::Chat,
        limited + R"(,"messages":[{"content":[{"type":"image_url","image_url":{"url":"0123456789"}}]}])",
        "0.10478");
    const QByteArray response = R"("model":"gpt-4.1","max_output_tokens":100)";
    row("earlier turns", Api::Responses, response + R"(,"previous_response_id":"resp_1")", "2.0008");
    row("a stored item", Api::Responses, response + R"(,"input":[{"id":"msg_1"}])", "2.0008");
    row("two searches", Api::Responses, response + R"(,"tools":[{"type":"web_search"}],"max_tool_calls":2)",
        "2.0208");
    row("searches that Codex declares", Api::Responses,
        response +
            R"(,"input":[{"type":"additional_tools","tools":[{"type":"namespace","tools":[{"type":"web_search"}]}]}],"max_tool_calls":2)",
        "2.0208");
    // Sonnet 4.5 writes its cache at $3.75, or $6 for an hour, and is $15 out.
    const QByteArray message = R"("model":"claude-sonnet-4-5","max_tokens":100)";
    row("a cache write", Api::Messages, message, "0.009");
    row("one for an hour", Api::Messages, message + R"(,"system":[{"cache_control":{"ttl":"1h"}}])",
        "0.0135");
    row("embeddings", Api::Embeddings, R"("model":"text-embedding-3-small")", "0.00004");
}

void HoldsTest::theWorstCaseFollowsTheRequest() {
    QFETCH(const int, api);
    QFETCH(const QByteArray, members);
    QFETCH(const QString, dollars);
    std::string body = paddedCall(members).toStdString();
    JsonParser parser;
    CallRequest request = readCallRequest(static_cast<Api>(api), body, parser);
    request.openTier = request.openTier == OpenTier::Unknown ? OpenTier::Standard : request.openTier;
    const Instant time = at("2026-04-05T12:00:00Z");
    COMPARE_TEXT(orThrow(AccountPricing({}, builtInCatalogue()).worstCase(request, {}, time)).toString(),
                 dollars);
    const Account doubled{.plans = {{.markup = Factor{2 * Factor::one}}}};
    QCOMPARE(orThrow(AccountPricing(doubled, builtInCatalogue()).worstCase(request, {}, time)),
             usd(dollars.toStdString()) * 2);
}

void HoldsTest::aCallThatTheBalanceMayNotCoverIsRefused() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {"--markup", "2"}, "0.0095");
    const std::string internal = rig.addAccount("ours", {"--internal"});
    const std::string postpaid = rig.addAccount("later", {"--postpaid"}, "-1000");
    rig.start();
    const QByteArray body = paddedCall(R"("model":"gpt-4.1","max_tokens":100)"); // 2 × $0.0048
    const auto refused = rig.chat(key, body);
    QCOMPARE(refused->status(), 402);
    const QJsonValue error = refused->json()["error"];
    QCOMPARE(error["code"], "insufficient_credits");
    QVERIFY(error["topup_url"].isNull() && error["message"].toString().contains("booked by hand"));
    QVERIFY(rig.upstream.requests.empty());
    rig.space.json({"ledger", "adjustment", "acme", "0.0001", "--reason", "Just enough"});
    QCOMPARE(rig.chat(key, body)->status(), 200);
    COMPARE_TEXT(balanceOf(rig.space, "acme"), "0.004");
    for (const std::string& other : {internal, postpaid}) {
        QCOMPARE(rig.chat(other, R"({"model":"unheard-of"})")->status(), 200);
    }
}

void HoldsTest::whatHasNoPriceIsNotFreeForAPrepaidAccount() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {}, "5");
    rig.start();
    QCOMPARE(rig.chat(key, R"({"model":"unheard-of"})")->json()["error"]["code"], "model_not_priced");
    rig.upstream.answer = [&](const SeenRequest& request) {
        ServedReply reply = chatReply(request, "chatcmpl-" + QString::number(rig.upstream.requests.size()));
        reply.body.replace("gpt-4.1", "renamed");
        return reply;
    };
    QCOMPARE(rig.chat(key)->status(), 200);
    QCOMPARE(rig.chat(key)->json()["error"]["code"], "model_not_priced");
    rig.space.json(
        {"rates", "import",
         rig.space.write("card.json", R"([{"model":"renamed","rates":{"input":1,"output":10}}])")});
    QCOMPARE(rig.chat(key)->status(), 200);
    COMPARE_TEXT(balanceOf(rig.space, "acme"), "4.996");
}

void HoldsTest::twoHundredStreamsNeverOverdrawAnAccount_data() {
    QTest::addColumn<bool>("hasTwoMeters");
    QTest::addColumn<bool>("isLocked");
    QTest::newRow("one meter") << false << false;
    QTest::newRow("two meters") << true << false;
    QTest::newRow("a locked book") << false << true;
}

void HoldsTest::twoHundredStreamsNeverOverdrawAnAccount() {
    QFETCH(const bool, hasTwoMeters);
    QFETCH(const bool, isLocked);
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {}, "0.1");
    rig.start();
    MeterRig second;
    if (hasTwoMeters) {
        std::filesystem::create_symlink(rig.space.bookPath(), second.space.bookPath());
        second.start({"--upstream", QString::fromStdString(rig.upstream.url())});
    }
    Book book(rig.space.bookPath());
    std::optional<WriteTransaction> lock;
    if (isLocked) {
        lock.emplace(book);
    }
    const QByteArray body =
        paddedCall(R"("model":"gpt-4.1","max_tokens":100,"stream":true,"service_tier":"default")");
    // Each holds $0.0048 and costs $0.0028. So $0.10 lets 20 through, and the $0.044 that they leave lets 9.
    for (const int expected : {20, 9}) {
        rig.upstream.holdsStreams = true;
        std::vector<std::unique_ptr<HttpCall>> calls;
        calls.reserve(200);
        for (int i = 0; i < 200; ++i) {
            calls.push_back((hasTwoMeters && i % 2 == 0 ? second : rig).begin(key, body));
        }
        const auto withStatus = [&](int status) {
            return std::ranges::count(calls, status, [](const auto& call) { return call->status(); });
        };
        QTRY_COMPARE_WITH_TIMEOUT(withStatus(0), 0, 60'000);
        rig.upstream.releaseStreams();
        for (const auto& call : calls) {
            QCOMPARE(call->wait().isWhole(), call->status() == 200);
        }
        QCOMPARE(withStatus(200), expected);
        QCOMPARE(withStatus(402), 200 - expected);
    }
    lock.reset();
    QTRY_COMPARE_WITH_TIMEOUT(rig.space.totals()["requests"], 29, 30'000);
    QCOMPARE(rig.upstream.requests.size(), 29);
    COMPARE_TEXT(balanceOf(rig.space, "acme"), "0.0188");
}

void HoldsTest::anUpstreamThatChoosesADearerTierOverdrawsNobody() {
    MeterRig rig;
    const std::string key = rig.addAccount("acme", {}, "0.008"); // Between $0.0048 and 1.75 times that.
    rig.upstream.answer = [](const SeenRequest& request) {
        ServedReply reply = chatReply(request, "chatcmpl-1");
        if (!request.body.contains(R"("service_tier":"default")")) {
            reply.body.insert(1, R"("service_tier":"priority",)");
        }
        return reply;
    };
    rig.start();
    const QByteArray call = R"("model":"gpt-4.1","max_tokens":100)";
    QCOMPARE(rig.chat(key, paddedCall(call + R"(,"service_tier":"auto")"))->status(), 402);
    QCOMPARE(rig.chat(key, paddedCall(call))->status(), 200);
    COMPARE_TEXT(balanceOf(rig.space, "acme"), "0.0052"); // It was asked for the standard tier, at $0.0028.

    rig.space.json({"ledger", "adjustment", "acme", "0.0077", "--reason", "test"});
    QCOMPARE(rig.chat(key, paddedCall(call))->status(), 200);
    COMPARE_TEXT(balanceOf(rig.space, "acme"), "0.008"); // $0.0129 less 1.75 times $0.0028.
    QCOMPARE(rig.chat(key, paddedCall(call))->status(), 402);
    QCOMPARE(rig.chat(key, paddedCall(call + R"(,"service_tier":"default")"))->status(), 200);
}

} // namespace meterbook::test
