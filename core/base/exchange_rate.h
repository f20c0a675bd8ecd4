#pragma once

#include "core/base/money.h"

namespace meterbook {

/// What the user says that another currency is worth.
struct ExchangeRate {
    std::string currency; ///< An ISO 4217 code.
    Money dollarsPerUnit;

    /// Reads "EUR=1.08".
    [[nodiscard]] static Result<ExchangeRate> parse(std::string_view text);

    /// The decimals of the currency's smallest unit.
    [[nodiscard]] int places() const;

    bool operator==(const ExchangeRate&) const = default;
};

} // namespace meterbook
