#include "core/insights/causes/shifts/volumes.h"

#include "core/insights/causes/shifts/onset.h"

#include <numeric>

namespace meterbook::causes {
namespace {

constexpr Habits volumeHabits{.drift = 0.007,
                              .dayNoise = 0.25,
                              .leastNoise = 1,
                              .leastRatio = 1.3,
                              .hasWeekdays = true,
                              .wanders = true};

/// Each day's weight, which is the median of its weekday.
std::vector<double> weekdayWeights(const Cells& cells) {
    constexpr std::size_t week = 7;
    std::vector<double> counts(static_cast<std::size_t>(cells.dayCount));
    for (const Cell& cell : cells.cells) {
        counts[static_cast<std::size_t>(cell.day)] += cell.figures.requests;
    }
    const double mean = std::reduce(counts.begin(), counts.end()) / cells.dayCount;
    std::vector<double> weights(counts.size(), 1);
    for (std::size_t weekday = 0; weekday < week && counts.size() >= 2 * week && mean > 0; ++weekday) {
        std::vector<double> alike;
        for (std::size_t day = weekday; day < counts.size(); day += week) {
            alike.push_back(counts[day]);
        }
        std::ranges::sort(alike);
        for (std::size_t day = weekday; day < counts.size(); day += week) {
            weights[day] = std::max(0.05, alike[(alike.size() - 1) / 2] / mean);
        }
    }
    return weights;
}

} // namespace

Volumes::Volumes(const Cells& cells, double lastDayShare)
    : m_cells(&cells), m_lastDayShare(lastDayShare), m_ofDays(weekdayWeights(cells)) {
    m_ofDays.back() *= lastDayShare;
}

void Volumes::search() {
    while (m_found.size() < mostShiftsOfAKind) {
        const std::optional<SliceShift> next = clearestShift(*m_cells, measure());
        if (!next) {
            break;
        }
        m_found.push_back(*next);
    }
    // Some only moved with the rest of the traffic.
    remeasure();
    std::erase_if(m_found, [](const SliceShift& each) {
        return each.shift.score < 4 || !isLarge(each.shift, volumeHabits);
    });
}

void Volumes::remeasure() {
    for (std::size_t step = 0; step < 2 * m_found.size(); ++step) {
        SliceShift& each = m_found[step % m_found.size()];
        const Measure others = measure(&each);
        const Series own = seriesOf(*m_cells, others, each.slice);
        const Shift alone = shiftAmongSteps(own, each.shift.days, volumeHabits);
        const Shift against =
            shiftBesideRest(own, seriesOf(*m_cells, others, {}), each.shift.days, volumeHabits);
        const bool isSteadier = against.score > 0 &&
                                (against.noise < 1.3 * alone.noise || against.score > alone.score) &&
                                std::abs(against.effect() - alone.effect()) < 3 * alone.error;
        each.shift = isSteadier ? against : alone;
        each.shift.isGradual = alone.isGradual;
    }
}

std::vector<double> Volumes::weights(const SliceShift* kept) const {
    std::vector<double> made(m_cells->cells.size(), 1);
    for (const SliceShift& each : m_found) {
        const bool isGone = hasDriedUp(each.shift);
        // One that was found later dried up only once the kept one was undone, and must not take its cells.
        const bool isLater = kept != nullptr && &each > kept;
        if (&each == kept || (isGone && (each.slice.empty() || isLater)) || each.shift.effect() == 0) {
            continue;
        }
        for (const std::size_t cell :
             m_cells->cellsIn(each.slice, isGone ? Days{0, m_cells->dayCount} : each.shift.days)) {
            made[cell] *= isGone ? 0 : each.shift.usual / each.shift.level;
        }
    }
    return made;
}

std::vector<double> Volumes::usualRequests(const SliceShift& found) const {
    const Series series = seriesOf(*m_cells, measure(&found), found.slice);
    Shift shift = shiftOn(series, found.shift.days, volumeHabits);
    shift.usual = std::max(shift.usual, shift.level / largestRatio);
    return unshifted(series, shift, volumeHabits);
}

Course Volumes::courseOf(const SliceShift& found) const {
    Measure all{.habits = volumeHabits, .ofDays = m_ofDays};
    for (const Cell& cell : m_cells->cells) {
        all.ofCells.push_back({.seen = cell.figures.requests});
    }
    const auto& [slice, shift] = found;
    Course course{.habits = volumeHabits, .series = seriesOf(*m_cells, all, slice), .shifted = shift.days};
    for (const Reading& day : course.series) {
        course.bases.push_back(day.expected > 0 ? 1 : 0);
    }
    course.bases.back() *= m_lastDayShare;

    const auto seenIn = [&](const Measure& some) {
        return sumOf(seriesOf(*m_cells, some, slice), shift.days).seen;
    };
    const double alone = seenIn(measure(&*std::ranges::find(m_found, found)));
    Volumes fromNowOn = *this;
    std::erase_if(fromNowOn.m_found, [&](const SliceShift& each) { return each.precedesElsewhere(found); });
    // What other slices had added by then is a part of its usual level.
    const double allUndone = seenIn(measure());
    const double added = allUndone > 0 ? seenIn(fromNowOn.measure()) / allUndone : 1;
    course.usualSeen = std::max(0.0, alone - shift.excess) * added;
    return course;
}

double Volumes::shareOn(const Shift& shift, Days days) const {
    const auto weightOf = [&](Days some) {
        return some.size() > 0 ? std::reduce(m_ofDays.begin() + some.first, m_ofDays.begin() + some.end) : 0;
    };
    return weightOf(shift.days) > 0 ? weightOf(shift.days.within(days)) / weightOf(shift.days) : 0;
}

Measure Volumes::measure(const SliceShift* kept) const {
    Measure made{.habits = volumeHabits, .ofDays = m_ofDays};
    for (std::size_t cell = 0; const double weight : weights(kept)) {
        const double requests = m_cells->cells[cell++].figures.requests * weight;
        made.ofCells.push_back({.seen = requests, .requests = requests});
    }
    // Days on which everything stopped say nothing about any slice.
    for (const SliceShift& each : m_found) {
        if (&each != kept && each.slice.empty() && hasDriedUp(each.shift)) {
            std::fill_n(made.ofDays.begin() + each.shift.days.first, each.shift.days.size(), 0);
        }
    }
    return made;
}

} // namespace meterbook::causes
