// What coding agents log beside their requests: facts of a session, and readings of a plan's limits.
#pragma once

#include "core/base/instant.h"

#include <string>
#include <vector>

namespace meterbook {

/// Books store the numbers. Of the titles, the highest wins.
enum class NoteKind : std::uint8_t {
    Title = 0,      ///< As the agent wrote it.
    GivenTitle = 1, ///< As the user renamed it.
    PullRequest = 2,
    Compaction = 3,
    CacheMiss = 4, ///< At the time of the reply that missed.
};

/// A later note of one session, kind and time takes the place of an earlier.
struct SessionNote {
    std::string session;
    NoteKind kind = NoteKind::Title;
    Instant time;     ///< Titles have none.
    std::string text; ///< The title, the address, what set off the compaction, or why the cache was missed.
    std::int64_t tokens = 0; ///< Of the context before a compaction, or that missed the cache. 0 if unknown.

    [[nodiscard]] bool isTitle() const { return kind == NoteKind::Title || kind == NoteKind::GivenTitle; }
    bool operator==(const SessionNote&) const = default;
};

/// How much of one of a plan's windows was used, as the provider stated it.
struct LimitReading {
    std::string provider;
    std::string name;                ///< Tells apart windows of one length. Empty for the plan's main limit.
    std::int64_t windowMinutes = 0;  ///< 0 if the provider does not say.
    std::int64_t usedHundredths = 0; ///< Of a percent.
    Instant resetsAt;
    Instant seenAt;
    std::string plan;    ///< As the provider names it, if it does.
    std::string session; ///< That it was handed to.

    bool operator==(const LimitReading&) const = default;
};

struct AgentNotes {
    std::vector<SessionNote> ofSessions;
    std::vector<LimitReading> readings;

    [[nodiscard]] std::size_t size() const { return ofSessions.size() + readings.size(); }
    void append(const AgentNotes& more) {
        ofSessions.insert(ofSessions.end(), more.ofSessions.begin(), more.ofSessions.end());
        readings.insert(readings.end(), more.readings.begin(), more.readings.end());
    }
};

} // namespace meterbook
