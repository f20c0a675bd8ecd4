// Which of the calls that a meter has forwarded a provider's report can hold.
#pragma once

#include "core/book/query/senders_events.h"

namespace meterbook {

/// Those that were made after the last of the day's reports.
[[nodiscard]] KeysUsage callsAfterReports(Book& book, const ProviderDay& day);

/// For each of the day's cells, the sum of the calls that it can hold one by one, by its time, its model and
/// its tokens. `payers` is as for subtractLogged(). A payer's own calls are left out, unless the user has
/// said that some project holds the calls, since they have come out of its cells already.
[[nodiscard]] std::vector<Totals> callsThatFit(Book& book, const ProviderDay& day,
                                               std::span<const std::int64_t> payers);

} // namespace meterbook
