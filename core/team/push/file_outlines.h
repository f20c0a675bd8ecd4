#pragma once

// Two members may hold versions of one table, or unrelated files with an equal line. Each push shares
// outlines of such files, and tells the server what they are to the others'.

#include "core/book/file_versions.h"
#include "core/team/membership.h"
#include "core/team/postgres/team_server.h"

namespace meterbook {

/// Shares those that have changed, and withdraws those that are gone. Says whether the book has any.
/// `catalogue` is the team's.
bool shareOutlines(TeamServer& server, Book& own, const std::string& book, const Catalogue& catalogue);

/// Takes these rows out of the outlines of another of the member's books.
void withdrawFromOutlines(TeamServer& server, const std::string& book, std::span<const Key> keys);

/// From the hex in which the server gives them.
[[nodiscard]] std::vector<FileRow> rowsOfOutline(std::string_view hex);
/// The labels that an import gave a file, as its outline has them.
[[nodiscard]] Labels labelsOfOutline(std::string_view text);

} // namespace meterbook
