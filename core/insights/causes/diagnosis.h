// A diagnosis is all the causes in a trace. It is a pure function of the trace.
#pragma once

#include "core/insights/causes/trace.h"

namespace meterbook {

/// The calls of runaways, which are taken out before anything else is judged.
struct RunawayUse {
    bool isInPeriod = false; ///< Otherwise it is in the earlier one.
    std::string project;
    std::string feature;
    std::string model;
    Totals totals;
};

struct Diagnosis {
    /// By their part of the change, largest first. One that cost both periods the same has an amount of 0.
    std::vector<Cause> causes;
    std::vector<RunawayUse> runawayUse;
    bool hasEveryRequest = true; ///< Otherwise sums by day stood in, which know no session or tag.
    bool hasEnoughHistory =
        false; ///< A week of use and some hundred requests, without which little is found.
};

[[nodiscard]] Diagnosis diagnose(causes::Trace trace);

} // namespace meterbook
