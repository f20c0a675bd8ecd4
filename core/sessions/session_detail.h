// One session opened: its timeline, and what its cost was for.
#pragma once

#include "core/sessions/session_list.h"
#include "core/sessions/timeline.h"

namespace meterbook {

/// A timeline has no more than the first of a session's requests.
inline constexpr std::int64_t mostTurns = 20'000;

struct SessionDetail {
    SessionSummary summary;
    Timeline timeline;
    /// By tool, subagent, skill, MCP server, branch and model. The rows of each add up to the session.
    std::vector<UsageReport> shares;
    std::vector<UnpricedModel> unpriced;
    Filter scope; ///< Its requests.
};

/// The whole session of exactly this id, or nothing. `ownBook` is as for listSessions().
[[nodiscard]] std::optional<SessionDetail> openSession(Book& book, Book& ownBook, const std::string& id,
                                                       const Zone& zone);

/// How many cache misses it has, as `requests`, and what they cost. They are incomplete where the timeline
/// is.
[[nodiscard]] Totals missesOf(const SessionDetail& detail);

} // namespace meterbook
