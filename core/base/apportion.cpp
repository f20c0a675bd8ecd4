#include "core/base/apportion.h"

#include <algorithm>

namespace meterbook {

std::vector<Int128> apportion(std::span<const Int128> parts, Int128 unit, Int128 total) {
    std::vector<Int128> shares;
    std::vector<std::pair<Int128, std::size_t>> remainders;
    for (const Int128 part : parts) {
        const Int128 remainder = ((part % unit) + unit) % unit; // Rounds a negative part down too.
        remainders.emplace_back(-remainder, shares.size());
        total -= shares.emplace_back((part - remainder) / unit);
    }
    std::ranges::sort(remainders);
    for (const auto& [remainder, index] : remainders) {
        shares[index] += total-- > 0 ? 1 : 0;
    }
    return shares;
}

} // namespace meterbook
