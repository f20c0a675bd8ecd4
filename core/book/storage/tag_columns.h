// A request's row and a sighting's hold their tags as JSON. No sums go by them, so that a tag with a million
// values costs other reports nothing.
#pragma once

#include "core/book/sighting.h"
#include "core/sqlite/database.h"

namespace meterbook {

inline constexpr std::string_view tagColumns = "tags, default_tags";

inline void readTagColumns(Statement& row, Sighting& sighting) {
    sighting.record.labels.tags() = Tags::fromJson(row.view());
    sighting.defaults.labels.tags() = Tags::fromJson(row.view());
}

/// For SQLite's JSON functions. A key has no quotation marks.
[[nodiscard]] inline std::string pathOfTag(std::string_view key) {
    return std::string("$.\"").append(key).append("\"");
}

/// A key's holder can make up any number of keys, so only the first hundred are listed.
inline void noteTagInBook(Database& database, const std::string& key) {
    database.run("INSERT INTO tag_keys (key) SELECT ? WHERE (SELECT sum(is_in_book) FROM tag_keys) < 100 ON "
                 "CONFLICT DO NOTHING",
                 key);
    database.run("UPDATE tag_keys SET is_in_book = 1 WHERE key = ? AND NOT is_in_book", key);
}

} // namespace meterbook
