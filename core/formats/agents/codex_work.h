// What Codex's lines say of their session and of what a request was for.
#pragma once

#include "core/formats/format.h"

namespace meterbook {

class CodexWork {
public:
    /// From the payload of the log's own "session_meta".
    void begin(Json meta, Instant time);
    /// Any other line of this session.
    void follow(Json line, const std::string& session, RecordSink& sink);
    /// Those that all of the log's own requests have.
    [[nodiscard]] const Tags& tags() const { return m_own; }
    /// Gives a request the tools that were called since the last.
    void addCalls(UsageRecord& record);

    /// Whether a "response_item" with a payload that starts so may be a tool's call.
    [[nodiscard]] static bool mayBeCall(std::string_view payload);

    [[nodiscard]] std::string saveState() const;
    void restoreState(Json state);

private:
    Instant m_begun;
    Tags m_own;
    Tags m_calls;
    std::optional<UsageRecord> m_latest;
};

} // namespace meterbook
