#pragma once

#include <string>

namespace meterbook {

/// The name of the Git repository that a folder lies in, or whose worktree it lies in. Empty if there is
/// none.
[[nodiscard]] std::string repositoryAround(const std::string& folder);

} // namespace meterbook
