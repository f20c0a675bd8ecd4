#pragma once

#include "core/team/shared_tables.h"

namespace meterbook {

/// The copy of the team's book that this one keeps, in a folder beside it. Opening it contacts nobody.
[[nodiscard]] std::unique_ptr<Book> openTeamBook(const std::string& ownPath, SettingsSource settings);
[[nodiscard]] std::filesystem::path teamFolderOf(const std::string& ownPath);

[[nodiscard]] TeamServer& serverOf(Book& copy);

/// Brings the cards and accounts alone, which is all that a push needs.
void pullTerms(Book& copy);

/// The same, and the member's own book gets the team's cards.
void pullCards(Book& own, Book& copy);

/// Brings the team's sums by the days of this zone, and all else but its requests. The member's own book gets
/// the team's cards.
void pullTeam(Book& own, Book& copy, const Zone& zone);

/// Nothing before the first pull.
[[nodiscard]] std::optional<Instant> lastPullOf(Book& copy);

} // namespace meterbook
