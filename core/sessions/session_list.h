// The sessions that have requests in a range, each with what tells it from the others.
#pragma once

#include "core/reports/arrangement.h"

namespace meterbook {

/// Only `totals` depends on the filter. The rest is of the whole session.
struct SessionSummary {
    std::string id;
    std::string title;
    std::string pullRequest; ///< Its address.
    // These four have the most expensive first.
    std::vector<std::string> projects;
    std::vector<std::string> branches;
    std::vector<std::string> models;
    std::vector<std::string> members; ///< In a team's book.
    Instant firstRequest;
    Instant lastRequest;
    bool isTimed = false; ///< It is more than sums, and its log has times.
    Totals totals;
    Totals whole;

    [[nodiscard]] std::optional<std::chrono::seconds> duration() const {
        return isTimed ? std::optional(std::chrono::round<std::chrono::seconds>(lastRequest - firstRequest))
                       : std::nullopt;
    }
    /// The filter leaves some of it out.
    [[nodiscard]] bool isPart() const {
        return totals.requests != whole.requests || totals.cost != whole.cost;
    }
};

enum class SessionOrder : std::uint8_t { Start, Duration, Title, Project, Spend, OnPlans };

inline constexpr std::array<std::string_view, 6> sessionOrderNames = {
    "started_at", "duration_seconds", "title", "project", "spend_usd", "subscription_usd"};

/// Which of the matching sessions to list.
struct SessionChoice {
    using Order = std::variant<SessionOrder, Figure>;

    Order order = SessionOrder::Start;
    bool isAscending = false;
    std::int64_t limit = 20;
    std::string search; ///< Part of a title, a branch, a pull request's address or a label.
};

struct SessionList {
    std::vector<SessionSummary> sessions;
    // These are of all that match, whatever the limit.
    std::int64_t count = 0;
    Totals totals;
};

/// Titles and pull requests come from `ownBook`, which is `book` itself unless that is a team's.
[[nodiscard]] SessionList listSessions(Book& book, Book& ownBook, const Filter& filter,
                                       const SessionChoice& choice, const Zone& zone);

} // namespace meterbook
