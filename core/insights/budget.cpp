#include "core/insights/budget.h"

#include "core/book/budgets.h"
#include "core/book/transaction.h"
#include "core/text/json_values.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace meterbook {
namespace {

Budget budgetOf(const BudgetRow& row) {
    const QJsonDocument definition = QJsonDocument::fromJson(row.definition.c_str());
    const auto* const unit = std::ranges::find(budgetUnitNames, definition["unit"].toString().toStdString());
    const Result<Dimension> period = dimensionNamed(definition["period"].toString().toStdString());
    if (unit == budgetUnitNames.end() || !period || !std::holds_alternative<TimeUnit>(*period)) {
        throw Failure("the book is damaged: the budget " + quote(row.name) +
                      " cannot be read. Remove it, or set it again.");
    }
    Budget budget{.name = row.name,
                  .unit = static_cast<BudgetUnit>(unit - budgetUnitNames.begin()),
                  .period = std::get<TimeUnit>(*period),
                  .cycleDay = definition["cycle_day"].toInt(1),
                  .thresholds = {},
                  .countsPlans = definition["count_plans"].toBool()};
    budget.limit = orThrow(parseLimit(budget.unit, definition["limit"].toVariant().toString().toStdString()));
    for (const auto& percent : definition["thresholds"].toArray()) {
        budget.thresholds.insert(percent.toInt());
    }
    const QJsonObject filter = definition["filter"].toObject();
    for (const QString& name : filter.keys()) {
        const std::optional<Label> label = labelNamed(name.toStdString());
        if (!label) {
            throw Failure("the budget " + quote(row.name) + " filters by " + quote(name.toStdString()) +
                          ", which this release does not know. Upgrade, or set it again.");
        }
        for (const auto& value : filter[name].toArray()) {
            budget.labels[*label].push_back(value.toString().toStdString());
        }
    }
    return budget;
}

Result<int> parseBetween(std::string_view text, int least, int most, const std::string& what) {
    const Result<std::int64_t> number = parseCount(text);
    if (!number || *number < least || *number > most) {
        return fail(quote(text) + " is not " + what + " from " + std::to_string(least) + " to " +
                    std::to_string(most) + ".");
    }
    return static_cast<int>(*number);
}

} // namespace

DaySpan Budget::periodOf(QDate day) const {
    if (onlyDays) {
        return *onlyDays;
    }
    if (period != TimeUnit::Month) {
        const QDate first = firstDayOf(period, day);
        return {first, first.addDays(period == TimeUnit::Week ? 6 : 0)};
    }
    const auto startIn = [&](int monthsOn) {
        const QDate month = firstDayOf(TimeUnit::Month, day).addMonths(monthsOn);
        return month.addDays(std::min(cycleDay, month.daysInMonth()) - 1);
    };
    const int start = startIn(0) <= day ? 0 : -1;
    return {startIn(start), startIn(start + 1).addDays(-1)};
}

Int128 Budget::measure(const Totals& totals) const {
    if (unit == BudgetUnit::Dollars) {
        return totals.cost.picos();
    }
    return unit == BudgetUnit::Tokens ? totals.allTokens() : totals.reasoningTokens;
}

Result<Int128> parseLimit(BudgetUnit unit, std::string_view text) {
    if (unit == BudgetUnit::Dollars) {
        const Result<Money> amount = parseTypedAmount(text);
        if (amount && (*amount <= Money() || amount->picos() > powerOfTen(Money::places + 12))) {
            return fail("a limit is more than $0, and at most a trillion.");
        }
        return amount ? Result<Int128>(amount->picos()) : std::unexpected(amount.error());
    }
    std::string number = asciiLower(trimmed(text));
    const std::size_t suffix =
        number.empty() ? std::string::npos : std::string_view("kmb").find(number.back());
    const int exponent = suffix == std::string::npos ? 0 : 3 * static_cast<int>(suffix + 1);
    number.resize(number.size() - (exponent > 0 ? 1 : 0));
    // It is written as an amount is, with its commas and its point.
    const Money written = number.contains('$') ? Money() : parseTypedAmount(number).value_or(Money());
    const Int128 oneToken = powerOfTen(Money::places - exponent);
    if (written <= Money() || written.picos() % oneToken != 0 ||
        written.picos() / oneToken > powerOfTen(15)) {
        return fail(quote(text) + " is not a number of tokens above 0, such as 5,000,000 or 5M.");
    }
    return written.picos() / oneToken;
}

Result<std::set<int>> parseThresholds(std::string_view text) {
    std::set<int> thresholds;
    for (const QString& part : toQString(text).remove('%').split(',', Qt::SkipEmptyParts)) {
        const Result<int> percent = parseBetween(part.trimmed().toStdString(), 1, 1000, "a percentage");
        if (!percent) {
            return std::unexpected(percent.error());
        }
        thresholds.insert(*percent);
    }
    return thresholds;
}

Result<int> parseCycleDay(std::string_view text) {
    return parseBetween(text, 1, 31, "a day of the month");
}

QJsonValue budgetFigureJson(BudgetUnit unit, Int128 figure) {
    return unit == BudgetUnit::Dollars ? amountJson(Money::fromPicos(figure))
                                       : countJson(static_cast<std::int64_t>(figure));
}

QJsonObject budgetDefinitionJson(const Budget& budget) {
    QJsonObject filter;
    for (const auto& [label, values] : budget.labels) {
        QJsonArray list;
        for (const std::string& value : values) {
            list << toQString(value);
        }
        filter[toQString(nameOf(label))] = list;
    }
    QJsonArray thresholds;
    for (const int percent : budget.thresholds) {
        thresholds << percent;
    }
    return {{"unit", toQString(budgetUnitNames.at(static_cast<std::size_t>(budget.unit)))},
            {"limit", budgetFigureJson(budget.unit, budget.limit)},
            {"period", toQString(nameOf(budget.period))},
            {"cycle_day", budget.cycleDay},
            {"filter", filter},
            {"thresholds", thresholds},
            {"count_plans", budget.countsPlans}};
}

std::vector<Budget> loadBudgets(Book& book) {
    std::vector<Budget> budgets;
    std::ranges::transform(loadBudgetRows(book), std::back_inserter(budgets), budgetOf);
    return budgets;
}

Result<void> saveBudget(Book& book, const Budget& budget) {
    if (budget.name.empty()) {
        return fail("A budget needs a name.");
    }
    const std::string definition =
        QJsonDocument(budgetDefinitionJson(budget)).toJson(QJsonDocument::Compact).toStdString();
    WriteTransaction transaction(book);
    if (std::ranges::none_of(loadBudgetRows(book), [&](const BudgetRow& row) {
            return row.name == budget.name && row.definition == definition;
        })) {
        saveBudgetRow(book, {.name = budget.name, .definition = definition, .notified = "{}"});
    }
    transaction.commit();
    return {};
}

Result<void> removeBudget(Book& book, const std::string& name) {
    WriteTransaction transaction(book);
    if (!removeBudgetRow(book, name)) {
        return fail("there is no budget " + quote(name) + ".");
    }
    transaction.commit();
    return {};
}

} // namespace meterbook
