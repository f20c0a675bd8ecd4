#include "core/book/plans.h"

namespace meterbook {

PlanFees planFeesIn(Book& book, const Scan& scan, QDate last) {
    PlanFees fees;
    for (const FlatPlan& plan : loadPlans(book)) {
        Labels labels;
        labels[Label::Provider] = plan.provider;
        labels[Label::Model] = plan.name;
        labels[Label::Member] = plan.member;
        labels[Label::Source] = plansSetting;
        labels[Label::Payment] = spendPayment;
        const Totals totals{.cost = plan.fee, .billed = plan.fee, .feeCost = plan.fee, .planFees = plan.fee};
        for (const DaySpan& cycle : plan.cyclesUpTo(std::min(last, scan.to.value_or(last)))) {
            if (cycle.first >= scan.from.value_or(cycle.first) && !totals.isEmpty()) {
                fees.slices.push_back({.day = cycle.first,
                                       .time = scan.zone.startOfDay(cycle.first),
                                       .labels = &*fees.labels.insert(labels).first,
                                       .totals = totals});
            }
        }
    }
    return fees;
}

} // namespace meterbook
