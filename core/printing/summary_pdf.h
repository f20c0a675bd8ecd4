#pragma once

#include "core/summary/page.h"

namespace meterbook {

/// On one A4 page, in smaller print if it has much to say. It needs a QGuiApplication for the fonts, and can
/// run on any thread.
[[nodiscard]] std::string printSummary(const SummaryPage& page);

} // namespace meterbook
