// Sessions and their events as people read them.
#pragma once

#include "core/sessions/session_detail.h"

namespace meterbook {

/// "45 s", "20 min", "1 h 5 min" or "3 d 2 h"; a dash for none.
[[nodiscard]] std::string durationText(std::optional<std::chrono::seconds> duration);
/// The first, with how many follow: "main +2".
[[nodiscard]] std::string firstOfSeveral(std::span<const std::string> values);
/// "#412", where the address ends in a number.
[[nodiscard]] std::string pullRequestName(const std::string& address);

/// "Pause".
[[nodiscard]] std::string eventTitle(EventKind kind);
/// "A pause of 1 h cost $1.40 to rewrite 243K tokens of the cache."
[[nodiscard]] std::string eventSentence(const SessionEvent& event);
/// A dash where nothing was paid for it.
[[nodiscard]] std::string eventCostText(const SessionEvent& event);

/// "Subagent", for one of a session's shares.
[[nodiscard]] std::string shareTitle(const UsageReport& share);
/// A row's value, or "(main conversation)" and the like.
[[nodiscard]] std::string shareRowText(const UsageReport& share, const UsageRow& row);
/// Whether any of the session's requests has a value there.
[[nodiscard]] bool hasValues(const UsageReport& share);
[[nodiscard]] std::string sharingSentence();
/// What is missing or in doubt. It leaves out plans, which a session's cost tells of itself, and discounts.
[[nodiscard]] std::vector<std::string> sessionCaveats(Totals totals, std::span<const UnpricedModel> unpriced);
/// What the timeline leaves out. Empty if nothing.
[[nodiscard]] std::string timelineGap(const SessionDetail& detail);

} // namespace meterbook
