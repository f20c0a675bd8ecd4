#pragma once

#include "core/base/phrase.h"
#include "core/reports/amounts.h"
#include "core/reports/dimension.h"
#include "core/reports/usage_report.h"

namespace meterbook {

// Figures as people read them. The window and the terminal share these, so that they always agree.

inline constexpr std::string_view noFigure = "–";

/// The cost, with a "+" if some of it is missing, or "unpriced" if all is.
[[nodiscard]] std::string costText(const Totals& totals, Currency currency = Currency::Display);

/// How many, or a dash where a provider reports usage and no count.
[[nodiscard]] std::string requestsText(const Totals& totals);

/// "1.23M".
[[nodiscard]] std::string compact(std::int64_t count);
/// "42.1%". Only all reads as 100%, and only none as 0%.
[[nodiscard]] std::string percent(std::optional<double> share, int decimals = 1);

/// "just now", "5 minutes ago".
[[nodiscard]] std::string timeAgo(Instant then, Instant now);

/// "project" or "week", in the user's language.
[[nodiscard]] std::string wordFor(Dimension dimension);

/// A label's value, or "(no project)" and the like.
[[nodiscard]] std::string labelText(Label label, const std::string& value);

/// A sentence for each way in which the totals are not the whole truth.
[[nodiscard]] std::vector<std::string> caveats(const Totals& totals, std::span<const UnpricedModel> unpriced,
                                               Currency currency = Currency::Display);

} // namespace meterbook
