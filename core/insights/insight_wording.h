// Explanations, runaways and budgets as people read them.
#pragma once

#include "core/insights/budget_status.h"
#include "core/insights/causes/cause_wording.h"
#include "core/insights/distribution.h"
#include "core/insights/explanation.h"
#include "core/insights/request_detail.h"
#include "core/insights/runaways.h"

namespace meterbook {

/// "+$1.20" or "-$0.40".
[[nodiscard]] std::string changeText(Money change);
/// "Output length".
[[nodiscard]] std::string driverTitle(DriverKind kind);
/// "longer answers", by the sign of its amount.
[[nodiscard]] std::string driverCause(const Driver& driver);
/// "shop +$90.00, docs -$2.00".
[[nodiscard]] std::string driverProjects(const Driver& driver);
/// "Spend is $105.60 higher than in May."
[[nodiscard]] std::string changeSentence(const Explanation& explanation);
/// The same, with its largest driver.
[[nodiscard]] std::string explanationSentence(const Explanation& explanation);
/// What the causes leave of the change. Empty if that is nothing.
[[nodiscard]] std::string unexplainedSentence(const Explanation& explanation);
[[nodiscard]] std::vector<std::string> explanationCaveats(const Explanation& explanation);

[[nodiscard]] std::string quantityTitle(Quantity quantity);
[[nodiscard]] std::string quantityText(Quantity quantity, Int128 value);
/// "200 to 499", or "$0.01 to $0.02".
[[nodiscard]] std::string binText(Quantity quantity, const Bin& bin);
/// What the dearest requests take, and which requests the figures leave out.
[[nodiscard]] std::vector<std::string> statsRemarks(const RequestStats& stats);

/// "2026-06-08", "2026-06-08 14:00" or "Session 1f3a, to 2026-06-08".
[[nodiscard]] std::string runawayTime(const Runaway& runaway);
/// "$41.20 above the usual $1.10, mostly o1 in analytics".
[[nodiscard]] std::string runawayText(const Runaway& runaway);

[[nodiscard]] std::string budgetFigure(BudgetUnit unit, Int128 figure);
/// "$100.00 a month from day 15, for project shop".
[[nodiscard]] std::string budgetLimitText(const Budget& budget);
[[nodiscard]] std::string budgetSpent(const BudgetStatus& status);
/// "$120.00 ($104.00 to $136.00)", or a dash.
[[nodiscard]] std::string budgetForecast(const BudgetStatus& status);
/// "Passed on 2026-03-20", "Runs out on 2026-03-27" or "On track".
[[nodiscard]] std::string budgetOutlook(const BudgetStatus& status);
[[nodiscard]] std::vector<std::string> budgetCaveats(const BudgetStatus& status);
/// A whole message, for a notification or a failed check.
[[nodiscard]] std::string budgetAlert(const BudgetStatus& status);

/// All that is known of it but its arithmetic, its card and its usage object, as headings with their text.
[[nodiscard]] std::vector<std::pair<std::string, std::string>> requestFacts(const RequestDetail& detail,
                                                                            const Zone& zone);
/// To three digits, with a "+" if it is incomplete.
[[nodiscard]] std::string requestCostText(const Totals& totals);
/// Where its cost came from.
[[nodiscard]] std::string pricingSentence(const RequestDetail& detail);
/// "$2.00 a million".
[[nodiscard]] std::string unitPriceText(const Charge& charge);
/// "2026-03-01 09:30:15", on the zone's clock.
[[nodiscard]] std::string localTimeText(Instant time, const Zone& zone);

/// "sum of 2,000", for a list. Empty for one request.
[[nodiscard]] std::string sumMark(const UsageRecord& record);

} // namespace meterbook
