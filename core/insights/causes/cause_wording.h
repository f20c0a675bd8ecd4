// Causes as people read them.
#pragma once

#include "core/insights/causes/cause.h"

namespace meterbook {

/// "feature support and customer north". Empty for no labels.
[[nodiscard]] std::string sliceText(const LabelValues& labels);

/// "Cache", or "Runaway".
[[nodiscard]] std::string causeTitle(CauseKind kind);

/// Who, what and since when, with no full stop: "The cache hit rate of feature support fell from 80% to 0% on
/// 2026-05-25".
[[nodiscard]] std::string causeText(const Cause& cause);

/// What a list adds beside its text and amount: "Cache · all in project shop · $22.32 in these days".
[[nodiscard]] std::string causeDetail(const Cause& cause);

/// Its text with its dollars: "…, which added about $42.00."
[[nodiscard]] std::string causeSentence(const Cause& cause);

/// "May 25, 2026" in the window. The command line writes dates as its options take them.
[[nodiscard]] std::string dayInSentence(QDate day);

} // namespace meterbook
