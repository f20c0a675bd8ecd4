#pragma once

#include "core/summary/page.h"
#include "core/summary/summary.h"

namespace meterbook {

/// What the summary says, in the presentation's language and currency.
[[nodiscard]] SummaryPage pageOf(const Summary& summary);

} // namespace meterbook
