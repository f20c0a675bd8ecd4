#pragma once

#include <string>

namespace meterbook {

/// Takes what a gateway says it charged out of a reply, or out of one event of a stream. One that says
/// nothing of that stays byte for byte.
void hideUpstreamCost(std::string& reply);

/// Takes out of an error how much of a rate limit all accounts have used, as in "Limit 30000, Used 29100".
void hideUpstreamVolume(std::string& error);

} // namespace meterbook
