// What the report commands share: their options, and watching.
#pragma once

#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "core/reports/dimension.h"
#include "core/reports/usage_report.h"

namespace meterbook::cli {

/// A command with the options for days, its own parameters, and the labels.
[[nodiscard]] Command reportCommand(Command command);
[[nodiscard]] Parameter byParameter();

/// By default, the last 30 days.
[[nodiscard]] Filter filterOf(const Arguments& arguments, QDate today);
[[nodiscard]] std::vector<Dimension> dimensionsOf(const Arguments& arguments);

/// " from 2026-03-01 to 2026-03-31 (UTC)".
[[nodiscard]] std::string rangeText(const Filter& filter, const Zone& zone);
/// Adds the keys from, to and timezone.
[[nodiscard]] QJsonObject withRange(QJsonObject json, const Filter& filter, const Zone& zone);

/// A row's keys as people read them.
[[nodiscard]] std::vector<std::string> keyCells(std::span<const Dimension> by, std::vector<std::string> keys);
[[nodiscard]] std::vector<std::string> keyHeadings(std::span<const Dimension> by);

/// Shows the text that `report` gives for the present day, and again whenever it differs, until Ctrl-C.
/// With `isForPeople` a terminal is redrawn; otherwise each text follows the last.
void keepReporting(Invocation& call, bool isForPeople, const std::function<std::string(QDate today)>& report);

/// The report's caveats, and the commands that would price what is unpriced.
[[nodiscard]] std::vector<std::string> caveatsWithHints(const UsageReport& report);

/// The command that lists its requests, in backquotes.
[[nodiscard]] std::string requestsHint(const Filter& scope);

} // namespace meterbook::cli
