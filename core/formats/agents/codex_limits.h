// The readings of a plan's limits that Codex logs with its requests.
#pragma once

#include "core/formats/format.h"

#include <map>

namespace meterbook {

/// Hands in each reading that differs from the one before, and the latest.
class CodexLimits {
public:
    /// A "token_count" event that is no replay.
    void read(Json line, const std::string& session, RecordSink& sink);
    void flush(RecordSink& sink);

private:
    struct Latest {
        LimitReading reading;
        bool isHeld = false;
    };

    std::map<std::pair<std::string, std::int64_t>, Latest> m_latest; ///< By name and length.
};

} // namespace meterbook
