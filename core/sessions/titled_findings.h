// Findings with sessions' titles in their labels. They are for their owner's screen, and never for what is
// sent.
#pragma once

#include "core/insights/runaways.h"

namespace meterbook {

// Each one's scope keeps the session's id.
[[nodiscard]] std::vector<Runaway> titled(Book& ownBook, std::vector<Runaway> runaways);
[[nodiscard]] std::vector<Cause> titled(Book& ownBook, std::vector<Cause> causes);

} // namespace meterbook
