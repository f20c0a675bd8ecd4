#include "ui/charts/axis_scale.h"

#include "core/reports/wording.h"
#include "ui/models/shown.h"

#include <cmath>

namespace meterbook::ui {

AxisScale AxisScale::reaching(double highest, bool isMoney) {
    constexpr double mostSteps = 4;
    constexpr double slack = 1e-9; // A sum of doubles can land a hair above a round number.
    if (highest <= 0) {
        return {};
    }
    const double least = isMoney ? highest / mostSteps : std::max(1.0, highest / mostSteps);
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    double step = power * 10;
    for (const double multiple : {5.0, 2.0, 1.0}) {
        step = power * multiple >= least * (1 - slack) ? power * multiple : step;
    }
    return {.step = step, .steps = std::max(1, static_cast<int>(std::ceil((highest / step) - slack)))};
}

QString AxisScale::label(int index, std::optional<Currency> currency) const {
    if (!currency) {
        return shown(compact(std::llround(step * index)));
    }
    const int decimals =
        step >= 1 || index == 0 ? 0 : std::max(2, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
    const std::string number = localNumber(QString::number(step * index, 'f', decimals).toStdString());
    return shown(currency == Currency::Display ? withDisplaySign(number) : withCurrency(number, "USD"));
}

} // namespace meterbook::ui
