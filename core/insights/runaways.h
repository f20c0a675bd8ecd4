// A runaway is an hour, a day or a session that cost far more than usual.
#pragma once

#include "core/insights/causes/cause.h"

namespace meterbook {

enum class RunawayKind : std::uint8_t { Hour, Day, Session };

inline constexpr std::array<std::string_view, 3> runawayKindNames = {"hour", "day", "session"};

/// An hour, a day or a session that cost far more than those before it.
struct Runaway {
    RunawayKind kind = RunawayKind::Day;
    QDate day;        ///< For a session, its last.
    std::string hour; ///< With its offset, for an hour.
    Filter scope;     ///< Its requests.
    Labels culprit;   ///< The project and model that account for most of the excess, and a session's name.
    std::int64_t requests = 0;
    Money cost;
    Money usual;
    bool hasSubscriptionUse = false;

    [[nodiscard]] Money excess() const { return cost - usual; }
};

/// Those among the usage that the filter passes, by excess. An hour or a session that is part of a flagged
/// day is left out.
[[nodiscard]] std::vector<Runaway> findRunaways(Book& book, const Filter& filter, const Zone& zone);

/// Whether a significant cause says more about the same day.
[[nodiscard]] bool isToldBy(std::span<const Cause> causes, const Runaway& runaway);

} // namespace meterbook
