// Generated usage of an app for two months, with faults planted in the second and what each of them cost.
#pragma once

#include "core/insights/causes/diagnosis.h"

namespace meterbook::test {

struct PlantedFault {
    CauseKind kind = CauseKind::Volume;
    LabelValues labels;
    QDate since;
    double dollars = 0; ///< The month's cost, less that of the same calls without this fault.
};

struct PlantedMonth {
    causes::Trace trace;
    std::vector<PlantedFault> faults; ///< Largest first.
};

[[nodiscard]] PlantedMonth plantedMonth(unsigned seed, int faultCount);

/// Why the largest cause is not the largest fault, or nothing if it is. Faults within a tenth of each other
/// count as equally large.
[[nodiscard]] std::string mismatchOf(const std::vector<Cause>& causes,
                                     const std::vector<PlantedFault>& faults);

} // namespace meterbook::test
