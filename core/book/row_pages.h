#pragma once

#include "core/base/instant.h"
#include "core/book/sqlite.h"

#include <vector>

namespace meterbook {

/// Some of an account's requests or entries, in the order in which they were stored.
struct RowPage {
    std::int64_t accountId = 0;
    std::int64_t afterId = 0;
    std::int64_t limit = 0;
    Instant from = Instant::min();
    Instant until = Instant::max(); ///< Excluded.
};

struct PageOfIds {
    std::vector<std::int64_t> ids;
    std::int64_t lastSeenId = 0; ///< The next page starts after it, now or once there are more rows.
    bool hasMore = false;
};

/// `table` is "requests" or "ledger". A page looks at only so many rows, so it can be short though more
/// follow.
[[nodiscard]] PageOfIds pageOfIds(Database& database, const std::string& table, const RowPage& page);

} // namespace meterbook
