#include "core/insights/causes/diagnosis.h"

#include "core/insights/causes/loops.h"
#include "core/insights/causes/rotation.h"
#include "core/insights/causes/shifts/findings.h"
#include "core/insights/causes/stories.h"

namespace meterbook {
namespace causes {
namespace {

/// The days of the later period among these, or else all of them.
Days shownDays(const Trace& trace, Days days) {
    return days.within(trace.period()).size() > 0 ? days.within(trace.period()) : days;
}

Filter scopeOf(const Trace& trace, const LabelValues& labels, Days days) {
    Filter scope = trace.filter();
    scope.from = trace.dateOf(days.first);
    scope.to = trace.dateOf(days.end - 1);
    for (const auto& [label, value] : labels) {
        scope.labels[label] = {value};
    }
    return scope;
}

/// "2026-05-29T14:07+02:00".
std::string minuteLabel(Instant time, const Zone& zone) {
    constexpr std::size_t length = 16;
    return formatInstant(time + zone.offsetAt(time)).substr(0, length) + zone.hourLabel(time).substr(length);
}

Cause causeOfLoop(const Trace& trace, const Loop& loop, std::vector<RunawayUse>& use) {
    const Call& first = trace.calls[loop.calls.front()];
    const Call& last = trace.calls[loop.calls.back()];
    Cause cause{.kind = CauseKind::Runaway,
                .labels = loop.labels,
                .shared = loop.shared,
                .since = trace.dateOf(first.day),
                .hour = minuteLabel(first.time, trace.zone()),
                .until = trace.dateOf(last.day),
                .scope = scopeOf(trace, loop.labels, {first.day, last.day + 1}),
                .calls = std::ssize(loop.calls),
                .duration = std::chrono::ceil<std::chrono::seconds>(last.time - first.time),
                .hasOneSize = loop.hasOneSize};
    cause.scope.basis = Basis::Requests;
    cause.scope.within = TimeSpan{first.time, last.time + std::chrono::milliseconds(1)};
    std::map<std::tuple<bool, std::string, std::string, std::string>, Totals> sums;
    for (const std::size_t number : loop.calls) {
        const Call& call = trace.calls[number];
        const auto valueOf = [&](Label label) {
            const std::optional<std::size_t> column = trace.columnOf(label);
            return column ? trace.valuesOf(*column)[trace.valueIn(call.labelSet, *column)] : std::string();
        };
        if (const bool isInPeriod = trace.period().holds(call.day);
            isInPeriod || trace.earlier().holds(call.day)) {
            sums[{isInPeriod, valueOf(Label::Project), valueOf(Label::Feature), valueOf(Label::Model)}] +=
                call.totals();
        }
    }
    for (const auto& [key, totals] : sums) {
        const auto& [isInPeriod, project, feature, model] = key;
        cause.amount += isInPeriod ? totals.cost : -totals.cost;
        cause.extra += isInPeriod ? totals.cost : Money();
        use.push_back({isInPeriod, project, feature, model, totals});
    }
    cause.scopeCost = cause.extra;
    return cause;
}

/// Adds what nine in ten of its requests share. A release that came with it is one of its labels.
void addSharedLabels(const Trace& trace, const Cells& cells, const SliceShift& place, Cause& cause) {
    const Days days = place.shift.days;
    const std::span ever = cells.cellsIn(place.slice, {0, cells.dayCount});
    for (std::size_t axis = 0; axis < cells.axes.size(); ++axis) {
        std::vector<std::array<double, 2>> requests(cells.axes[axis].values.size()); // Outside, and inside.
        double all = 0;
        for (const std::size_t number : ever) {
            const Cell& cell = cells.cells[number];
            requests[cells.groups[cell.group].values[axis]][days.holds(cell.day) ? 1 : 0] +=
                cell.figures.requests;
            all += days.holds(cell.day) ? cell.figures.requests : 0;
        }
        const auto most = std::ranges::max_element(requests, {}, [](const auto& each) { return each[1]; });
        const auto value = static_cast<std::size_t>(most - requests.begin());
        const Axis& named = cells.axes[axis];
        if (std::ranges::count(place.slice, axis, &Condition::axis) == 0 && !named.values[value].empty() &&
            all > 0 && (*most)[1] >= 0.9 * all) {
            const bool cameWithIt =
                named.isRotating && (*most)[0] <= 0.1 * all &&
                std::abs(named.lives[value].first - days.first) <= (place.slice.empty() ? 1 : 0);
            (cameWithIt ? cause.labels : cause.shared).emplace_back(named.label, named.values[value]);
            if (cameWithIt && cause.hour.empty()) {
                cause.since = std::min(cause.since, trace.dateOf(named.lives[value].first));
            }
        }
    }
}

/// Each model's share of the later cells' requests, less its share of the earlier ones'.
std::map<std::string, double> gainsOfModels(const Cells& cells, std::span<const std::size_t> earlier,
                                            std::span<const std::size_t> later) {
    std::map<std::string, double> gains;
    for (const auto& [numbers, sign] : {std::pair(later, 1), std::pair(earlier, -1)}) {
        double all = 0;
        for (const std::size_t cell : numbers) {
            all += cells.cells[cell].figures.requests;
        }
        for (const std::size_t cell : numbers) {
            gains[cells.groups[cells.cells[cell].group].model] +=
                all > 0 ? sign * cells.cells[cell].figures.requests / all : 0;
        }
    }
    return gains;
}

/// The models that lost and gained most of the slice's requests. It may have moved before, or move again, so
/// the nearest days that show a move decide.
void addModels(const Cells& cells, const SliceShift& place, Cause& cause) {
    const Days days = place.shift.days;
    Conditions past = place.slice;
    std::erase_if(past, [&](const Condition& each) { return cells.axes[each.axis].isRotating; });
    for (const int reach : {7, cells.dayCount}) {
        const std::span earlier = cells.cellsIn(past, {days.first - reach, days.first});
        const std::map gains =
            gainsOfModels(cells, earlier, cells.cellsIn(place.slice, days.within({0, days.first + reach})));
        if (gains.empty()) {
            return;
        }
        const auto [least, most] =
            std::ranges::minmax_element(gains, {}, [](const auto& each) { return each.second; });
        cause.fromModel = least->first;
        cause.toModel = most->first;
        if (least->second < -0.1 && most->second > 0.1) {
            return;
        }
    }
}

Story storyOfShift(const Trace& trace, const Cells& cells, const Finding& finding) {
    const auto& [slice, shift] = finding.place;
    const bool coversBoth = shift.days.first <= trace.earlier().first && trace.earlier().size() > 0 &&
                            shift.days.end == cells.dayCount;
    Cause cause{.kind = finding.kind,
                .amount = coversBoth ? Money() : estimate(finding.inPeriod - finding.inEarlier),
                .extra = estimate(finding.inPeriod),
                .since = trace.dateOf(shift.days.first),
                .isGradual = shift.isGradual,
                .isRise = finding.inPeriod + finding.inEarlier > 0};
    // It cannot be seen to begin on a day with no requests.
    if (const std::span own = cells.cellsIn(slice, shift.days);
        finding.kind != CauseKind::Volume && !own.empty()) {
        cause.since = trace.dateOf(cells.cells[own.front()].day);
    }
    if (finding.hour > 0 && cause.since == trace.dateOf(shift.days.first)) {
        cause.hour =
            trace.zone().hourLabel(trace.startOf(shift.days.first) + std::chrono::hours(finding.hour));
    }
    if (shift.days.end < cells.dayCount) {
        cause.until = trace.dateOf(shift.days.end - 1);
    }
    for (const auto& [axis, value] : slice) {
        cause.labels.emplace_back(cells.axes[axis].label, cells.axes[axis].values[value]);
    }
    addSharedLabels(trace, cells, finding.place, cause);
    cause.shared.insert(cause.shared.end(), cells.constants.begin(), cells.constants.end());
    if (finding.kind == CauseKind::ModelMix) {
        addModels(cells, finding.place, cause);
    }
    // What has stopped shows in the requests that it used to make.
    const bool hasStopped = finding.kind == CauseKind::Volume && shift.level == 0;
    cause.scope =
        scopeOf(trace, cause.labels, hasStopped ? Days{0, shift.days.first} : shownDays(trace, shift.days));
    std::vector<double> costs(static_cast<std::size_t>(cells.dayCount));
    for (const std::size_t cell : cells.cellsIn(slice, {0, cells.dayCount})) {
        costs[static_cast<std::size_t>(cells.cells[cell].day)] += cells.cells[cell].figures.cost();
    }
    return {.cause = std::move(cause), .slice = slice, .course = finding.course, .costs = std::move(costs)};
}

/// Causes under a thousandth of the spend go. A hundredth is significant, and a tenth for a lull such as a
/// holiday.
void judge(std::vector<Cause>& causes, const Trace& trace) {
    std::array<double, 2> costs{};
    for (const Call& call : trace.calls) {
        costs[0] += trace.earlier().holds(call.day) ? call.cost : 0;
        costs[1] += trace.period().holds(call.day) ? call.cost : 0;
    }
    const Money spend = estimate(std::ranges::max(costs));
    std::erase_if(causes, [&](const Cause& each) {
        return std::max(each.amount.magnitude(), each.extra.magnitude()) * 1000 <= spend;
    });
    for (Cause& each : causes) {
        // What is left of two large and nearly equal sums is mostly their noise.
        if (each.amount.magnitude() * 1000 <= spend ||
            (each.kind != CauseKind::Runaway && each.amount.magnitude() * 8 < each.extra.magnitude())) {
            each.amount = Money();
        }
        const bool isLull = each.kind == CauseKind::Volume && !each.isRise && each.until;
        each.isSignificant = each.amount.magnitude() * (isLull ? 10 : 100) >= spend;
    }
    std::ranges::stable_sort(causes, std::greater(),
                             [](const Cause& each) { return each.amount.magnitude(); });
}

bool hasEnoughHistory(const Trace& trace) {
    int days = 0;
    double requests = 0;
    for (int last = -1; const Call& call : trace.calls) {
        days += std::exchange(last, call.day) != call.day ? 1 : 0;
        requests += call.requests;
    }
    return days >= 7 && requests >= 200;
}

} // namespace
} // namespace causes

Diagnosis diagnose(causes::Trace trace) {
    using namespace causes;
    if (!std::ranges::is_sorted(trace.calls, {}, &Call::time)) {
        std::ranges::stable_sort(trace.calls, {}, &Call::time);
    }
    Diagnosis found{.hasEveryRequest = trace.hasEveryRequest, .hasEnoughHistory = hasEnoughHistory(trace)};
    std::vector<bool> isInLoop(trace.calls.size());
    const std::vector<bool> isRotating = rotatingColumns(trace);
    std::vector<Story> stories;
    for (const Loop& loop : findLoops(trace, isRotating)) {
        stories.push_back({.cause = causeOfLoop(trace, loop, found.runawayUse)});
        for (const std::size_t call : loop.calls) {
            isInLoop[call] = true;
        }
    }
    const Cells cells = cellsOf(trace, isInLoop, isRotating);
    for (const Finding& finding : findShifts(trace, cells)) {
        stories.push_back(storyOfShift(trace, cells, finding));
    }
    found.causes = causesOf(std::move(stories), trace);
    judge(found.causes, trace);
    return found;
}

} // namespace meterbook
