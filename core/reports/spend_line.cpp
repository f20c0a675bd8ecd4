#include "core/reports/spend_line.h"

#include "core/reports/wording.h"
#include "core/text/local_forms.h"
#include "core/text/presentation.h"

namespace meterbook {

std::string costWithPlanNote(const Totals& totals) {
    if (totals.subscriptionCost.isZero()) {
        return costText(totals);
    }
    return totals.spend().isZero() ? phrase("%1 at API prices", costText(totals))
                                   : phrase("%1, and %2 on plans", costText(leadingPart(totals)),
                                            amountText(totals.subscriptionCost, Currency::Display));
}

Totals totalsOfDay(Book& book, QDate day, const Zone& zone) {
    return usageReport(book, lastDays(1, day), {}, zone).totals;
}

UsageReport sessionReport(Book& book, const std::string& session, const Zone& zone) {
    return usageReport(book, {.labels = {{Label::Session, {session}}}}, {Label::Model}, zone);
}

std::string todayLine(const Totals& today) {
    return phrase("Today %1", costWithPlanNote(today));
}

std::string costLine(const Totals& session, const Totals& today) {
    // Where all of both is under a subscription, saying so once keeps the line short.
    const bool isSaidOnce = !today.cost.isZero() && today.subscriptionCost == today.cost &&
                            session.subscriptionCost == session.cost;
    const std::string cost = isSaidOnce ? costText(session) : costWithPlanNote(session);
    return phrase("Session %1 · %2", session.isEmpty() ? std::string(noFigure) : cost, todayLine(today));
}

std::string costBadge(const Totals& whole) {
    const Totals totals = leadingPart(whole);
    if (totals.isWhollyUnpriced()) {
        return withDisplaySign("?");
    }
    const auto inUnitsOf = [&](int exponent) {
        return divideHalfEven(inDisplayCurrency(totals.cost).picos(), powerOfTen(Money::places + exponent));
    };
    const std::string gap = totals.costMark();
    if (!totals.cost.isZero() && inUnitsOf(-2) < 100 && !presentation().currency) {
        return (inUnitsOf(-2) == 0 ? "<1" : formatDecimal(inUnitsOf(-2), 0)) + "¢" + gap;
    }
    int exponent = 0;
    std::string suffix;
    for (const char* const larger : {"K", "M"}) {
        if (inUnitsOf(exponent) >= 1000) {
            exponent += 3;
            suffix = larger;
        }
    }
    const Int128 tenths = inUnitsOf(exponent - 1);
    return withDisplaySign(withLocalMark(tenths < 100 ? formatDecimal(tenths, 1)
                                                      : formatDecimal(inUnitsOf(exponent), 0)) +
                           suffix) +
           gap;
}

} // namespace meterbook
