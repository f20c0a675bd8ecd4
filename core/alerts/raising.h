// Which findings become alerts for a target, and when those are given up.
#pragma once

#include "core/alerts/findings.h"
#include "core/alerts/target.h"

namespace meterbook {

/// Notes what the target now knows, and queues an alert for each finding that is news to it. It forgets
/// conditions that have ended, so that they alert again if they come back.
void raiseAlerts(AlertTarget& target, const AlertFindings& findings, Instant now);

} // namespace meterbook
