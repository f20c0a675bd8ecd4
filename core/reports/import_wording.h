#pragma once

#include "core/import/importer.h"

namespace meterbook {

/// "Reading logs: 410 MB of 6.5 GB, about 12 s left".
[[nodiscard]] std::string progressText(const ImportProgress& progress);

/// One sentence on what an import did.
[[nodiscard]] std::string importSentence(const ImportSummary& summary);
/// "Added 3 requests, updated 1.", with `from` after what was added.
[[nodiscard]] std::string addedText(const ImportSummary& summary, const std::string& from);

} // namespace meterbook
