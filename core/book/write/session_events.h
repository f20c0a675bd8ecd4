#pragma once

// A sender's event stands for part of an agent's total only at what that part is worth.

#include "core/book/sighting.h"
#include "core/pricing/pricer.h"

namespace meterbook {

/// The event without its stated cost, and with the total's terms where its own would be cheaper. Nothing if
/// it would still lower what the total says was spent.
[[nodiscard]] std::optional<Sighting> eventWithinTotal(Sighting event, const Sighting& total, Pricer& pricer);

} // namespace meterbook
