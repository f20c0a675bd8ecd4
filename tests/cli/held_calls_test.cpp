#include "tests/cli/held_calls_test.h"

#include "core/base/strings.h"
#include "tests/support/billing.h"
#include "tests/support/meter_rig.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasHeldCallsTest = registerTest<HeldCallsTest>();

/// A prepaid account of $0.015 at a markup of 2, whose streams are all cut. Each holds about $0.006: its body
/// and 1,000 tokens more at $4 a million, and its limit of 100 at $16.
struct CutStreams {
    MeterRig rig;
    std::string key = rig.addAccount("acme", {"--markup", "2"}, "0.015");

    CutStreams() {
        rig.upstream.answer = [this](const SeenRequest& request) {
            ServedReply reply = chatReply(request, "cut-" + QString::number(rig.upstream.requests.size()));
            reply.delivery = ServedReply::Delivery::Cut;
            return reply;
        };
        rig.start();
    }

    [[nodiscard]] int call() const {
        return rig.chat(key, QByteArray(streamedCall).insert(1, R"("service_tier":"default",)"))->status();
    }
    QJsonValue held() { return rig.space.json({"queue"})["held"]; }

    /// OpenAI's usage of today, as it is exported once the day is over.
    void importUsage(const std::string& counts) {
        const std::int64_t start = utcDayNumber(currentInstant()) * 86'400;
        const std::string path = rig.space.write(
            "usage.csv", "start_time,end_time,model,num_model_requests,input_tokens,output_tokens\n" +
                             std::to_string(start) + "," + std::to_string(start + 86'400) + ",gpt-4.1," +
                             counts + "\n");
        std::filesystem::last_write_time(path, std::filesystem::file_time_type::clock::now() +
                                                   std::chrono::days(2) + std::chrono::minutes(++m_exports));
        rig.space.json({"import", path});
    }

private:
    int m_exports = 0;
};

} // namespace

void HeldCallsTest::aCutStreamKeepsItsHoldUntilTheOperatorDecides() {
    CutStreams cut;
    QCOMPARE(cut.call() + cut.call(), 400);
    QCOMPARE(cut.call(), 402);
    cut.rig.stop();
    cut.rig.start();
    QCOMPARE(cut.call(), 402);
    VERIFY_CONTAINS(cut.rig.space.run({"usage"}).err, "2 metered calls gave an answer and no usage");
    const QJsonValue queue = cut.rig.space.json({"queue"});
    QCOMPARE(listed(queue["calls"], {"state", "account"}), "held/acme held/acme");
    QCOMPARE(cut.rig.ask("/api/v1/balance", cut.key)->json()["held_usd"], queue["held_usd"]);
    QCOMPARE(cut.rig.space.json({"account", "show", "acme"})["held_usd"], queue["held_usd"]);

    VERIFY_CONTAINS(cut.rig.space.run({"queue", "settle", "--all", "--charge", "1"}).err,
                    "more than it holds");
    cut.rig.space.json(
        {"queue", "settle", queue["calls"][0]["id"].toString().toStdString(), "--charge", "0.004"});
    cut.rig.space.json({"queue", "settle", "--all", "--free"});
    COMPARE_TEXT(balanceOf(cut.rig.space, "acme"), "0.011");
    QCOMPARE(cut.rig.space.json({"account", "keys", "acme"})["keys"][0]["spent_usd"], "0.004");
    QCOMPARE(cut.rig.space.json({"invoice", "--account", "acme", "--month",
                                 Month::of(currentInstant()).text()})["exact_total_usd"],
             "0.004");
    QCOMPARE(cut.call(), 200);

    // The provider's own figure for the call still wins.
    importLines(cut.rig.space, line(Chat{.id = "cut-1", .prompt = 100, .output = 50}));
    COMPARE_TEXT(balanceOf(cut.rig.space, "acme"), "0.0138"); // 2 × (100 × $2 + 50 × $8) a million
    QCOMPARE(cut.rig.space.run({"check"}).status, 0);
}

