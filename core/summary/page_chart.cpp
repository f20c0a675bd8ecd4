#include "core/summary/page_chart.h"

#include "core/reports/wording.h"
#include "core/text/local_forms.h"

namespace meterbook {
namespace {

/// 1, 2 or 5 times a power of ten, of which at most five reach `highest`.
Int128 roundStepFor(Int128 highest) {
    for (Int128 power = 1;; power *= 10) {
        for (const int digit : {1, 2, 5}) {
            if (power * digit * 5 >= highest) {
                return power * digit;
            }
        }
    }
}

std::string axisTickText(Int128 picos, Int128 step) {
    int places = 0;
    Int128 unit = Money::fromCents(100).picos();
    while (step < unit || places == 1) { // Tenths are written as cents.
        unit /= 10;
        ++places;
    }
    return withDisplaySign(groupedDecimal(picos / unit, picos == 0 ? 0 : places));
}

/// A refund can make a part negative, which a stack cannot show.
Int128 plottedPicos(Money amount) {
    return std::max<Int128>(inDisplayCurrency(amount).picos(), 0);
}

} // namespace

PageChart chartOf(const Summary& summary) {
    Int128 highest = 0;
    for (const SummaryBar& bar : summary.bars) {
        highest = std::max(highest, std::transform_reduce(bar.byModel.begin(), bar.byModel.end(), Int128{0},
                                                          std::plus(), plottedPicos));
    }
    if (highest == 0) {
        return {};
    }
    const std::string unit = wordFor(summary.barUnit);
    PageChart chart{.title = summary.change.isOfPlans ? phrase("Use on plans per %1, at API prices", unit)
                                                      : phrase("Spend per %1", unit)};
    const Int128 step = roundStepFor(highest);
    const Int128 top = (highest + step - 1) / step * step;
    for (Int128 tick = 0; tick <= top; tick += step) {
        chart.ticks.push_back(axisTickText(tick, step));
    }
    const DateForm form = summary.barUnit == TimeUnit::Month ? DateForm::ShortMonth : DateForm::Day;
    for (const SummaryBar& bar : summary.bars) {
        PageBar& shown = chart.bars.emplace_back();
        shown.label = dateText(bar.days.first, form).toStdString();
        shown.amount =
            bar.days.first > summary.daysSoFar.last && bar.totals.isEmpty() ? "" : costText(bar.totals);
        for (const Money part : bar.byModel) {
            shown.heights.push_back(static_cast<double>(plottedPicos(part)) / static_cast<double>(top));
        }
    }
    return chart;
}

} // namespace meterbook
