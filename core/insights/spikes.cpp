#include "core/insights/spikes.h"

#include <algorithm>

namespace meterbook {

std::vector<Spike> spikesIn(const SpendingSeries& series, const LookBack& lookBack) {
    constexpr std::int64_t factor = 3;
    constexpr std::int64_t leastRequests = 10;
    constexpr Money leastExcess = Money::fromCents(100);
    constexpr Money leastExcessAtUsualPace =
        Money::fromCents(500); // Below this, one dear request can be the cause.
    std::vector<Spike> spikes;
    std::vector<Spending> past;
    const auto medianOf = [&](auto figure) {
        const auto median = past.begin() + (std::ssize(past) / 2);
        std::ranges::nth_element(past, median, {}, figure);
        return (*median).*figure;
    };
    for (auto each = series.begin(); each != series.end(); ++each) {
        const auto& [slot, spending] = *each;
        if (spending.cost < leastExcess || spending.requests < leastRequests ||
            slot - series.begin()->first < lookBack.leastAge) {
            continue;
        }
        past.clear();
        std::transform(series.lower_bound(slot - lookBack.slots), each, std::back_inserter(past),
                       [](const auto& earlier) { return earlier.second; });
        const auto comesNear = [cost = spending.cost](const Spending& earlier) {
            return earlier.cost * factor >= cost;
        };
        if (std::ssize(past) < lookBack.leastActive || std::ranges::count_if(past, comesNear) > 1) {
            continue;
        }
        const Money usual = medianOf(&Spending::cost);
        const bool isBusier = spending.requests >= 2 * medianOf(&Spending::requests);
        if (spending.cost - usual >= (isBusier ? leastExcess : leastExcessAtUsualPace)) {
            spikes.push_back({.slot = slot, .spending = spending, .usual = usual});
        }
    }
    return spikes;
}

} // namespace meterbook
