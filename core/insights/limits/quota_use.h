// Readings joined with the plan's requests: who used a window, and what a percent of it is worth.
#pragma once

#include "core/insights/limits/limit_window.h"
#include "core/usage/totals.h"

namespace meterbook {

struct SessionQuota {
    std::string session; ///< Empty for the requests that have none.
    std::string project;
    Totals totals;
    std::optional<std::int64_t> used; ///< In hundredths of a percent. Nothing if no readings measure it.
};

/// What the requests between readings cost at API prices, against how far the readings rose.
struct PercentWorth {
    Totals totals;
    std::int64_t rise = 0;   ///< In hundredths of a percent,
    std::int64_t margin = 0; ///< give or take this, since readings are rounded.

    [[nodiscard]] Money amount() const { return over(rise); }
    [[nodiscard]] Money low() const { return over(rise + margin); }
    [[nodiscard]] Money high() const { return over(rise - margin); }

private:
    [[nodiscard]] Money over(std::int64_t hundredths) const {
        return Money::fromPicos(divideHalfEven(totals.cost.picos() * onePercent, hundredths));
    }
};

struct QuotaUse {
    LimitWindow window;
    std::vector<SessionQuota> sessions; ///< Largest first.
    std::int64_t unexplained = 0;       ///< With the sessions' parts, it adds up to the reading.
    std::optional<PercentWorth> worth;
    bool lacksPrices = false; ///< That is why it has no worth.

    [[nodiscard]] std::vector<std::string> sessionIds() const;
};

struct LimitsReport {
    std::vector<QuotaUse> latest; ///< Of latestWindows().
    std::vector<QuotaUse> weeks;  ///< The weekly windows that have a worth, oldest first.

    /// The last of those for this provider. Null if there is none.
    [[nodiscard]] const QuotaUse* lastWeekOf(const std::string& provider) const;
};

/// From the readings and requests up to `now`, over nine weeks.
[[nodiscard]] LimitsReport limitsReport(Book& book, Instant now);

} // namespace meterbook
