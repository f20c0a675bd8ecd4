// A session's requests in order, with its compactions, subagents and cache misses found and priced.
#pragma once

#include "core/book/requests.h"
#include "core/usage/agent_notes.h"

namespace meterbook {

enum class EventKind : std::uint8_t { Compaction, Subagent, Pause, ModelSwitch, CacheMiss };

inline constexpr std::array<std::string_view, 5> eventKindNames = {"compaction", "subagent", "pause",
                                                                   "model_switch", "cache_miss"};

struct SessionEvent {
    EventKind kind = EventKind::CacheMiss;
    std::size_t turn =
        0; ///< That paid for it; a subagent's first; or the last, if none followed a compaction.
    Instant time;
    std::string detail;        ///< The subagent's kind, the new model, or the reason that the log gives.
    std::int64_t tokens = 0;   ///< That were sent again, and not read from the cache.
    std::optional<Money> cost; ///< Of those, beyond reading them. Empty where no card tells.
    Totals totals;             ///< Of a subagent's requests, or else of the turn.
    std::chrono::seconds pause{};
    std::int64_t contextBefore = 0; ///< These two are a compaction's, and 0 if unknown.
    std::int64_t contextAfter = 0;

    [[nodiscard]] bool isMiss() const { return kind != EventKind::Compaction && kind != EventKind::Subagent; }
};

struct Timeline {
    std::vector<ListedRequest> turns;
    /// For each turn, whether its prompt is the main conversation: no subagent's, and no small call on the
    /// side.
    std::vector<bool> isMain;
    std::vector<SessionEvent> events; ///< By their turns.

    [[nodiscard]] std::int64_t largestContext() const;
};

/// Whether it is one request, at a time that its log gives.
[[nodiscard]] inline bool hasOwnTime(const UsageRecord& record) {
    return !record.isSum() && !record.mayBeSum && record.timeOrigin == TimeOrigin::Recorded;
}

/// Of one session's requests, in order of time, and its notes. Those with no time of their own are left out.
/// The book gives the cards that priced them.
[[nodiscard]] Timeline timelineOf(Book& book, std::vector<ListedRequest> requests,
                                  std::span<const SessionNote> notes);

} // namespace meterbook
