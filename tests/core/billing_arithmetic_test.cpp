#include "tests/core/billing_arithmetic_test.h"

#include "core/base/apportion.h"
#include "core/billing/account_setup.h"
#include "core/billing/invoicing.h"
#include "core/book/request_writer.h"
#include "core/import/source_setup.h"
#include "core/pricing/card_reader.h"
#include "tests/support/billing.h"
#include "tests/support/registry.h"

namespace meterbook::test {
namespace {

const bool hasBillingArithmeticTest = registerTest<BillingArithmeticTest>();

QString apportioned(const std::vector<Int128>& parts, Int128 total) {
    QStringList shares;
    for (const Int128 share : apportion(parts, 100, total)) {
        shares << QString::number(static_cast<qint64>(share));
    }
    return shares.join(' ');
}

} // namespace

void BillingArithmeticTest::theLargestRemaindersAreRoundedUp() {
    QCOMPARE(apportioned({140, 135, 125}, 4), "2 1 1");
    QCOMPARE(apportioned({50, 50, 50, 50}, 2), "1 1 0 0");
    QCOMPARE(apportioned({-140, 270, 100}, 2), "-2 3 1"); // Remainders of 60, 70 and 0.
    QCOMPARE(apportioned({}, 0), "");
}

void BillingArithmeticTest::amountsAreReadAsPeopleTypeThem() {
    for (const auto& [typed, meant] : {std::pair("25", "25"),
                                       {" $1,000.50 ", "1000.5"},
                                       {"-0.25", "-0.25"},
                                       {"-$3", "-3"},
                                       {"$-3", "-3"},
                                       {".5", "0.5"},
                                       {"1,5", "1.5"},
                                       {"0,500", "0.5"},
                                       {"1.000,50", "1000.5"},
                                       {"1 000", "1000"},
                                       {"1,250", "1250"},
                                       {"1.250", "1.25"},
                                       {"12,50 $", "12.5"},
                                       {"USD 5.", "5"},
                                       {"−7", "-7"}}) {
        COMPARE_TEXT(parseTypedAmount(typed).value().toString(), meant);
    }
    for (const char* const typed :
         {"", "$", "€5", "1,2,3", "1.10.100", "1e3", "five", "5k", "1 2", "--5", "NaN"}) {
        QVERIFY2(!parseTypedAmount(typed), typed);
    }
}

void BillingArithmeticTest::chargesAddUpToThePrice() {
    const RateCard card = orThrow(parseRateCards(R"({"model": "m", "service_tiers": {"batch": 0.5},
        "fees": {"web_search": 10},
        "rates": {"input": 0.000001, "cache_read": 0.000001, "cache_write_1h": 4, "output": 8, "audio_output": 20}})"))
                              .front();
    const Usage usage{.input = 1,
                      .cacheRead = 1,
                      .cacheWrite1h = 1000,
                      .output = 300,
                      .audioOutput = 100,
                      .webSearches = 2};
    QStringList charges;
    for (const Charge& charge : chargesOf(usage, {.serviceTier = "batch"}, {}, card)) {
        charges << QString::fromStdString(std::string(nameOf(charge.kind)) + " " +
                                          std::to_string(charge.quantity) + " " +
                                          charge.unitPrice->toString() + " " + charge.amount.toString());
    }
    // The first two cost half a pico each, and one pico together.
    QCOMPARE(charges.join(", "),
             "input 1 0.0000005 0, cache_read 1 0.0000005 0.000000000001, cache_write_1h 1000 2 0.002, "
             "output 200 4 0.0008, audio_output 100 10 0.001, web_search 2 10000 0.02");
    COMPARE_TEXT(price(usage, {.serviceTier = "batch"}, {}, card)->total().toString(), "0.023800000001");
}

void BillingArithmeticTest::aMillionRequestsUnderAMicrocentSumExactly() {
#ifdef __SANITIZE_ADDRESS__
    QSKIP("Minutes under the sanitizers, where billing_simulation runs the same code on fewer requests.");
#endif
    Workspace space;
    space.now = at("2026-07-01");
    space.json({"account", "add", "acme", "--markup", "2.5"});
    {
        Book book(space.bookPath());
        const std::array paths{space.write("a.jsonl", "")};
        const std::int64_t source = addSources(book, paths, {}, {})->front().id;
        UsageRecord record{.time = at("2026-06-10"), .usage = {.cacheRead = 3}};
        record.labels[Label::Model] = "deepseek-v4-flash";
        record.labels[Label::Account] = "acme";
        RequestWriter writer(book);
        for (int batch = 0; batch < 100; ++batch) {
            SightingPacker records(source, {});
            for (int i = 0; i < 10'000; ++i) {
                record.key = Key::of(std::to_string((batch * 10'000) + i));
                records.add(UsageRecord(record));
            }
            writer.store(std::array{records.take()});
        }
        writer.commit();
    }
    // Each costs 3 × $0.0028 / 1,000,000 = $0.0000000084, and is billed 2.5 times that.
    QCOMPARE(space.totals()["requests"], 1'000'000);
    COMPARE_TEXT(space.cost(), "0.0084");
    COMPARE_TEXT(balanceOf(space, "acme"), "-0.021");
    QCOMPARE(selected(space, "SELECT count(*) || ' ' || sum(amount_picos) FROM credit_ledger"),
             "1000000 -21000000000");
    const QJsonValue invoice = space.json({"invoice", "--account", "acme", "--month", "2026-06", "--issue"});
    QCOMPARE(listed(invoice["lines"], {"quantity", "unit_price_per_million", "exact_usd", "amount_usd"}),
             "3000000/0.007/0.021/0.02");
    QCOMPARE(space.json({"reconcile", "--provider", "deepseek", "--month", "2026-06", "--invoice-usd",
                         "0.0084"})["drift_bps"],
             0);
}

} // namespace meterbook::test