void HeldCallsTest::aLogSettlesItAndItsSendersWordDoesNot() {
    CutStreams cut;
    QCOMPARE(cut.call(), 200);
    QCOMPARE(cut.rig
                 .ask("/api/v1/usage/ingest", cut.key,
                      R"({"provider":"openai","model":"gpt-4.1","requestId":"cut-1","inputTokens":1})")
                 ->status(),
             200);
    QCOMPARE(cut.held(), 1);
    importLines(cut.rig.space, line(Chat{.id = "cut-1", .prompt = 100, .output = 50}));
    QCOMPARE(cut.held(), 0);
    COMPARE_TEXT(balanceOf(cut.rig.space, "acme"), "0.0138");
    cut.rig.space.json({"sources", "remove", "log.jsonl", "--yes"});
    QCOMPARE(cut.held(), 1);
}

void HeldCallsTest::theProvidersDaySettlesWhatCanOnlyBeTheirs() {
    CutStreams cut;
    QCOMPARE(cut.call() + cut.call(), 400);
    // A third request, a prompt that theirs cannot add up to, and more output than they hold.
    for (const char* counts : {"3,200,100", "2,9000,100", "2,200,9000"}) {
        cut.importUsage(counts);
        QCOMPARE(cut.held(), 2);
    }
    cut.importUsage("2,200,100");
    QCOMPARE(cut.held(), 0);
    QCOMPARE(listed(cut.rig.space.json({"requests", "--all"})["requests"], {"input_tokens", "output_tokens"}),
             "100/50 100/50");
    COMPARE_TEXT(balanceOf(cut.rig.space, "acme"), "0.0126");
    COMPARE_TEXT(cut.rig.space.cost(), "0.0012");
}

void HeldCallsTest::aShareOfTheDayFollowsLaterFiguresAndNoSendersWord() {
    CutStreams cut;
    QCOMPARE(cut.call() + cut.call(), 400);
    cut.importUsage("2,200,100");
    cut.importUsage("2,200,50");
    COMPARE_TEXT(balanceOf(cut.rig.space, "acme"), "0.0134"); // 2 × (200 × $2 + 50 × $8) a million
    importLines(cut.rig.space, line(Chat{.id = "cut-1", .prompt = 150, .output = 40}));
    cut.importUsage("2,200,51");
    QCOMPARE(selected(cut.rig.space,
                      "SELECT input_tokens || '/' || output_tokens FROM usage_events ORDER BY request_id"),
             "150/40 50/11");

    const std::string other = cut.rig.addAccount("other", {"--postpaid"});
    QCOMPARE(
        cut.rig
            .ask(
                "/api/v1/usage/ingest", other,
                R"({"provider":"openai","model":"gpt-4.1","requestId":"1","inputTokens":50,"outputTokens":12,"estimatedCostUsd":0})")
            ->status(),
        200);
    cut.importUsage("3,200,52");
    QCOMPARE(cut.held(), 1);
}

void HeldCallsTest::aCallThatWasChargedTakesItsTokensAndKeepsItsCharge() {
    CutStreams cut;
    QCOMPARE(cut.call(), 200);
    cut.rig.space.json({"queue", "settle", "--all", "--charge", "0.002"});
    cut.importUsage("1,100,50");
    QCOMPARE(listed(QJsonArray{cut.rig.space.totals()}, {"cost_usd", "billed_usd"}), "0.0006/0.002");
}

void HeldCallsTest::aPostpaidCallIsHeldTooButNotOneThatGaveNothing() {
    CutStreams cut;
    const std::string key = cut.rig.addAccount("later", {"--postpaid"});
    QCOMPARE(
        cut.rig
            .chat(key,
                  QByteArray(streamedCall).replace(R"("stream")", R"("service_tier":"unheard-of","stream")"))
            ->status(),
        200);
    QVERIFY(cut.rig.space.json({"queue"})["held_usd"] != "0");
    cut.rig.upstream.answer = [](const SeenRequest&) { return ServedReply{.status = 500, .body = "{}"}; };
    QCOMPARE(cut.rig.chat(key, streamedCall)->status(), 500);
    QCOMPARE(listed(cut.rig.space.json({"queue"})["calls"], {"state", "account"}), "held/later");
}

} // namespace meterbook::test
