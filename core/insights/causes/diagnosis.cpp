#include "core/insights/causes/diagnosis.h"

#include "core/insights/causes/loops.h"
#include "core/insights/causes/shifts/findings.h"

#include <cmath>

namespace meterbook {
namespace causes {
namespace {

/// To the cent from a dollar up, since further digits would claim too much.
Money estimate(double picos) {
    const std::int64_t unit = std::abs(picos) >= 1e12 ? Money::picosPerCent : Money::picosPerMicro;
    return Money::fromPicos(static_cast<Int128>(std::round(picos / static_cast<double>(unit))) * unit);
}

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
    const std::vector<std::size_t> ever = cells.cellsIn(place.slice, {0, cells.dayCount});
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

/// The models that lost and gained most of the slice's requests.
void addModels(const Cells& cells, SliceShift place, Cause& cause) {
    const std::vector<std::size_t> inside = cells.cellsIn(place.slice, place.shift.days);
    std::erase_if(place.slice, [&](const Condition& each) { return cells.axes[each.axis].isRotating; });
    std::map<std::string, double> gains;
    for (const auto& [numbers, sign] :
         {std::pair(inside, 1), std::pair(cells.cellsIn(place.slice, {0, place.shift.days.first}), -1)}) {
        double all = 0;
        for (const std::size_t cell : numbers) {
            all += cells.cells[cell].figures.requests;
        }
        for (const std::size_t cell : numbers) {
            gains[cells.groups[cells.cells[cell].group].model] +=
                all > 0 ? sign * cells.cells[cell].figures.requests / all : 0;
        }
    }
    if (!gains.empty()) {
        const auto [least, most] =
            std::ranges::minmax_element(gains, {}, [](const auto& each) { return each.second; });
        cause.fromModel = least->first;
        cause.toModel = most->first;
    }
}

Cause causeOfShift(const Trace& trace, const Cells& cells, const Finding& finding) {
    const auto& [slice, shift] = finding.place;
    const bool coversBoth = shift.days.first <= trace.earlier().first && trace.earlier().size() > 0 &&
                            shift.days.end == cells.dayCount;
    Cause cause{.kind = finding.kind,
                .amount = coversBoth ? Money() : estimate(finding.inPeriod - finding.inEarlier),
                .extra = estimate(finding.inPeriod),
                .since = trace.dateOf(shift.days.first),
                .isGradual = shift.isGradual,
                .before = finding.before,
                .after = finding.after,
                .isRise = finding.inPeriod + finding.inEarlier > 0};
    // It cannot be seen to begin on a day with no requests.
    if (const std::vector<std::size_t> own = cells.cellsIn(slice, shift.days);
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
    double cost = 0;
    for (const std::size_t cell : cells.cellsIn(slice, shift.days.within(trace.period()))) {
        cost += cells.cells[cell].figures.cost();
    }
    cause.scopeCost = Money::fromPicos(static_cast<Int128>(cost));
    return cause;
}

bool overlap(const Cause& one, const Cause& other) {
    return (!one.until || other.since <= one.until->addDays(1)) &&
           (!other.until || one.since <= other.until->addDays(1));
}

/// One move from a model to another, which several slices made on the same day.
bool isSameMove(const Cause& one, const Cause& other) {
    return one.kind == CauseKind::ModelMix && one.fromModel == other.fromModel &&
           one.toModel == other.toModel && std::abs(one.since.daysTo(other.since)) <= 1 &&
           one.until == other.until &&
           std::ranges::equal(std::views::keys(one.labels), std::views::keys(other.labels));
}

void absorb(Cause& whole, const Cause& part, const Filter& filter) {
    whole.amount += part.amount;
    whole.extra += part.extra;
    whole.scopeCost = whole.labels == part.labels ? std::max(whole.scopeCost, part.scopeCost)
                                                  : whole.scopeCost + part.scopeCost;
    if (part.since < whole.since) {
        whole.since = part.since;
        whole.hour = part.hour;
    }
    whole.until = whole.until && part.until ? std::max(whole.until, part.until) : std::nullopt;
    std::erase_if(whole.labels, [&](const auto& each) { return std::ranges::count(part.labels, each) == 0; });
    std::erase_if(whole.shared, [&](const auto& each) { return part.valueOf(each.first) != each.second; });
    whole.scope.from = std::min(whole.scope.from, part.scope.from);
    whole.scope.to = std::max(whole.scope.to, part.scope.to);
    whole.scope.labels = filter.labels;
    for (const auto& [label, value] : whole.labels) {
        whole.scope.labels[label] = {value};
    }
}

/// Two large steps on different days, each with its own story.
bool areTwoSteps(const Cause& one, const Cause& other) {
    const auto size = [](const Cause& each) {
        return std::max(each.extra.magnitude(), each.amount.magnitude());
    };
    return std::abs(one.since.daysTo(other.since)) > 2 && !one.isGradual && !other.isGradual &&
           one.kind != CauseKind::ModelMix &&
           std::min(size(one), size(other)) * 5 > std::max(size(one), size(other));
}

/// Where a rise ends only because a higher one begins, it goes on beneath that, which is then a step from it.
void continueBeneath(Cause& first, Cause& next) {
    const auto unreleased = [](LabelValues labels) {
        std::erase_if(labels, [](const auto& each) { return each.first == tagLabel("release"); });
        return labels;
    };
    const double share =
        next.after != next.before ? (first.after - next.before) / (next.after - next.before) : 0;
    if (first.kind != next.kind || first.kind == CauseKind::Runaway || first.kind == CauseKind::ModelMix ||
        !first.until || std::abs(first.until->daysTo(next.since) - 1) > 1 ||
        first.since.daysTo(next.since) <= 2 || unreleased(first.labels) != unreleased(next.labels) ||
        share < 0.1 || share > 0.9) {
        return;
    }
    for (const auto figure : {&Cause::amount, &Cause::extra}) {
        const Money moved = estimate(static_cast<double>((next.*figure).picos()) * share);
        first.*figure += moved;
        next.*figure -= moved;
    }
    first.until = next.until;
    first.scope.to = next.scope.to;
    next.before = first.after;
}

/// Small steps of one rise are one cause. A job that ran in both periods, as each month, is none.
std::vector<Cause> combined(std::vector<Cause> parts, const Filter& filter) {
    for (Cause& first : parts) {
        for (Cause& next : parts) {
            continueBeneath(first, next);
        }
    }
    std::vector<Cause> causes;
    for (Cause& part : parts) {
        const auto whole = std::ranges::find_if(causes, [&](const Cause& each) {
            return each.kind == part.kind && each.kind != CauseKind::Runaway &&
                   ((each.labels == part.labels && overlap(each, part) && !areTwoSteps(each, part)) ||
                    isSameMove(each, part));
        });
        const auto twin = std::ranges::find_if(causes, [&](const Cause& each) {
            return each.kind == part.kind && each.labels == part.labels && each.until && part.until &&
                   each.isRise == part.isRise &&
                   (each.amount + part.amount).magnitude() * 3 < part.amount.magnitude();
        });
        if (whole != causes.end()) {
            absorb(*whole, part, filter);
            continue;
        }
        if (twin != causes.end()) {
            twin->amount = part.amount = twin->extra = part.extra = Money();
        }
        causes.push_back(std::move(part));
    }
    for (Cause& each : causes) {
        if (each.kind == CauseKind::ModelMix && each.labels.empty()) {
            each.labels.emplace_back(Label::Model, each.toModel);
            each.scope.labels[Label::Model] = {each.toModel};
            std::erase(each.shared, each.labels.front());
        }
    }
    return causes;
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
    for (const Loop& loop : findLoops(trace)) {
        found.causes.push_back(causeOfLoop(trace, loop, found.runawayUse));
        for (const std::size_t call : loop.calls) {
            isInLoop[call] = true;
        }
    }
    const Cells cells = cellsOf(trace, isInLoop);
    for (const Finding& finding : findShifts(trace, cells)) {
        found.causes.push_back(causeOfShift(trace, cells, finding));
    }
    found.causes = combined(std::move(found.causes), trace.filter());
    judge(found.causes, trace);
    return found;
}

} // namespace meterbook
