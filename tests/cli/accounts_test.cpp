#include "tests/cli/accounts_test.h"

#include "tests/support/billing.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasAccountsTest = registerTest<AccountsTest>();

/// A million each of input, cached input and output.
std::string deepseekCall(const std::string& model, const std::string& time) {
    return line(Chat{.id = model + time,
                     .model = model,
                     .time = time,
                     .prompt = 2'000'000,
                     .cached = 1'000'000,
                     .output = 1'000'000});
}

QString figuresOf(Workspace& space, const std::string& account) {
    return listed(QJsonArray{space.json({"account", "show", account})},
                  {"cost_usd", "billed_usd", "margin_usd", "balance_usd"});
}

} // namespace

void AccountsTest::eachWayOfChargingGivesBilledUpstreamAndMargin() {
    Workspace space;
    space.json({"account", "add", "cost"});
    space.json({"account", "add", "markup", "--markup", "2.5"});
    space.json({"account", "add", "internal", "--internal"});
    importLines(space,
                spend("a", "2026-03-02", 1'000'000, "cost") + spend("b", "2026-03-02", 1'000'000, "markup") +
                    spend("c", "2026-03-02", 1'000'000, "internal") + spend("d", "2026-03-02", 1'000'000));
    QCOMPARE(figuresOf(space, "cost"), "2/2/0/-2");
    QCOMPARE(figuresOf(space, "markup"), "2/5/3/-5");
    QCOMPARE(figuresOf(space, "internal"), "2/0/-2/0");
    COMPARE_TEXT(space.rows("account", "billed_usd"), "=2 cost=2 internal=0 markup=5");
    COMPARE_TEXT(space.cost(), "8");
    QCOMPARE(selected(space, "SELECT coalesce(billed_account, '-') || (billed_picos / 1000000000000) FROM "
                             "usage_events ORDER BY request_id"),
             "cost2 markup5 internal0 -2");
}

void AccountsTest::aBilledCardIgnoresPromotionsPeaksAndTiers() {
    Workspace space;
    space.json({"account", "add", "acme", "--rate-card",
                space.write("card.json", space.run({"account", "example-card"}).out)});
    // Pro in its promotion: 0.435 + 0.003625 + 0.87. Flash, by an alias, at a Monday's peak: 2 × (0.15 +
    // 0.003 + 0.6).
    space.json(
        {"import", "--account", "acme",
         space.write("a.jsonl", deepseekCall("deepseek-v4-pro", "2026-05-05T12:00:00Z") +
                                    deepseekCall("deepseek-v4-flash-vision-exp", "2026-09-14T02:00:00Z"))});
    COMPARE_TEXT(space.rows("month", "cost_usd"), "2026-05=1.308625 2026-09=1.506");
    // 4.35 + 0.03625 + 8.70, and 0.35 + 0.007 + 0.70.
    COMPARE_TEXT(space.rows("month", "billed_usd"), "2026-05=13.08625 2026-09=1.057");

    space.json({"account", "add", "fixed", "--rate-card",
                space.write("gpt.json", R"({"model": "gpt-4.1", "rates": {"input": 3}})")});
    space.json({"import", "--service-tier", "batch",
                space.write("b.jsonl", spend("b", "2026-03-02", 1'000'000, "fixed"))});
    QCOMPARE(figuresOf(space, "fixed"), "1/3/2/-3");
}

void AccountsTest::whatABilledCardLacksIsNeverFree() {
    Workspace space;
    const std::string card =
        space.write("card.json", R"({"model": "own-model", "rates": {"input": 5, "output": 5}})");
    space.json({"account", "add", "acme", "--rate-card", card});
    importLines(
        space,
        spend("a", "2026-03-02", 1'000'000, "acme") +
            line(Chat{
                .id = "b", .model = "own-model", .time = "2026-03-02", .members = R"("account":"acme",)"}));
    const QJsonValue account = space.json({"account", "show", "acme"});
    QCOMPARE(
        listed(QJsonArray{account}, {"billed_usd", "unbilled_requests", "cost_usd", "unpriced_requests"}),
        "0.0055/1/2/1");
    QVERIFY(account["margin_usd"].isNull());
    QCOMPARE(space.run({"invoice", "--account", "acme", "--month", "2026-03", "--issue"}).status, 1);
    space.json({"account", "set", "acme", "--rate-card", card, "--markup", "1.5", "--from", "2026-01-01"});
    COMPARE_TEXT(balanceOf(space, "acme"), "-3.0055");
}

