// The SQL that turns the databases of agents and of `llm` into JSON Lines for the formats.
#pragma once

#include "core/sqlite/database.h"

#include <vector>

namespace meterbook {

[[nodiscard]] bool hasColumn(Database& database, std::string_view table, std::string_view column);

/// A query for each table of calls that the database has. A row is one line, which may be packed.
[[nodiscard]] std::vector<std::string> queriesOfCalls(Database& database);

} // namespace meterbook
