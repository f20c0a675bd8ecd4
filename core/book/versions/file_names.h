// What two files' names say of their kinship. resources/team/pairs.sql has the same rules, since members
// cannot see each other's names.
#pragma once

#include <filesystem>

namespace meterbook {

/// As may.csv and may_v2.csv are, and "may draft.csv" and "final may.csv".
[[nodiscard]] bool areNamedAlike(const std::filesystem::path& left, const std::filesystem::path& right);

/// Whether they differ in numbers and months alone, as run1/usage.csv and run2/usage.csv do.
[[nodiscard]] bool areNamedInSeries(const std::filesystem::path& left, const std::filesystem::path& right);

} // namespace meterbook
