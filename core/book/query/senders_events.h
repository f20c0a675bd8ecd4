#pragma once

#include "core/book/query/provider_totals.h"

namespace meterbook {

/// The part of a day's requests that the book has only by the word of a key's holder.
struct SendersEvents {
    LoggedDay all;
    std::map<std::int64_t, LoggedDay> byAccount;

    /// The day's other requests.
    [[nodiscard]] LoggedDay restOf(LoggedDay logged) const;
};

[[nodiscard]] SendersEvents sendersEventsOf(Book& book, const ProviderDay& day);

} // namespace meterbook
