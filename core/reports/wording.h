// A report's dimensions, labels and caveats as people read them.
#pragma once

#include "core/reports/dimension.h"
#include "core/reports/usage_report.h"
#include "core/text/figures.h"
#include "core/usage/totals.h"

namespace meterbook {

/// "project" or "week", in the user's language.
[[nodiscard]] std::string wordFor(Dimension dimension);

/// A label's value, or "(no project)" and the like.
[[nodiscard]] std::string labelText(Label label, const std::string& value);

/// How a period is named beside the one that it is compared with: "the day before", "in May" or "in the 7
/// days before".
[[nodiscard]] std::string periodBeforeText(DaySpan days, DaySpan before);

/// A sentence for each way in which the totals are not the whole truth.
[[nodiscard]] std::vector<std::string> caveats(const Totals& totals, std::span<const UnpricedModel> unpriced,
                                               Currency currency = Currency::Display);

} // namespace meterbook
