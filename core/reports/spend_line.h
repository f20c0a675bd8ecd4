// Spend in a few words, for a tray icon, a prompt or a status bar.
#pragma once

#include "core/reports/usage_report.h"

namespace meterbook {

[[nodiscard]] Totals totalsOfDay(Book& book, QDate day, const Zone& zone);
/// By model. It has no rows if the book has no such session.
[[nodiscard]] UsageReport sessionReport(Book& book, const std::string& session, const Zone& zone);

/// "Today $4.56", and what a subscription makes of that.
[[nodiscard]] std::string todayLine(const Totals& today);
/// "Session $1.23 · Today $4.56". The session is a dash while it has no requests.
[[nodiscard]] std::string costLine(const Totals& session, const Totals& today);
/// Few enough characters for an icon: "$4.6", "$120", "$12K".
[[nodiscard]] std::string costBadge(const Totals& whole);

/// "$1.20 at API prices", or the spend with what plans cover beside it.
[[nodiscard]] std::string costWithPlanNote(const Totals& totals);

} // namespace meterbook
