// The fields that readings of limits share. A bad one gives no reading, and never costs a request.
#pragma once

#include "core/base/decimal.h"
#include "core/parse/json.h"
#include "core/usage/limit_terms.h"

namespace meterbook {

inline constexpr std::size_t longestLimitName = 100;

/// In units of 10^-places, from 0 to `most`.
[[nodiscard]] inline std::optional<std::int64_t> boundedNumber(Json field, int places, std::int64_t most) {
    const std::optional<ScaledDecimal> number = parseDecimal(field.writtenText(), places);
    return number && number->units >= 0 && number->units <= most
               ? std::optional(static_cast<std::int64_t>(number->units))
               : std::nullopt;
}

/// The last request can overshoot a limit. Far more than that is no percentage: Claude Code has put an epoch
/// there.
[[nodiscard]] inline std::optional<std::int64_t> usedHundredthsIn(Json percentage) {
    return boundedNumber(percentage, 2, 2 * wholeLimit);
}

[[nodiscard]] inline Instant resetIn(Json field) {
    const Instant time = parseInstant(field.text()).value_or(Instant());
    return isPlausible(time) ? time : Instant();
}

} // namespace meterbook
