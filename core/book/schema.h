#pragma once

#include "core/book/sqlite.h"

namespace meterbook {

/// The format that this release writes: the last numbered script in resources/schema.
constexpr std::int64_t bookFormat = 5;

/// Brings a new or older book up to this release's format.
/// Throws, having changed nothing, for another program's database or a later release's book.
void upgradeSchema(Database& database);

} // namespace meterbook
