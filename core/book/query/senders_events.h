#pragma once

#include "core/book/account_resolver.h"
#include "core/book/query/provider_totals.h"

namespace meterbook {

/// A part of a day's requests that keys' holders have brought about.
struct KeysUsage {
    LoggedDay all;
    std::map<std::int64_t, LoggedDay> byAccount;

    void add(std::int64_t accountId, const std::string& modelKey, const Totals& totals);
    /// Takes out a part of itself.
    void subtract(const KeysUsage& part);
    /// The day's other requests.
    [[nodiscard]] LoggedDay restOf(LoggedDay logged) const;
};

/// What the book has only by their word.
[[nodiscard]] KeysUsage sendersEventsOf(Book& book, const ProviderDay& day);
/// That, and the calls that a meter has forwarded.
[[nodiscard]] KeysUsage meteredUsageOf(Book& book, const ProviderDay& day, const AccountResolver& resolver);

} // namespace meterbook
