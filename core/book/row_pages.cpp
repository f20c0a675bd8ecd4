#include "core/book/row_pages.h"

namespace meterbook {

PageOfIds pageOfIds(Database& database, const std::string& table, const RowPage& page) {
    constexpr std::int64_t mostRowsSeen = 500'000;
    const std::int64_t lastId = database.integer("SELECT max(id) FROM " + table).value_or(0);
    PageOfIds found{.lastSeenId = std::min(lastId, page.afterId + mostRowsSeen)};
    for (Statement row = database.query("SELECT id FROM " + table +
                                            " NOT INDEXED WHERE id > ? AND id <= ? AND "
                                            "account_id = ? AND time >= ? AND time < ? ORDER BY id LIMIT ?",
                                        page.afterId, found.lastSeenId, page.accountId, toMillis(page.from),
                                        toMillis(page.until), page.limit + 1);
         row.next();) {
        found.ids.push_back(row.integer());
    }
    if (std::ssize(found.ids) > page.limit) {
        found.ids.pop_back();
        found.lastSeenId = found.ids.back();
    }
    found.hasMore = found.lastSeenId < lastId;
    return found;
}

} // namespace meterbook
