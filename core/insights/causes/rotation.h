// A label is rotating if its values succeed each other, as releases do.
#pragma once

#include "core/insights/causes/trace.h"

namespace meterbook::causes {

/// Whether each of the trace's labels is.
[[nodiscard]] std::vector<bool> rotatingColumns(const Trace& trace);

} // namespace meterbook::causes
