// Where providers' reports show that they charged less for the logged requests than the list price.
#pragma once

#include "core/book/query/provider_totals.h"

namespace meterbook {

/// Some of one provider's requests of one day, and what it charged for them.
struct ChargedRequests {
    std::string provider;
    TimeSpan span;
    std::optional<std::string> modelKey; ///< With none, all of the day's.
    Totals logged;
    Money charged;
    std::optional<bool> areEvents; ///< Set if it is of senders' events alone, or of the other requests alone.
    bool leavesOutMeter = false;   ///< The report has no room for the meter's requests.
};

/// Only finished days count, and only where the report's list price or its tokens cover the requests.
[[nodiscard]] std::vector<ChargedRequests> chargedBelowList(Book& book);

/// The same for one day.
[[nodiscard]] std::vector<ChargedRequests> chargedBelowList(const ProviderDay& day, const LoggedDay& logged,
                                                            const Catalogue& catalogue);

} // namespace meterbook
