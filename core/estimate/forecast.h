#pragma once

#include "core/estimate/advice.h"

#include <QJsonObject>

namespace meterbook {

/// All that the Estimate page and `meterbook estimate` show for a plan.
struct Forecast {
    Plan plan;
    Estimate estimate;
    std::vector<Alternative> alternatives;
    std::optional<VersionChange> versions;
    std::vector<Advice> advice;
};

[[nodiscard]] Result<Forecast> forecast(const Plan& plan, const Catalogue& catalogue,
                                        bool comparesEveryModel = false);

/// Its keys are a promise, as a report's are.
[[nodiscard]] QJsonObject forecastToJson(const Forecast& forecast);

/// An amount with its sign: "+$1.20", "-$0.004".
[[nodiscard]] std::string fineChangeText(Money amount);
/// "System", "Tools, 3 definitions".
[[nodiscard]] std::string partTitle(const PartTokens& part);
/// "OpenAI request body" or "Plain text".
[[nodiscard]] std::string formTitle(const Prompt& prompt);
[[nodiscard]] std::string versionSentence(const Forecast& forecast);
[[nodiscard]] std::string historySentence(const History& history);
[[nodiscard]] std::string hoursSentence(const Estimate& estimate);

} // namespace meterbook
