// Limits as people and programs read them.
#pragma once

#include "core/base/zone.h"
#include "core/insights/limits/quota_use.h"

#include <QJsonObject>

namespace meterbook {

/// "Codex weekly".
[[nodiscard]] std::string shortLimitTitle(const LimitWindow& window);
/// "Codex weekly limit".
[[nodiscard]] std::string limitTitle(const LimitWindow& window);
/// "41%". It is rounded down, so that only a limit that is reached reads 100%.
[[nodiscard]] std::string usedText(std::int64_t hundredths);
/// "14:00" today, "Thu 14:00" in the next six days, and else with its date.
[[nodiscard]] std::string momentText(Instant time, const Zone& zone, Instant now);
/// "Resets Thu 14:00", or "Has reset" with when.
[[nodiscard]] std::string resetText(const LimitWindow& window, const Zone& zone, Instant now);
/// "Projected to run out at this pace: 14:20". Empty if there is no projection.
[[nodiscard]] std::string paceText(const LimitWindow& window, const Zone& zone, Instant now);
/// "41% used, as read 5 minutes ago. Resets Thu 14:00."
[[nodiscard]] std::string stateSentence(const LimitWindow& window, const Zone& zone, Instant now);
/// The same after its title.
[[nodiscard]] std::string limitSentence(const LimitWindow& window, const Zone& zone, Instant now);
/// "5h 41% · week 12%".
[[nodiscard]] std::string shortLimitsText(std::span<const LimitWindow> windows, const Zone& zone,
                                          Instant now);

/// Whole percentages that add up to the reading: one for each session, and last the unexplained part.
[[nodiscard]] std::vector<std::string> partTexts(const QuotaUse& use);
[[nodiscard]] std::string unexplainedTitle();
/// How the parts were found, or why there are none.
[[nodiscard]] std::string partsNote(const QuotaUse& use);
/// What 1% is worth, or why that is not known, and for a week how the weeks compare.
[[nodiscard]] std::vector<std::string> worthSentences(const QuotaUse& use, const LimitsReport& report,
                                                      const Zone& zone);

// Keys are a promise: add new ones, and never rename one.
[[nodiscard]] QJsonObject limitJson(const LimitWindow& window, Instant now);
[[nodiscard]] QJsonObject limitsJson(const LimitsReport& report, Instant now);

} // namespace meterbook
