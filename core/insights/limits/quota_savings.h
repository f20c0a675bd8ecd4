// Under a flat plan a saving is no money, but quota.
#pragma once

#include "core/insights/limits/limit_window.h"
#include "core/insights/savings.h"

#include <QJsonArray>

namespace meterbook {

struct QuotaSaving {
    Saving saving; ///< At API prices.
    std::string provider;
    std::string limit;           ///< Its title.
    std::int64_t hundredths = 0; ///< Of a percent of one week's limit.
};

/// Largest first, from 1% up, for the plans of whose weekly limit the worth is known.
[[nodiscard]] std::vector<QuotaSaving> findQuotaSavings(Book& book, const Filter& filter, const Zone& zone,
                                                        Instant now);

/// "about 12% of the Codex weekly limit".
[[nodiscard]] std::string quotaText(const QuotaSaving& saving);
[[nodiscard]] std::string quotaSavingsNote();
[[nodiscard]] QJsonArray quotaSavingsJson(std::span<const QuotaSaving> savings);

} // namespace meterbook
