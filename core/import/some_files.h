// Importing a few files of the sources, without looking through their folders.
#pragma once

#include "core/import/importer.h"

namespace meterbook {

/// Reads what is new in each file for each source that holds it. Says whether every file has such a source.
[[nodiscard]] bool importFiles(Book& book, std::span<const Source> sources, std::span<const LogFile> files,
                               const Zone& zone);

} // namespace meterbook
