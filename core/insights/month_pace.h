// How today and this month are going, whatever days a report is of.
#pragma once

#include "core/insights/budget_status.h"

namespace meterbook {

struct MonthPace {
    Totals today;
    Totals yesterday;
    Totals month;                           ///< So far.
    std::optional<BudgetForecast> forecast; ///< In picos, for the whole month.
};

/// Of the usage that the filter's labels and basis pass. Its days play no part.
[[nodiscard]] MonthPace monthPace(Book& book, Filter filter, const Zone& zone, Instant now);

/// A forecast's figure in the display currency, with no cents from 100 on.
[[nodiscard]] std::string forecastText(Int128 picos);

} // namespace meterbook
