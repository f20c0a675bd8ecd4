// The log of a small app in April and May 2026, into which a test plants what it wants found.
#pragma once

#include "tests/support/logs.h"

#include <QDate>

#include <functional>

namespace meterbook::test {

struct ShopCall {
    QDate day;
    int hour = 0;
    std::string feature;
    std::string customer;
    std::string release = "1.0";
    Chat chat;
    int copies = 1;
};

/// Each hour of each day has two calls of gpt-4.1 for the customer north or south, in turn. One is of
/// `support`: 25,000 tokens of which 20,000 are cached, and 300 out, for $0.0224. One is of `summarize`:
/// 9,000 and 300, for $0.0204. `change` may alter each.
[[nodiscard]] std::string shopLog(const std::function<void(ShopCall&)>& change = {});

/// 300 calls of `summarize`, one each 9 seconds from 14:00 UTC: 90,000 in and 4,000 out, $63.60 in all.
[[nodiscard]] std::string shopLoop(QDate day, const std::string& session);

/// From 25 May `support` has no cache, which costs 7 × 24 × 20,000 × $1.50 a million = $5.04. On 29 May the
/// session "loop" loops.
[[nodiscard]] std::string shopWithTwoFaults();

} // namespace meterbook::test
