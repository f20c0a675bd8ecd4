// Sets agents' totals against all members' calls, in the sessions that the server has noted.
#pragma once

#include "core/team/push/settling.h"

namespace meterbook {

/// A member derives the sessions of their own totals, unless that changes another's requests. Finance derives
/// all.
PushCounts deriveSessions(TeamServer& server, PushPricing& pricing, const std::string& member);

} // namespace meterbook
