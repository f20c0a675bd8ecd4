// Sorting and cutting a report's rows.
#pragma once

#include "core/reports/usage_report.h"

namespace meterbook {

enum class Figure : std::uint8_t {
    Requests,
    Input,
    CacheRead,
    CacheWrite,
    Output,
    Reasoning,
    CacheHitRate,
    Cost
};

/// As the totals' keys have them.
inline constexpr std::array<std::string_view, 8> figureNames = {
    "requests",      "input_tokens",     "cache_read_tokens", "cache_write_tokens",
    "output_tokens", "reasoning_tokens", "cache_hit_rate",    "cost_usd"};

/// What totals sort by under that figure.
[[nodiscard]] Int128 figureOf(const Totals& totals, Figure figure);

/// Which of a report's rows to show, and in what order.
struct Arrangement {
    std::string search;
    std::optional<std::variant<Dimension, Figure>> sortBy;
    bool isAscending = false;
};

/// Keeps the rows of which a key holds the search's text, sorts them, and makes the totals theirs.
[[nodiscard]] UsageReport arranged(UsageReport report, const Arrangement& arrangement);

} // namespace meterbook
