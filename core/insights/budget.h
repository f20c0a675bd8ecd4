// A budget is a limit on the spend or the tokens of some usage in each period.
#pragma once

#include "core/reports/dimension.h"
#include "core/reports/filter.h"

#include <QJsonObject>

namespace meterbook {

enum class BudgetUnit : std::uint8_t { Dollars, Tokens, ReasoningTokens };

// Books store these names.
inline constexpr std::array<std::string_view, 3> budgetUnitNames = {"usd", "tokens", "reasoning_tokens"};

/// A limit on what a filter's usage may come to in each period.
struct Budget {
    std::string name;
    BudgetUnit unit = BudgetUnit::Dollars;
    Int128 limit = 0; ///< Picos or tokens, as all of its figures are.
    TimeUnit period = TimeUnit::Month;
    int cycleDay = 1; ///< The day of the month on which it starts, or in a shorter month the last.
    std::map<Label, std::vector<std::string>> labels;
    std::set<int> thresholds{80, 100}; ///< In percent of the limit.
    bool countsPlans = false;          ///< A limit in dollars also counts what plans cover, at API prices.
    std::optional<DaySpan> onlyDays;   ///< In place of its periods, to forecast any days. It is not stored.

    /// Whether it counts what a plan covers. A limit in tokens does, and so does one that filters by payment.
    [[nodiscard]] bool takesPlans() const {
        return countsPlans || unit != BudgetUnit::Dollars || labels.contains(Label::Payment);
    }
    [[nodiscard]] DaySpan periodOf(QDate day) const;
    [[nodiscard]] Int128 measure(const Totals& totals) const;
};

/// Dollars such as "$1,200", or tokens such as "5,000,000" or "5M".
[[nodiscard]] Result<Int128> parseLimit(BudgetUnit unit, std::string_view text);
/// "50, 80, 100".
[[nodiscard]] Result<std::set<int>> parseThresholds(std::string_view text);
[[nodiscard]] Result<int> parseCycleDay(std::string_view text);

/// Dollars as an exact string, and tokens as a number.
[[nodiscard]] QJsonValue budgetFigureJson(BudgetUnit unit, Int128 figure);
/// All but its name.
[[nodiscard]] QJsonObject budgetDefinitionJson(const Budget& budget);

/// By name.
[[nodiscard]] std::vector<Budget> loadBudgets(Book& book);
/// Replaces the one of its name. If the terms differ, its thresholds are told afresh.
[[nodiscard]] Result<void> saveBudget(Book& book, const Budget& budget);
[[nodiscard]] Result<void> removeBudget(Book& book, const std::string& name);

} // namespace meterbook
