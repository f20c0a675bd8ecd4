#pragma once

#include <filesystem>

namespace meterbook {

/// Whether opening the book would wait for another process, which is making or upgrading it. Throws Failure.
[[nodiscard]] bool isBeingUpgraded(const std::filesystem::path& book);

} // namespace meterbook