void AccountsTest::aNewAccountTakesItsUninvoicedLabels() {
    Workspace space;
    importLines(space,
                spend("a", "2026-02-02", 1'000'000, "acme") + spend("b", "2026-03-02", 2'000'000, "acme"));
    QCOMPARE(listed(space.json({"account"})["labels_without_account"], {"label", "requests"}), "acme/2");
    space.json({"invoice", "--month", "2026-02", "--issue"});
    importLines(space, spend("late", "2026-02-03", 4'000'000, "acme"));
    QCOMPARE(space.json({"account", "add", "acme"})["moved_requests"], 2);
    COMPARE_TEXT(balanceOf(space, "acme"), "-12");
    QCOMPARE(space.json({"invoice", "--month", "2026-03"})["total_usd"], "0");
}

void AccountsTest::aRuleReachesBackOnlyWhenAskedAndNeverIntoAnInvoice() {
    Workspace space;
    space.json({"account", "add", "team"});
    importLines(space, spend("a", "2026-02-02", 1'000'000, "", "shop") +
                           spend("b", "2026-03-02", 2'000'000, "", "shop"));
    space.json({"invoice", "--month", "2026-02", "--issue"});
    space.json({"account", "rules", "add", "team", "--project", "shop"});
    space.json({"reprice"});
    COMPARE_TEXT(balanceOf(space, "team"), "0");
    importLines(space, spend("c", "2026-03-03", 4'000'000, "", "shop"));
    COMPARE_TEXT(balanceOf(space, "team"), "-8");
    QCOMPARE(space.json({"account", "rules", "add", "team", "--project", "shop", "--past"})["moved_requests"],
             1);
    COMPARE_TEXT(space.rows("account", "cost_usd"), "team=12 =2");

    // A copy with a longer path takes the requests over, and the invoiced one must still stay put.
    space.json({"import", space.write("a-longer-name.jsonl", bytesOf(space.path("log.jsonl")))});
    COMPARE_TEXT(balanceOf(space, "team"), "-12");
    space.json({"account", "rules", "remove", "--project", "shop", "--past"});
    COMPARE_TEXT(balanceOf(space, "team"), "0");
}

void AccountsTest::aLabelWinsOverRulesAndAProjectOverASource() {
    Workspace space;
    for (const char* const name : {"label", "project", "source"}) {
        space.json({"account", "add", name});
    }
    space.json({"account", "rules", "add", "source", "--source", "log.jsonl"});
    space.json({"account", "rules", "add", "project", "--project", "shop"});
    importLines(space, spend("a", "2026-03-02", 1'000'000, "label", "shop") +
                           spend("b", "2026-03-02", 2'000'000, "", "shop") +
                           spend("c", "2026-03-02", 4'000'000));
    COMPARE_TEXT(space.rows("account", "cost_usd"), "source=8 project=4 label=2");
    space.json(
        {"import", space.append("log.jsonl", spend("d", "2026-03-02", 1'000'000)), "--source", "renamed"});
    COMPARE_TEXT(balanceOf(space, "source"), "-10");
    QCOMPARE(listed(space.json({"account", "rules"})["rules"], {"value"}), "shop renamed");
}

void AccountsTest::aCopyOfALogMovesNothingAndEitherOrderFindsTheSourcesRule() {
    const std::string log = spend("a", "2026-03-02", 1'000'000, "", "shop");
    for (const auto& [first, second] : {std::pair("a.jsonl", "a-copy.jsonl"), {"a-copy.jsonl", "a.jsonl"}}) {
        Workspace space;
        space.json({"account", "add", "acme"});
        space.json({"account", "add", "other"});
        space.json({"account", "rules", "add", "acme", "--source", "a.jsonl"});
        space.json({"import", space.write(first, log)});
        space.json({"account", "rules", "add", "other", "--project", "shop"});
        space.json({"import", space.write(second, log)});
        space.json({"account", "close", "acme"});
        space.json({"import", space.write("a-second-copy.jsonl", log)});
        COMPARE_TEXT(space.rows("account", "cost_usd"), "acme=2");
    }
}

