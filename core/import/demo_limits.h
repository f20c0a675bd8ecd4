#pragma once

#include "core/base/instant.h"

#include <filesystem>

namespace meterbook {

/// Writes three weeks of made-up Codex sessions on a plan, with their readings. The last goes on at `now`.
void writeDemoLimits(const std::filesystem::path& folder, Instant now);

} // namespace meterbook
