#include "core/insights/budget_status.h"

#include "core/book/budgets.h"
#include "core/book/plans.h"
#include "core/book/transaction.h"
#include "core/insights/projection.h"

#include <QJsonDocument>

namespace meterbook {
namespace {

/// What is spent and an estimate of the rest, with no more digits than that deserves.
Int128 withEstimate(const BudgetStatus& status, double estimate) {
    const Int128 sum = status.spent() + static_cast<Int128>(estimate);
    Int128 step = status.budget.unit == BudgetUnit::Dollars ? Money::picosPerCent : 1;
    while (step > 1 && sum < step * 100) {
        step /= 10;
    }
    return std::max(status.spent(), divideHalfEven(sum, step) * step);
}

void addForecast(BudgetStatus& status, const Projection& projection, QDate today) {
    status.forecast = {withEstimate(status, projection.total), withEstimate(status, projection.low),
                       withEstimate(status, projection.high)};
    double coming = 0;
    for (QDate day = today; const double spend : projection.byDay) {
        coming += spend;
        status.forecastByDay.push_back(withEstimate(status, coming));
        if (!status.runsOut && status.forecastByDay.back() > status.budget.limit) {
            status.runsOut = day;
        }
        day = day.addDays(1);
    }
}

/// They are known to come, and are no part of the trend.
void addComingFees(Projection& projection, Book& book, const Filter& coming, const Zone& zone, QDate today) {
    LabelFilter labelFilter(coming, book);
    for (const PlanFees fees = planFeesIn(book, scanFor(coming, zone), coming.to.value_or(today));
         const Slice& fee : fees.slices) {
        if (labelFilter.accepts(*fee.labels)) {
            const auto amount = static_cast<double>(fee.totals.cost.picos());
            for (double* sum : {&projection.byDay.at(static_cast<std::size_t>(today.daysTo(fee.day))),
                                &projection.total, &projection.low, &projection.high}) {
                *sum += amount;
            }
        }
    }
}

bool isUntold(const BudgetRow& row, const BudgetStatus& status) {
    const QJsonDocument told = QJsonDocument::fromJson(row.notified.c_str());
    const bool isSamePeriod = told["period"].toString().toStdString() == formatDate(status.period.first);
    return row.name == status.budget.name &&
           status.threshold() > (isSamePeriod ? told["threshold"].toInt() : 0);
}

} // namespace

int BudgetStatus::threshold() const {
    int reached = 0;
    for (const int percent : budget.thresholds) {
        reached = spent() * 100 >= budget.limit * percent ? percent : reached;
    }
    return reached;
}

Filter BudgetStatus::scope() const {
    Filter filter{.from = period.first,
                  .to = period.first.addDays(std::ssize(spentByDay) - 1),
                  .labels = budget.labels};
    if (!budget.takesPlans()) {
        filter.labels[Label::Payment] = {std::string(spendPayment)};
    }
    return filter;
}

BudgetStatus budgetStatus(Book& book, const Budget& budget, const Zone& zone, Instant now, Basis basis) {
    const QDate today = zone.dateOf(now);
    BudgetStatus status{.budget = budget, .period = budget.periodOf(today)};
    const QDate firstOfHistory = today.addDays(-projectionHistoryDays);
    const Filter filter{.from = std::min(firstOfHistory, status.period.first),
                        .to = today,
                        .labels = budget.labels,
                        .basis = basis};
    LabelFilter labelFilter(filter, book);
    Scan scan = scanFor(filter, zone);
    scan.timeDetail = TimeDetail::Day;
    std::map<QDate, Totals> days;
    std::map<QDate, Totals> fees;
    scanUsage(book, scan, [&](const Slice& slice) {
        if (!labelFilter.accepts(*slice.labels)) {
            return;
        }
        if (!slice.isSubscription || budget.takesPlans()) {
            (slice.totals.planFees.isZero() ? days : fees)[slice.day] += slice.totals;
        } else if (slice.day >= status.period.first) {
            status.uncounted += slice.totals;
        }
    });

    std::vector<double> history;
    const QDate firstUsed = days.empty() ? today : days.begin()->first;
    for (QDate day = std::min(firstUsed, status.period.first); day <= today; day = day.addDays(1)) {
        if (std::max(firstOfHistory, firstUsed) <= day && day < today) {
            history.push_back(static_cast<double>(budget.measure(days[day])));
        }
        if (day >= status.period.first) {
            (status.totals += days[day]) += fees[day];
            status.spentByDay.push_back(status.spent());
        }
        if (!status.runsOut && status.isPassed()) {
            status.runsOut = day;
        }
    }
    const Instant end = zone.startOfDay(today.addDays(1));
    const double shareLeft = std::chrono::duration<double>(end - now) / (end - zone.startOfDay(today));
    if (std::optional<Projection> projection =
            project(history, {today, static_cast<double>(budget.measure(days[today])), shareLeft},
                    status.period.last)) {
        if (budget.unit == BudgetUnit::Dollars && basis == Basis::Combined) {
            addComingFees(*projection, book,
                          {.from = today.addDays(1), .to = status.period.last, .labels = budget.labels}, zone,
                          today);
        }
        addForecast(status, *projection, today);
    }
    return status;
}

std::vector<BudgetStatus> budgetStatuses(Book& book, const Zone& zone, Instant now) {
    const Snapshot snapshot(book);
    std::vector<BudgetStatus> statuses;
    for (const Budget& budget : loadBudgets(book)) {
        statuses.push_back(budgetStatus(book, budget, zone, now));
    }
    return statuses;
}

std::vector<BudgetStatus> untoldAlerts(Book& book, std::span<const BudgetStatus> statuses) {
    const std::vector<BudgetRow> rows = loadBudgetRows(book);
    std::vector<BudgetStatus> untold;
    std::ranges::copy_if(statuses, std::back_inserter(untold), [&](const BudgetStatus& status) {
        return std::ranges::any_of(rows, [&](const BudgetRow& row) { return isUntold(row, status); });
    });
    return untold;
}

std::vector<BudgetStatus> claimAlerts(Book& book, std::span<const BudgetStatus> statuses) {
    WriteTransaction transaction(book);
    std::vector<BudgetStatus> claimed;
    for (BudgetRow& row : loadBudgetRows(book)) {
        const auto status =
            std::ranges::find_if(statuses, [&](const BudgetStatus& each) { return isUntold(row, each); });
        if (status != statuses.end()) {
            const QJsonObject told{{"period", toQString(formatDate(status->period.first))},
                                   {"threshold", status->threshold()}};
            row.notified = QJsonDocument(told).toJson(QJsonDocument::Compact).toStdString();
            saveBudgetRow(book, row);
            claimed.push_back(*status);
        }
    }
    transaction.commit();
    return claimed;
}

} // namespace meterbook
