#pragma once

#include "core/base/decimal.h"

#include <span>
#include <vector>

namespace meterbook {

/// Rounds each of parts ÷ unit to a whole number so that they add up to `total`, by largest remainder; the
/// earlier part wins a tie. `total` is their sum ÷ unit, rounded either way.
[[nodiscard]] std::vector<Int128> apportion(std::span<const Int128> parts, Int128 unit, Int128 total);

} // namespace meterbook
