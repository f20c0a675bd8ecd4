// Antigravity keeps a conversation as protobuf in SQLite, with no published schema.
#pragma once

#include "core/sqlite/database.h"

namespace meterbook {

/// Its calls as JSON Lines, with no prompt and no answer. Throws Failure.
[[nodiscard]] std::string antigravityCalls(Database& database);

} // namespace meterbook
