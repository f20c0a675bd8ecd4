// The sample data's sessions of a coding agent.
#pragma once

#include "core/base/instant.h"

#include <filesystem>

namespace meterbook {

/// Writes a month of Claude Code's transcripts into the folder. The last ends just before `now`.
void writeDemoSessions(const std::filesystem::path& folder, Instant now);

} // namespace meterbook
