#include "core/summary/summary.h"

#include "core/book/store.h"
#include "core/book/transaction.h"
#include "core/reports/payment_split.h"

namespace meterbook {
namespace {

Filter overDays(Filter filter, DaySpan days) {
    filter.from = days.first;
    filter.to = days.last;
    return filter;
}

DaySpan daysAskedFor(const Filter& filter, const std::optional<DaySpan>& daysInBook, QDate today) {
    const QDate last = filter.to.value_or(today);
    const QDate first = filter.from.value_or(daysInBook ? std::min(last, daysInBook->first) : last);
    if (first > today) {
        throw Failure(phrase("There is nothing to report yet: the period starts on %1.", formatDate(first)));
    }
    return {first, last};
}

Ranking rankingBy(Label label, Book& book, const Filter& filter, const Summary& summary) {
    const Zone& zone = summary.order.zone;
    Ranking ranking{.label = label};
    for (const UsageRow& row : usageReport(book, filter, {label}, zone).rows) {
        if (ranking.top.size() < mostRanked) {
            ranking.top.push_back({.value = row.keys.front(), .totals = row.totals});
        } else {
            ranking.others.totals += row.totals;
            ++ranking.otherCount;
        }
    }
    const Filter earlier = overDays(filter, summary.change.daysBefore);
    for (const UsageRow& row : usageReport(book, earlier, {label}, zone).rows) {
        const auto same = std::ranges::find(ranking.top, row.keys.front(), &RankedValue::value);
        (same != ranking.top.end() ? *same : ranking.others).before += row.totals;
    }
    return ranking;
}

TimeUnit barUnitFor(DaySpan days) {
    constexpr qint64 mostBars = 40;
    const qint64 count = days.first.daysTo(days.last) + 1;
    if (count <= mostBars) {
        return TimeUnit::Day;
    }
    return count <= mostBars * 7 ? TimeUnit::Week : TimeUnit::Month;
}

std::vector<SummaryBar> barsOf(Book& book, const Filter& filter, const Summary& summary) {
    const std::vector<RankedValue>& models = summary.models.top;
    std::vector<SummaryBar> bars;
    for (QDate day = summary.period.days.first; day <= summary.period.days.last; day = day.addDays(1)) {
        if (bars.empty() || firstDayOf(summary.barUnit, day) == day) {
            bars.push_back({.days = {.first = day}, .byModel = std::vector<Money>(models.size() + 1)});
        }
        bars.back().days.last = day;
    }
    for (const UsageRow& row :
         usageReport(book, filter, {TimeUnit::Day, Label::Model}, summary.order.zone).rows) {
        SummaryBar& bar = *std::ranges::lower_bound(bars, parseDate(row.keys.front()).value_or(QDate()), {},
                                                    [](const SummaryBar& each) { return each.days.last; });
        const auto rank = std::ranges::find(models, row.keys.back(), &RankedValue::value) - models.begin();
        bar.totals += row.totals;
        bar.byModel.at(static_cast<std::size_t>(rank)) += row.totals.cost;
    }
    return bars;
}

/// A report on one project has no place for the budget of another, or of the whole company.
bool isBudgetOf(const Filter& filter, const Budget& budget) {
    return std::ranges::all_of(filter.labels, [&](const auto& wanted) {
        const auto own = budget.labels.find(wanted.first);
        return wanted.first == Label::Payment ||
               (own != budget.labels.end() &&
                std::ranges::find_first_of(own->second, wanted.second) != own->second.end());
    });
}

std::int64_t overrunsOf(Book& book, const Budget& budget, DaySpan days, const Zone& zone) {
    if (days.first > days.last) {
        return 0;
    }
    Filter filter = overDays({.labels = budget.labels}, days);
    if (!budget.takesPlans()) {
        filter.labels[Label::Payment] = {std::string(spendPayment)};
    }
    std::map<QDate, Totals> byPeriod;
    for (const UsageRow& row : usageReport(book, filter, {TimeUnit::Day}, zone).rows) {
        byPeriod[budget.periodOf(parseDate(row.keys.front()).value_or(QDate())).first] += row.totals;
    }
    return std::ranges::count_if(
        byPeriod, [&](const auto& period) { return budget.measure(period.second) > budget.limit; });
}

std::vector<SummaryBudget> budgetsIn(Book& book, const SummaryOrder& order, DaySpan days) {
    std::vector<SummaryBudget> budgets;
    for (const Budget& budget : loadBudgets(book)) {
        if (!isBudgetOf(order.filter, budget)) {
            continue;
        }
        const DaySpan last = budget.periodOf(days.last);
        const Instant end = order.zone.startOfDay(last.last.addDays(1)) - std::chrono::milliseconds(1);
        const DaySpan earlier{budget.periodOf(days.first).first, last.first.addDays(-1)};
        budgets.push_back({.status = budgetStatus(book, budget, order.zone, std::min(order.now, end)),
                           .hasEnded = end < order.now,
                           .earlierOverruns = overrunsOf(book, budget, earlier, order.zone)});
    }
    std::ranges::stable_sort(budgets, std::greater(), [](const SummaryBudget& each) {
        return std::tuple(each.status.isPassed(), each.status.isHeadingOver(), each.earlierOverruns > 0,
                          each.status.shareUsed());
    });
    return budgets;
}

} // namespace

std::optional<double> Summary::relativeChange() const {
    return knowsChange() && !change.predatesBook ? shareOf(change.change(), change.before.cost)
                                                 : std::nullopt;
}

Summary summarise(Book& book, const SummaryOrder& order) {
    const Snapshot snapshot(book);
    const QDate today = order.zone.dateOf(order.now);
    Summary summary{.order = order, .daysInBook = spanOfUsage(book, order.zone)};
    summary.period = summaryPeriod(daysAskedFor(order.filter, summary.daysInBook, today), today, order.unit);
    const DaySpan whole = summary.period.days;
    summary.daysSoFar = {whole.first, std::min(whole.last, today)};
    Filter asked = overDays(order.filter, whole);
    // To ask for both spend and plans would add them up.
    std::erase_if(asked.labels,
                  [](const auto& each) { return each.first == Label::Payment && each.second.size() > 1; });
    const PaymentSplit split = splitByPayment(book, asked, order.zone);

    summary.change = explain(book, asked, order.zone, order.now);
    summary.spend = split.isOfPlans ? split.beside : summary.change.after;
    summary.onPlans = split.isOfPlans ? summary.change.after : split.beside;
    if (today < whole.last) {
        const Budget unlimited{.labels = split.filter.labels, .onlyDays = whole};
        summary.forecast = budgetStatus(book, unlimited, order.zone, order.now, asked.basis).forecast;
    }
    summary.projects = rankingBy(Label::Project, book, split.filter, summary);
    summary.models = rankingBy(Label::Model, book, split.filter, summary);
    summary.barUnit = barUnitFor(whole);
    summary.bars = barsOf(book, split.filter, summary);
    summary.budgets = budgetsIn(book, order, summary.daysSoFar);

    if (summary.change.after.hasUnpriced()) {
        summary.unpriced = unpricedModels(book, split.filter, order.zone);
    }
    std::ranges::copy_if(book.store().notablePairs(), std::back_inserter(summary.questions),
                         &VersionPair::isOpen);
    summary.waiting = requestsToReprice(book);
    return summary;
}

} // namespace meterbook
