#include "core/insights/causes/shifts/onset.h"

#include <cmath>
#include <numeric>

namespace meterbook::causes {
namespace {

/// Schedules and prices change at midnight, and people change things by day.
double oddsOfHour(std::size_t hour) {
    if (hour == 0) {
        return 8;
    }
    return hour >= 6 && hour < 19 ? 1 : 0.25;
}

} // namespace

Onset likeliestOnset(const Series& hours, const Shift& shift) {
    constexpr int nearHours = 2;
    const double ratio = std::clamp(shift.level / shift.usual, 1 / largestRatio, largestRatio);
    std::vector<double> chances(hours.size());
    double likelihood = 0;
    for (std::size_t hour = hours.size(); hour-- > 0;) {
        likelihood +=
            ((hours[hour].seen * std::log(ratio)) - ((ratio - 1) * hours[hour].expected)) / shift.noise;
        chances[hour] = likelihood + std::log(oddsOfHour(hour % hoursInDay));
    }
    const double most = std::ranges::max(chances);
    std::ranges::transform(chances, chances.begin(), [&](double each) { return std::exp(each - most); });
    const auto chanceOf = [&](int first, int end) {
        return std::reduce(chances.begin() + std::max(first, 0),
                           chances.begin() + std::min<std::ptrdiff_t>(end, std::ssize(chances)));
    };

    Onset onset;
    for (int day = 1; day < std::ssize(hours) / hoursInDay; ++day) {
        if (chanceOf(day * hoursInDay, (day + 1) * hoursInDay) >
            chanceOf(onset.day * hoursInDay, (onset.day + 1) * hoursInDay)) {
            onset.day = day;
        }
    }
    const auto midnight = chances.begin() + (std::ptrdiff_t{onset.day} * hoursInDay);
    // Of equal hours the last, which is the first that has a changed call.
    const auto backwards = std::ranges::subrange(midnight, midnight + hoursInDay) | std::views::reverse;
    const auto best = static_cast<int>(std::ranges::max_element(backwards).base() - chances.begin()) - 1;
    const double all = std::reduce(chances.begin(), chances.end());
    if (chanceOf(best - nearHours, best + nearHours + 1) >= 0.8 * all && *midnight < 0.05 * all) {
        onset.hour = best % hoursInDay;
    }
    return onset;
}

} // namespace meterbook::causes
