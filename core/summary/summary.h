// A summary is the figures of `meterbook report`: one period's spend, for someone who has a minute.
#pragma once

#include "core/book/file_versions.h"
#include "core/book/repricing.h"
#include "core/insights/budget_status.h"
#include "core/insights/explanation.h"
#include "core/reports/usage_report.h"
#include "core/summary/period.h"

namespace meterbook {

/// A summary names this many projects and models, and adds up the rest.
inline constexpr std::size_t mostRanked = 5;

struct SummaryOrder {
    Filter filter;                    ///< An open end reaches to the book's first request, or to today.
    std::optional<CalendarUnit> unit; ///< That of its named range, if it has one.
    Zone zone;
    Instant now;
    std::optional<Instant> pulledAt; ///< For a team's book.
    bool isSample = false;
};

struct RankedValue {
    std::string value;
    Totals totals;
    Totals before;
};

struct Ranking {
    Label label = Label::Project;
    std::vector<RankedValue> top; ///< Most expensive first.
    std::int64_t otherCount = 0;
    RankedValue others; ///< With what had usage only in the period before.
};

struct SummaryBar {
    DaySpan days;
    Totals totals;
    std::vector<Money> byModel; ///< The top models in order, then the others.
};

/// A budget in the last of its periods that the summary touches.
struct SummaryBudget {
    BudgetStatus status;
    bool hasEnded = false;
    std::int64_t earlierOverruns = 0; ///< In its other periods that ended in the summary's days.
};

struct Summary {
    SummaryOrder order;
    SummaryPeriod period;
    DaySpan daysSoFar;
    std::optional<DaySpan> daysInBook; ///< Whatever the filter.
    Explanation change;                ///< If it is of plans, so are the forecast, bars and rankings.
    Totals spend;
    Totals onPlans;
    std::optional<BudgetForecast> forecast;

    TimeUnit barUnit = TimeUnit::Day;
    std::vector<SummaryBar> bars; ///< Of the whole period.
    Ranking projects;
    Ranking models;
    std::vector<SummaryBudget> budgets; ///< Those of the filter's labels, with the worst first.

    std::vector<UnpricedModel> unpriced;
    std::vector<VersionPair> questions;
    WaitingRequests waiting;

    /// Whether the book has anything to set the period against.
    [[nodiscard]] bool hasPeriodBefore() const { return !change.predatesBook || !change.before.isEmpty(); }
    [[nodiscard]] bool knowsChange() const {
        return hasPeriodBefore() && !change.before.isWhollyUnpriced() && !change.after.isWhollyUnpriced();
    }
    /// The change as a share of the period before. Nothing if that would mislead.
    [[nodiscard]] std::optional<double> relativeChange() const;
};

/// Throws Failure for a period that has not begun.
[[nodiscard]] Summary summarise(Book& book, const SummaryOrder& order);

} // namespace meterbook