void AccountsTest::aChangeFirstReadsWhatIsNewInTheLogs() {
    Workspace space;
    space.json({"account", "add", "acme"});
    std::string log = spend("a", "2026-04-05", 500'000, "acme");
    space.json({"import", space.write("log.jsonl", log)});
    space.json({"sources", "set", "log.jsonl", "--watch"});
    space.write("log.jsonl", log += spend("b", "2026-04-05", 1'000'000, "acme"));
    VERIFY_CONTAINS(space.run({"ledger", "topup", "acme", "20"}).out, "$17.00");

    space.write("log.jsonl", log += spend("c", "2026-04-05", 2'000'000, "", "shop"));
    space.json({"account", "rules", "add", "acme", "--project", "shop"});
    COMPARE_TEXT(balanceOf(space, "acme"), "17");

    space.write("log.jsonl",
                log + line(Chat{.id = "d", .model = "unheard-of", .members = R"("account":"acme",)"}));
    space.json({"sources", "set", "log.jsonl", "--no-watch"});
    VERIFY_CONTAINS(space.run({"export", "ledger"}).err, "1 request");
}

void AccountsTest::aReopenedAccountKeepsItsTerms() {
    Workspace space;
    space.json({"account", "add", "acme", "--postpaid", "--markup", "2", "--warn-below", "-5"});
    space.json({"account", "close", "acme"});
    const QJsonValue account = space.json({"account", "add", "acme"});
    QCOMPARE(listed(QJsonArray{account}, {"postpaid", "closed", "warn_below_usd"}) + " " +
                 listed(account["plans"], {"markup"}),
             "true/false/-5 2");
}

void AccountsTest::pricesGoByTheRequestsOwnTime() {
    Workspace space;
    space.json({"account", "add", "acme", "--markup", "2"});
    space.json({"account", "set", "acme", "--markup", "3"});
    importLines(space,
                spend("a", "2026-03-02", 1'000'000, "acme") + spend("b", "2026-04-11", 1'000'000, "acme"));
    space.json({"reprice"});
    COMPARE_TEXT(space.rows("month", "billed_usd"), "2026-03=4 2026-04=6");
    space.json({"account", "set", "acme", "--at-cost", "--from", "2026-03-01"});
    COMPARE_TEXT(balanceOf(space, "acme"), "-4");
}

void AccountsTest::aSubscriptionIsNeverDebited() {
    Workspace space;
    space.json({"account", "add", "acme", "--markup", "2"});
    importLines(space, spend("a", "2026-03-02", 1'000'000, "acme"));
    space.json({"import", space.path("log.jsonl"), "--subscription"});
    COMPARE_TEXT(balanceOf(space, "acme"), "0");
    QVERIFY(space.json({"invoice", "--account", "acme", "--month", "2026-03"})["lines"].toArray().isEmpty());
    space.json({"sources", "set", "log.jsonl", "--no-subscription"});
    COMPARE_TEXT(balanceOf(space, "acme"), "-4");
}

void AccountsTest::aLowBalanceWarnsOnlyWhenAskedTo() {
    Workspace space;
    space.json({"account", "add", "acme"});
    space.json({"ledger", "topup", "acme", "20", "--at", "2026-04-01"});
    // $14 over the seven days before 10 April. Today's dollar is not yet part of the rate.
    const std::string log =
        spend("a", "2026-04-02", 500'000, "acme") + spend("b", "2026-04-03", 3'500'000, "acme") +
        spend("c", "2026-04-09", 3'500'000, "acme") + spend("d", "2026-04-10T01:00:00Z", 500'000, "acme");
    QVERIFY(space.run({"import", space.write("a.jsonl", log)}).err.empty());
    QCOMPARE(listed(QJsonArray{space.json({"account", "set", "acme", "--warn-below", "4"})},
                    {"balance_usd", "per_day_usd", "days_left", "below_threshold"}),
             "4/2/2/false");
    VERIFY_CONTAINS(
        space.run({"import", space.write("b.jsonl", spend("e", "2026-04-10", 500'000, "acme"))}).err,
        "The balance of acme is $3.00, below its refill threshold of $4.00.");
}

void AccountsTest::wrongCallsChangeNothing() {
    Workspace space;
    space.json({"account", "add", "acme"});
    using Call = std::pair<int, std::vector<std::string>>;
    for (const auto& [status, words] :
         {Call{1, {"account", "add", "acme"}}, Call{1, {"account", "add", " "}},
          Call{1, {"account", "add", "a\x1b[2J"}}, Call{2, {"account", "add", "b", "--markup", "0"}},
          Call{2, {"account", "add", "b", "--markup", "25%"}},
          Call{2, {"account", "add", "b", "--markup", "2", "--internal"}},
          Call{1, {"account", "add", "b", "--rate-card", space.write("none.json", "[]")}},
          Call{1, {"account", "show", "Acme"}}, Call{2, {"account", "set", "acme"}},
          Call{1, {"account", "rules", "add", "b", "--project", "p"}},
          Call{2, {"account", "rules", "add", "acme"}},
          Call{1, {"account", "rules", "remove", "--project", "p"}}}) {
        const Outcome outcome = space.run(words);
        QVERIFY2(outcome.status == status, (words.back() + ": " + outcome.err).c_str());
    }
    QCOMPARE(listed(space.json({"account"})["accounts"], {"name"}), "acme");
}

} // namespace meterbook::test
