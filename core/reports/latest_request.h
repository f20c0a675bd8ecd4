#pragma once

#include "core/book/requests.h"
#include "core/reports/filter.h"

namespace meterbook {

/// The latest request that passes the filter's labels and has a session. One dated after `now` is never it.
[[nodiscard]] std::optional<ListedRequest> latestOfSessions(Book& book, const Filter& filter, Instant now);

} // namespace meterbook
