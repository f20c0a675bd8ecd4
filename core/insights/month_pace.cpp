#include "core/insights/month_pace.h"

#include "core/book/transaction.h"
#include "core/reports/usage_report.h"

namespace meterbook {

MonthPace monthPace(Book& book, Filter filter, const Zone& zone, Instant now) {
    const Snapshot snapshot(book);
    const auto totalsOn = [&](QDate day) {
        filter.from = filter.to = day;
        return usageSums(book, filter, {}, zone).totals;
    };
    // A monthly budget on the same usage gives the same forecast.
    const BudgetStatus month = budgetStatus(book, {.labels = filter.labels}, zone, now, filter.basis);
    return {.today = totalsOn(zone.dateOf(now)),
            .yesterday = totalsOn(zone.dateOf(now).addDays(-1)),
            .month = month.totals,
            .forecast = month.totals.isWhollyUnpriced() ? std::nullopt : month.forecast};
}

std::string forecastText(Int128 picos) {
    const Money amount = Money::fromPicos(picos);
    const Int128 whole = divideHalfEven(inDisplayCurrency(amount).picos(), powerOfTen(Money::places));
    return whole >= 100 ? withDisplaySign(groupedDecimal(whole, 0)) : spendText(amount);
}

} // namespace meterbook
