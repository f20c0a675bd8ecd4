// Budgets as their page shows them.
#pragma once

#include "core/insights/budget_status.h"
#include "ui/models/cell_table.h"
#include "ui/models/chart_data.h"

namespace meterbook::ui {

/// A budget chart's content, already worded.
struct BudgetData {
    std::vector<double> spent;    ///< At the end of each day so far.
    std::vector<double> forecast; ///< At the end of today, and of each day after.
    double low = 0;               ///< These two are for the period's end.
    double high = 0;
    double limit = 0;
    QString limitText;
    bool isMoney = true;
    ChartData tips; ///< A bar for each day of the period.
};

[[nodiscard]] BudgetData budgetDataOf(const BudgetStatus& status, QDate today);
/// The same as a table.
[[nodiscard]] TableContent budgetDaysTable(const BudgetStatus& status, QDate today);

} // namespace meterbook::ui
