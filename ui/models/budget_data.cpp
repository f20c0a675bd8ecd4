#include "ui/models/budget_data.h"

#include "core/insights/insight_wording.h"
#include "core/text/figures.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {
namespace {

/// How a budget stands, or should stand, at the end of one day of its period.
struct BudgetDay {
    QDate date;
    std::optional<Int128> spent;
    std::optional<Int128> forecast;
};

std::vector<BudgetDay> daysOfBudget(const BudgetStatus& status) {
    std::vector<BudgetDay> days;
    for (QDate date = status.period.first; date <= status.period.last; date = date.addDays(1)) {
        days.push_back({.date = date});
    }
    for (std::size_t day = 0; const Int128 spent : status.spentByDay) {
        days.at(day++).spent = spent;
    }
    for (std::size_t day = status.spentByDay.size() - 1; const Int128 forecast : status.forecastByDay) {
        days.at(day++).forecast = forecast;
    }
    return days;
}

} // namespace

BudgetData budgetDataOf(const BudgetStatus& status, QDate today) {
    const BudgetUnit unit = status.budget.unit;
    const auto plotted = [&](Int128 figure) {
        return unit == BudgetUnit::Dollars ? Money::fromPicos(figure).approximateDollars()
                                           : static_cast<double>(figure);
    };
    const auto segment = [&](std::optional<Int128> figure) {
        return figure ? ChartSegment{plotted(*figure), shown(budgetFigure(unit, *figure))} : ChartSegment();
    };
    const BudgetForecast range = status.forecast.value_or(BudgetForecast());
    BudgetData data{.low = plotted(range.low),
                    .high = plotted(range.high),
                    .limit = plotted(status.budget.limit),
                    .limitText = qPhrase("Limit %1", budgetFigure(unit, status.budget.limit)),
                    .isMoney = unit == BudgetUnit::Dollars,
                    .tips = {.series = {{qPhrase("Used so far"), theme().accent},
                                        {qPhrase("Forecast"), theme().caption}}}};
    std::ranges::transform(status.spentByDay, std::back_inserter(data.spent), plotted);
    std::ranges::transform(status.forecastByDay, std::back_inserter(data.forecast), plotted);
    for (const BudgetDay& day : daysOfBudget(status)) {
        data.tips.bars.push_back({.axisLabel = dateText(day.date, DateForm::Day),
                                  .title = rangeText(day.date, day.date, today),
                                  .segments = {segment(day.spent), segment(day.forecast)}});
    }
    return data;
}

TableContent budgetDaysTable(const BudgetStatus& status, QDate today) {
    const auto cell = [&](std::optional<Int128> figure, CellTone tone) {
        return Cell{.text = shown(figure ? budgetFigure(status.budget.unit, *figure) : std::string(noFigure)),
                    .order = figure.value_or(0),
                    .tone = tone};
    };
    TableContent table{
        .columns = {{qPhrase("Day")}, {qPhrase("Used so far"), true}, {qPhrase("Forecast"), true}}};
    for (const BudgetDay& day : daysOfBudget(status)) {
        table.rows.push_back({{.text = rangeText(day.date, day.date, today)},
                              cell(day.spent, CellTone::Plain),
                              cell(day.forecast, CellTone::Quiet)});
    }
    return table;
}

} // namespace meterbook::ui
