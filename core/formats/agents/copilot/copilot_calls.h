// Copilot keeps one call in several stores, which share no id. So a call is known by its counts.
#pragma once

#include "core/formats/format.h"

#include <map>

namespace meterbook {

/// The calls of one of Copilot CLI's stores. Equal ones are told apart by their order, so the store must be
/// read from its top.
class CopilotCalls {
public:
    /// Gives a record that has its session and its counts a key, and hands it in.
    void add(UsageRecord&& call, RecordSink& sink);

private:
    std::map<std::string, std::int64_t> m_seen;
};

/// The key of a reply of which only the output is logged.
[[nodiscard]] Key keyOfCopilotReply(const std::string& session, std::int64_t output);

/// The key of a turn in VS Code whose last call had these counts, and ended in the hour of `end`.
[[nodiscard]] Key keyOfCopilotTurn(const Usage& usage, Instant end);

/// From a count of billionths of a credit. Nothing for 0, which is logged where requests are charged instead.
[[nodiscard]] std::optional<Money> copilotCharge(Json nanoCredits);

} // namespace meterbook
