// The lines in which Claude says that a plan's limit is reached.
#pragma once

#include "core/formats/format.h"

namespace meterbook {

/// Hands in a reading of 100% if this is such a line, and says when the limit resets.
void readLimitReached(Json line, RecordSink& sink);

} // namespace meterbook
