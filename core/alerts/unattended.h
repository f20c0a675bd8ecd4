// Bringing a book up to date where nobody is watching, as under cron.
#pragma once

#include "core/base/zone.h"
#include "core/connectors/key_store.h"

namespace meterbook {

/// Fetches the day's prices if the user wants them, and syncs each connection that has failed or was not
/// synced in the last hour. A failed sync stays in the book, where it calls for an alert. Gives any other
/// warnings.
[[nodiscard]] std::vector<std::string> syncWhatIsDue(Book& book, const ConnectorContext& context,
                                                     const Zone& zone, Instant now);

} // namespace meterbook
