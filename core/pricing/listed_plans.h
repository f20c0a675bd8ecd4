// The flat plans that providers sell, from resources/providers. docs/plans.md says how sure the figures are.
#pragma once

#include "core/base/money.h"

#include <string>
#include <vector>

namespace meterbook {

struct ListedPlan {
    std::string name;
    std::string provider;
    Money fee; ///< For a month.
    std::string loggedAs;
    std::int64_t allowance = 0; ///< As advertised, in multiples of its provider's basic plan. 0 if unknown.
};

/// Each provider's, cheapest first.
[[nodiscard]] const std::vector<ListedPlan>& listedPlans();
/// By its name in any case and with any separators, as in "claude-max" or "Cursor Pro+". Null if there is
/// none.
[[nodiscard]] const ListedPlan* findListedPlan(std::string_view name);

/// The formats of a provider's own agent, whose logs do not say that a plan pays.
[[nodiscard]] std::vector<std::string> formatsCoveredByPlanOf(const std::string& provider);

} // namespace meterbook
