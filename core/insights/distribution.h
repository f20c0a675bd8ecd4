// How requests' sizes and costs are spread: percentiles and histograms.
#pragma once

#include "core/book/requests.h"
#include "core/reports/label_values.h"
#include "core/reports/usage_report.h"

namespace meterbook {

enum class Quantity : std::uint8_t { Input, Prompt, Output, Reasoning, Cost };

inline constexpr std::array<std::string_view, 5> quantityNames = {
    "input_tokens", "prompt_tokens", "output_tokens", "reasoning_tokens", "cost_usd"};
inline constexpr std::array reportedPercentiles = {50, 90, 95, 99};

/// The values from one up to, but not including, another.
struct Bin {
    std::int64_t from = 0;
    Int128 until = 0;
    std::int64_t requests = 0;
};

/// Of one quantity over some requests: tokens, or picos.
struct Distribution {
    std::int64_t count = 0; ///< With none, the rest means nothing.
    std::array<std::int64_t, reportedPercentiles.size()> percentiles{};
    std::int64_t most = 0;
    std::vector<Bin>
        histogram; ///< Zero has its own bin. The other edges are 1, 2 and 5 times a power of ten.
};

struct RequestStats {
    Totals totals;
    std::int64_t summedRequests = 0;
    /// Sums and incomplete requests are in none, unpriced ones not in the cost's, and reasoning counts where
    /// it is reported.
    std::array<Distribution, quantityNames.size()> distributions;
    std::int64_t dearestRequests = 0; ///< 1% of those that have a cost, rounded up.
    std::optional<double> dearestShare;

    [[nodiscard]] const Distribution& of(Quantity quantity) const {
        return distributions.at(static_cast<std::size_t>(quantity));
    }
};

struct StatsReport {
    std::vector<Dimension> by;
    std::vector<std::pair<std::vector<std::string>, RequestStats>>
        rows; ///< By their keys. None without `by`.
    RequestStats all;
};

/// Reads each request once, and holds 40 bytes for it.
[[nodiscard]] StatsReport statsReport(Book& book, const Filter& filter, std::vector<Dimension> by,
                                      const Zone& zone);

/// The same for all the requests, and for each series of a chart.
struct SplitStats {
    RequestStats all;
    Series series; ///< None without a label.
    std::vector<RequestStats> bySeries;
};

[[nodiscard]] SplitStats splitStats(Book& book, const Filter& filter, std::optional<Label> by,
                                    const Zone& zone);

/// One bar of a histogram.
struct QuantityBin {
    Quantity quantity = Quantity::Cost;
    Bin bin;
};

/// The first of the requests that it counts, and the totals of them all.
[[nodiscard]] std::pair<std::vector<ListedRequest>, Totals> requestsInBin(Book& book, const Filter& filter,
                                                                          const QuantityBin& bar,
                                                                          const RequestChoice& choice,
                                                                          const Zone& zone);

/// By nearest rank. It reorders the values, of which there is at least one.
[[nodiscard]] std::int64_t percentileOf(std::span<std::int64_t> values, int percent);

} // namespace meterbook
