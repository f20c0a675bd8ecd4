// How a budget stands in its current period, and the alerts that it has due.
#pragma once

#include "core/insights/budget.h"

namespace meterbook {

/// Where the period's spend should end. It is an estimate, so dollars are rounded to three digits or the
/// cent.
struct BudgetForecast {
    Int128 likely = 0;
    Int128 low = 0;
    Int128 high = 0;
};

/// A budget in its present period.
struct BudgetStatus {
    Budget budget;
    DaySpan period;
    Totals totals;
    Totals uncounted;                       ///< What plans cover, if it leaves that out.
    std::optional<BudgetForecast> forecast; ///< Once there are three whole days of history.
    std::optional<QDate> runsOut;           ///< When the limit was passed, or should be within the period.
    std::vector<Int128> spentByDay;         ///< Running sums, at the end of each day of the period so far.
    std::vector<Int128>
        forecastByDay; ///< Where those should stand at the end of today, and of each day after.

    [[nodiscard]] Int128 spent() const { return budget.measure(totals); }
    [[nodiscard]] bool isPassed() const { return spent() > budget.limit; }
    /// What is left, or how far it is over.
    [[nodiscard]] Int128 gap() const { return isPassed() ? spent() - budget.limit : budget.limit - spent(); }
    [[nodiscard]] bool isHeadingOver() const { return forecast && forecast->likely > budget.limit; }
    [[nodiscard]] double shareUsed() const {
        return static_cast<double>(spent()) / static_cast<double>(budget.limit);
    }
    /// The highest that it has reached, or 0.
    [[nodiscard]] int threshold() const;
    /// The usage that it has counted.
    [[nodiscard]] Filter scope() const;
};

/// It counts the days up to and including that of `now`.
[[nodiscard]] BudgetStatus budgetStatus(Book& book, const Budget& budget, const Zone& zone, Instant now,
                                        Basis basis = Basis::Combined);
[[nodiscard]] std::vector<BudgetStatus> budgetStatuses(Book& book, const Zone& zone, Instant now);

/// Those that have reached a threshold that nobody has been told of in this period.
[[nodiscard]] std::vector<BudgetStatus> untoldAlerts(Book& book, std::span<const BudgetStatus> statuses);
/// The same, and marks them as told, so that of several windows only one tells.
[[nodiscard]] std::vector<BudgetStatus> claimAlerts(Book& book, std::span<const BudgetStatus> statuses);

} // namespace meterbook
