// What a team's people have yet to decide or should hear of: pairs of members' files, and recounts that wait.
#pragma once

#include "core/book/file_versions.h"
#include "core/book/recounts.h"
#include "core/team/postgres/team_server.h"

namespace meterbook {

/// Call it inside a transaction on each side.
void pullOpenMatters(TeamServer& server, Book& copy);

/// What a path has in place of the name of a file that is none of the member's business.
inline constexpr std::string_view hiddenFileName = "/…";

/// A path is the member and the file's name, as in alice/may.csv. Others' files show only in open questions,
/// with no name.
[[nodiscard]] std::vector<VersionPair> pulledPairs(Book& copy);
/// Those that are open in members' own books, which only they can answer.
[[nodiscard]] std::vector<VersionPair> pulledOwnQuestions(Book& copy);
[[nodiscard]] std::vector<WaitingRecount> pulledRecounts(Book& copy);
/// Those whose totals have yet to be set against the calls that were last pushed or taken back.
[[nodiscard]] std::int64_t pulledWaitingSessions(Book& copy);
/// Whether a push or an answer was cut short, so that requests are yet to be derived again.
[[nodiscard]] bool hasPulledUnsettledKeys(Book& copy);

} // namespace meterbook
