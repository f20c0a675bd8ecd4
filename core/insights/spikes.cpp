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
        if (spending.cost < leastExcess || slot - series.begin()->first < lookBack.leastAge) {
            continue;
        }
        past.clear();
        for (auto earlier = series.lower_bound(slot - lookBack.slots); earlier != each; ++earlier) {
            if (slot - earlier->first > lookBack.grace ||
                !std::ranges::binary_search(spikes, earlier->first, {}, &Spike::slot)) {
                past.push_back(earlier->second);
            }
        }
        const auto comesNear = [cost = spending.cost](const Spending& earlier) {
            return earlier.cost * factor >= cost;
        };
        if (std::ssize(past) < lookBack.leastActive || std::ranges::count_if(past, comesNear) > 1) {
            continue;
        }
        const Money usual = medianOf(&Spending::cost);
        const bool isBusier = spending.requests >= std::max(leastRequests, 2 * medianOf(&Spending::requests));
        if (spending.cost - usual >= (isBusier ? leastExcess : leastExcessAtUsualPace)) {
            spikes.push_back({.slot = slot, .spending = spending, .usual = usual});
        }
    }
    return spikes;
}

} // namespace meterbook
