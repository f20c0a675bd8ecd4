// A usage report is the totals of some requests, in rows by some dimensions.
#pragma once

#include "core/reports/dimension.h"
#include "core/reports/filter.h"

namespace meterbook {

struct UsageRow {
    std::vector<std::string> keys; ///< One for each dimension. Empty where a label is absent.
    Totals totals;
};

/// Requests of one model that have no price, and why.
struct UnpricedModel {
    std::string model;
    std::string reason;
    std::int64_t requests = 0;
    std::string provider;

    /// A card would price it. Not so where the log names no model, or a currency has no rate.
    [[nodiscard]] bool needsCard() const { return reason.contains("card"); }
};

struct UsageReport {
    std::vector<Dimension> by;
    /// In order of their keys, except that a last dimension that is a label goes by cost, dearest first.
    std::vector<UsageRow> rows;
    Totals totals;
    std::vector<UnpricedModel> unpriced;
};

[[nodiscard]] UsageReport usageReport(Book& book, const Filter& filter, std::vector<Dimension> by,
                                      const Zone& zone);

/// The same without naming what is unpriced, for which each such request is read.
[[nodiscard]] UsageReport usageSums(Book& book, const Filter& filter, std::vector<Dimension> by,
                                    const Zone& zone);

/// Most requests first.
[[nodiscard]] std::vector<UnpricedModel> unpricedModels(Book& book, const Filter& filter, const Zone& zone);

/// Whether the first comes before the second in a list that starts with the dearest.
[[nodiscard]] bool isDearer(const Totals& left, const Totals& right);

} // namespace meterbook
