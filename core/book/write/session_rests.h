#pragma once

// Finds the totals and the calls of a book's sessions, from which their rests follow.

#include "core/book/book.h"
#include "core/book/session_totals.h"
#include "core/book/storage/sighting_rows.h"

#include <unordered_set>

namespace meterbook {

/// For those of the sessions that have such totals: what each key of a rest should now hold for them, which
/// may be nothing.
[[nodiscard]] RestsByKey sessionRests(Book& book, RequestRows& requests, SightingRows& sightings,
                                      const std::unordered_set<std::string>& sessions,
                                      const AccountResolver& resolver);

/// The sessions that keys have named, and whose totals a rule for these values is about.
[[nodiscard]] std::unordered_set<std::string> meteredSessionsWith(Book& book, SightingRows& sightings,
                                                                  Label label,
                                                                  const std::set<std::string>& values,
                                                                  const AccountResolver& resolver);

} // namespace meterbook
