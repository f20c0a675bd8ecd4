// Reports as programs read them. Keys and columns are a promise: add new ones at the end, and never rename
// one.
#pragma once

#include "core/reports/usage_report.h"
#include "core/text/csv_writer.h"

#include <QJsonObject>

namespace meterbook {

[[nodiscard]] QJsonObject totalsToJson(const Totals& totals);
[[nodiscard]] QJsonObject reportToJson(const UsageReport& report);

/// The totals' columns, for a row that has begun.
void addTotalsHeadings(CsvWriter& csv);
void addTotals(CsvWriter& csv, const Totals& totals);

/// A header and a line for each row, with no line of totals.
[[nodiscard]] std::string reportToCsv(const UsageReport& report, CsvDialect dialect = CsvDialect::Comma);

} // namespace meterbook
