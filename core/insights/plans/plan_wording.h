// Plans and their cycles as people and programs read them.
#pragma once

#include "core/insights/plans/plan_review.h"

#include <QJsonObject>

namespace meterbook {

/// "Claude Max", with its member in a team.
[[nodiscard]] std::string planTitle(const FlatPlan& plan);
/// "Claude Max: $100.00 a month from 2026-03-05."
[[nodiscard]] std::string planTerms(const FlatPlan& plan);
/// What has become of the plans other than `own`, each sentence after a space.
[[nodiscard]] std::string otherPlansText(std::span<const FlatPlan> before, std::span<const FlatPlan> after,
                                         const FlatPlan& own);
/// "Saved $312.40", or "The API would have cost $12.00 less".
[[nodiscard]] std::string verdictText(const FlatPlan& plan, const PlanCycle& cycle);
[[nodiscard]] std::string offerText(const PlanOffer& offer);
/// What a cycle's value leaves out.
[[nodiscard]] std::string planValueNote();

[[nodiscard]] QJsonObject toJson(const PlanReport& report);

} // namespace meterbook
