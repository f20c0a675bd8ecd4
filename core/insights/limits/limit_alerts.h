// When a limit is worth an alert.
#pragma once

#include "core/insights/limits/limit_window.h"

namespace meterbook {

/// The highest of 80, 95 and 100 percent that it has reached, or 0.
[[nodiscard]] int limitThreshold(const LimitWindow& window);

/// Names of the window. However its reset drifts, it keeps one of them.
[[nodiscard]] std::vector<std::string> namesOfWindow(const LimitWindow& window);

/// The open windows that have reached a threshold of which the desktop has not been told.
[[nodiscard]] std::vector<LimitWindow> untoldLimits(Book& book, Instant now);
/// The same, noted as told, so that of two open windows one tells.
[[nodiscard]] std::vector<LimitWindow> claimLimitAlerts(Book& book, Instant now);

} // namespace meterbook
