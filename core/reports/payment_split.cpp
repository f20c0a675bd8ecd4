#include "core/reports/payment_split.h"

#include "core/book/sources.h"
#include "core/reports/usage_report.h"

namespace meterbook {
namespace {

Totals totalsPaidBy(std::string_view payment, Book& book, Filter filter, const Zone& zone) {
    filter.labels[Label::Payment] = {std::string(payment)};
    return usageReport(book, filter, {}, zone).totals;
}

/// A plan's fee alone leaves the lead to what the plan covers.
bool mayCostMoney(const Totals& totals) {
    return totals.cost != totals.planFees || totals.hasUnpriced();
}

} // namespace

PaymentSplit splitByPayment(Book& book, Filter filter, const Zone& zone) {
    const auto asked = filter.labels.find(Label::Payment);
    const bool isAsked = asked != filter.labels.end();
    if (isAsked ? asked->second.size() != 1 : !hasPlanUsage(book)) {
        return {.filter = std::move(filter)};
    }
    const Totals spend = totalsPaidBy(spendPayment, book, filter, zone);
    const Totals plans = totalsPaidBy(planPayment, book, filter, zone);
    const bool isOfPlans =
        isAsked ? asked->second.front() == planPayment
                : !plans.isEmpty() && !mayCostMoney(spend) &&
                      !(filter.from && filter.to &&
                        mayCostMoney(totalsPaidBy(spendPayment, book, periodBefore(filter), zone)));
    if (!isAsked) {
        filter.labels[Label::Payment] = {std::string(isOfPlans ? planPayment : spendPayment)};
    }
    return {.filter = std::move(filter), .isOfPlans = isOfPlans, .beside = isOfPlans ? spend : plans};
}

} // namespace meterbook
