// Whether a plan is worth its fee, cycle by cycle.
#pragma once

#include "core/book/plans.h"
#include "core/pricing/listed_plans.h"

namespace meterbook {

enum class PlanVerdict : std::uint8_t {
    Unknown, ///< So far, or as far as the logs and the prices go, it is worth less than its fee.
    WorthIt, ///< The API would have cost at least the fee.
    ApiCheaper,
    OtherPlanCheaper
};

struct PlanCycle {
    DaySpan days;
    Totals used; ///< At API prices.
    bool isUnfinished = false;
    bool isOutsideLogs = false; ///< They begin after it does, or were not read up to its end.
    /// The highest reading of any limit, in hundredths of a percent. Nothing unless each day of use has one.
    std::optional<std::int64_t> peakHundredths;
    PlanVerdict verdict = PlanVerdict::Unknown;
    const ListedPlan* cheaper = nullptr; ///< The cheapest whose advertised allowance holds that peak.
};

struct PlanReview {
    FlatPlan plan;
    std::vector<PlanCycle> cycles; ///< The latest first.
};

/// A plan that the logs show and the book has no fee for.
struct PlanOffer {
    std::string provider;
    const ListedPlan* listed = nullptr; ///< If the logs name it.
    QDate since;                        ///< The first day on which they show it.
};

struct PlanReport {
    std::vector<PlanReview> reviews;
    std::vector<PlanOffer> offers;
    bool hasAgents = false; ///< Whose logs a plan may cover.
};

[[nodiscard]] PlanReport planReport(Book& book, const Zone& zone, Instant now);

} // namespace meterbook
