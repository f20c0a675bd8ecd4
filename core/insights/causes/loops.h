// A loop is a run of calls far beyond anything that its session's or its workload's like does.
#pragma once

#include "core/insights/causes/trace.h"

namespace meterbook::causes {

struct Loop {
    std::vector<std::size_t> calls; ///< In order of time.
    bool hasOneSize = false;
    LabelValues labels; ///< The fewest that tell its calls from the others.
    LabelValues shared;
};

/// No call is in two of them. The trace's calls are in order of time.
[[nodiscard]] std::vector<Loop> findLoops(const Trace& trace, const std::vector<bool>& isRotating);

} // namespace meterbook::causes
