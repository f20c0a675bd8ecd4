#include "tests/cli/explain_test.h"

#include "tests/support/billing.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasExplainTest = registerTest<ExplainTest>();

/// So many requests like this one on a day of April.
std::string alike(int day, int count, Chat chat, const std::string& project = "shop") {
    std::string log;
    chat.time = "2026-04-0" + std::to_string(day) + "T12:00Z";
    chat.members = R"("project":")" + project + R"(",)";
    for (int i = 0; i < count; ++i) {
        chat.id = chat.time + chat.model + project + std::to_string(i);
        log += line(chat);
    }
    return log;
}

QJsonValue explainSecond(Workspace& space, const std::string& log) {
    importLines(space, log);
    return space.json({"explain", "--from", "2026-04-02", "--to", "2026-04-02"});
}

/// Volume, model mix, prompt size, cache, output length, reasoning and price.
QString driversOf(const std::string& log) {
    Workspace space;
    return listed(explainSecond(space, log)["drivers"], {"amount_usd"});
}

} // namespace

// gpt-4.1 costs $2, $0.50 cached and $8 a million, and o1 $15, $7.50 and $60.

void ExplainTest::longerAnswersGoToOutputLength() {
    Workspace space;
    const QJsonValue found =
        explainSecond(space, alike(1, 100'000, {.output = 400}) + alike(2, 100'000, {.output = 600}));
    QCOMPARE(found["change_usd"], "160"); // 100,000 × 200 × $8
    QCOMPARE(listed(found["drivers"], {"kind", "amount_usd"}),
             "volume/0 model_mix/0 prompt_size/0 cache/0 output_length/160 reasoning/0 price/0");
    QCOMPARE(found["summary"], "Spend is $160.00 higher than the day before; the largest part is longer "
                               "answers, which added $160.00, mostly in shop.");
}

void ExplainTest::eachOtherDriverTakesItsOwnChangeWhole() {
    const Chat usual{.prompt = 1000, .cached = 300, .output = 100, .reasoning = 10}; // $0.00235
    const auto with = [&](long long Chat::* count, long long value, Chat chat) {
        chat.*count = value;
        return chat;
    };
    const std::string before = alike(1, 30, usual);
    QCOMPARE(driversOf(before + alike(2, 70, usual)), "0.094 0 0 0 0 0 0");
    // Ten move to o1, at 700 × 15 + 300 × 7.5 + 100 × 60 = $0.01875.
    Chat dear = usual;
    dear.model = "o1";
    QCOMPARE(driversOf(before + alike(2, 20, usual) + alike(2, 10, dear)), "0 0.164 0 0 0 0 0");
    QCOMPARE(driversOf(before + alike(1, 3, dear) + alike(2, 20, usual) + alike(2, 13, dear)),
             "0 0.164 0 0 0 0 0");
    // 30 × (1,400 × 2 + 600 × 0.5)
    QCOMPARE(driversOf(before + alike(2, 30, with(&Chat::cached, 900, with(&Chat::prompt, 3000, usual)))),
             "0 0 0.093 0 0 0 0");
    // 30 × 300 × 1.5, lost and won.
    QCOMPARE(driversOf(before + alike(2, 30, with(&Chat::cached, 0, usual))), "0 0 0 0.0135 0 0 0");
    QCOMPARE(driversOf(alike(1, 30, with(&Chat::cached, 0, usual)) + alike(2, 30, usual)),
             "0 0 0 -0.0135 0 0 0");
    // 30 × 500 × 8
    QCOMPARE(driversOf(before + alike(2, 30, with(&Chat::reasoning, 510, with(&Chat::output, 600, usual)))),
             "0 0 0 0 0 0.12 0");

    Workspace space;
    space.json(
        {"rates", "import",
         space.write(
             "card.json",
             R"({"model":"gpt-4.1","from":"2026-04-02","rates":{"input":1,"cache_read":0.5,"output":9}})")});
    // 30 × (700 × -1 + 100 × 1)
    QCOMPARE(listed(explainSecond(space, before + alike(2, 30, usual))["drivers"], {"amount_usd"}),
             "0 0 0 0 0 0 -0.018");
}

void ExplainTest::severalChangesAreTakenInOrderAndTracedToProjects() {
    Workspace space;
    const QJsonValue found =
        explainSecond(space, alike(1, 100, {}) + alike(1, 100, {}, "docs") + alike(2, 100, {.output = 600}) +
                                 alike(2, 300, {}, "docs") + alike(2, 50, {.model = "no-such-model"}));
    // 200 more at $0.0028; and 100 × 500 more tokens at $8. The unpriced ones move nothing.
    QCOMPARE(listed(found["drivers"], {"amount_usd"}), "0.56 0 0 0 0.4 0 0");
    QCOMPARE(listed(found["drivers"][0]["projects"], {"project", "amount_usd"}), "docs/0.56");
    QCOMPARE(listed(found["drivers"][4]["projects"], {"project", "amount_usd"}), "shop/0.4");
    QVERIFY(found["caveats"][0].toString().contains("50 requests are unpriced"));
}

void ExplainTest::anEmptyPeriodIsAllVolume() {
    QCOMPARE(driversOf(alike(2, 10, {})), "0.028 0 0 0 0 0 0");
    QCOMPARE(driversOf(alike(1, 10, {})), "-0.028 0 0 0 0 0 0");
    QCOMPARE(driversOf(""), "0 0 0 0 0 0 0");
    Workspace space;
    QCOMPARE(space.run({"explain", "--to", "2026-04-02"}).status, 2);
}

void ExplainTest::aSmallProjectIsMeasuredAgainstItsOwnPast() {
    const Chat large{.prompt = 500'000};
    QCOMPARE(driversOf(alike(1, 10, large, "big") + alike(2, 10, large, "big") + alike(1, 100, {}) +
                       alike(2, 200, {})),
             "0.28 0 0 0 0 0 0");
}

} // namespace meterbook::test
