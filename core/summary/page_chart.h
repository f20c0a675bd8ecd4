#pragma once

#include "core/summary/page.h"
#include "core/summary/summary.h"

namespace meterbook {

/// The bars on an axis of round amounts, without the series' names. It has none if no bar has a cost.
[[nodiscard]] PageChart chartOf(const Summary& summary);

} // namespace meterbook
