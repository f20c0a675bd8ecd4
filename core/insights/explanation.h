// An explanation splits the change in spend between two periods among drivers, such as the number of
// requests.
#pragma once

#include "core/insights/causes/book_diagnosis.h"
#include "core/usage/totals.h"

#include <map>
#include <string>

namespace meterbook {

enum class DriverKind : std::uint8_t { Volume, ModelMix, PromptSize, Cache, OutputLength, Reasoning, Price };

inline constexpr std::array<std::string_view, 7> driverNames = {
    "volume", "model_mix", "prompt_size", "cache", "output_length", "reasoning", "price"};

/// One for each kind of driver.
using DriverAmounts = std::array<Money, driverNames.size()>;

/// Priced usage by model. Providers' totals, marked true, stay apart from requests: they count differently.
using ModelSums = std::map<std::pair<std::string, bool>, Totals>;

/// The amounts add up to the change exactly.
[[nodiscard]] DriverAmounts splitChange(ModelSums before, ModelSums after);

struct Driver {
    DriverKind kind = DriverKind::Volume;
    Money amount;
    std::vector<std::pair<std::string, Money>> projects; ///< Largest first. They add up to the amount.
    bool leavesOutUnpriced = false;
};

/// Why a period's spend differs from that of the one before.
struct Explanation {
    DaySpan days;
    DaySpan daysBefore;
    Totals before;
    Totals after;
    bool isOfPlans = false; ///< It is about what plans cover, and not spend.
    Totals beside;          ///< The other of those two, unless the filter left it out.
    Totals besideBefore;
    std::vector<Driver> drivers; ///< Every kind, in order. They add up to the change.
    Money ofRunaways;            ///< The part of the volume driver that is runaways, which no other has.
    std::vector<Cause> causes;   ///< Largest first. No dollar is in two of them.
    bool hasEveryRequest = true; ///< Otherwise the causes were found in sums by day.
    bool predatesBook = false;   ///< The book's history starts too late to cover the earlier period.
    bool isUnfinished = false;   ///< The later period has not ended.

    [[nodiscard]] Money change() const { return after.cost - before.cost; }
    /// Part of the price driver, and of what no cause explains.
    [[nodiscard]] Money ofPlanFees() const { return after.planFees - before.planFees; }
    [[nodiscard]] const Driver& largest() const;
    /// What the causes leave of the change: the calendar, slow growth and the usual ups and downs.
    [[nodiscard]] Money unexplained() const;
};

/// All time has no period before it, so the book's latest 30 days stand in for a filter that lacks a day.
[[nodiscard]] Filter periodToExplain(Book& book, Filter filter, const Zone& zone, Instant now);

/// The filter must have both of its days.
[[nodiscard]] Explanation explain(Book& book, const Filter& asked, const Zone& zone, Instant now,
                                  Effort effort = Effort::Full);

} // namespace meterbook
