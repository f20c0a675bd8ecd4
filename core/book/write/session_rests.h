#pragma once

// An agent's total for a session counts only for what the session's own calls in the book lack.

#include "core/book/account_resolver.h"
#include "core/book/book.h"
#include "core/book/storage/sighting_rows.h"

#include <unordered_set>

namespace meterbook {

using RestsByKey = std::map<Key, std::vector<Sighting>>;

/// For those of the sessions that have such totals: what each key of a rest should now hold for them, which
/// may be nothing. A rest that has no prompt is under the key of the call that it tops up, and an event that
/// a total restates is under its own.
[[nodiscard]] RestsByKey sessionRests(Book& book, RequestRows& requests, SightingRows& sightings,
                                      const std::unordered_set<std::string>& sessions,
                                      const AccountResolver& resolver);

/// The sessions that keys have named, and whose totals a rule for these values is about.
[[nodiscard]] std::unordered_set<std::string> meteredSessionsWith(Book& book, SightingRows& sightings,
                                                                  Label label,
                                                                  const std::set<std::string>& values,
                                                                  const AccountResolver& resolver);

} // namespace meterbook
