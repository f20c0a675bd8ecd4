// What Claude Code hands the command of its status line.
#pragma once

#include "core/base/error.h"
#include "core/usage/agent_notes.h"

namespace meterbook {

struct StatusInput {
    std::string session;
    std::string transcriptPath;
    std::vector<LimitReading> readings; ///< With no time: an idle session is handed its old ones again.
};

[[nodiscard]] Result<StatusInput> parseStatusInput(std::string_view text);

} // namespace meterbook
