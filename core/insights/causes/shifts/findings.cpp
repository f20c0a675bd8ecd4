#include "core/insights/causes/shifts/findings.h"

#include "core/insights/causes/shifts/onset.h"

#include <cmath>
#include <numeric>

namespace meterbook::causes {
namespace {

std::size_t hourOf(const Trace& trace, const Call& call) {
    return static_cast<std::size_t>(std::clamp<std::int64_t>(
        (call.time - trace.startOf(call.day)) / std::chrono::hours(1), 0, hoursInDay - 1));
}

/// How much of the other days' traffic had come by this time of day. A day that has only begun is left out.
double lastDayShare(const Trace& trace) {
    const int last = trace.dayCount() - 1;
    const Call& latest = trace.calls.back();
    const Instant end = trace.endsTheBook && !latest.isSum && latest.day == last
                            ? std::min(trace.now, latest.time)
                            : trace.now;
    if (end >= trace.startOf(last + 1)) {
        return 1;
    }
    Quantity early;
    for (const Call& call : trace.calls) {
        if (!call.isSum && call.day < last) {
            early.amount += call.time - trace.startOf(call.day) <= end - trace.startOf(last) ? 1 : 0;
            ++early.base;
        }
    }
    return trace.hasEveryRequest && early.level() >= 0.25 ? early.level() : 0;
}

/// The cells as they would be without some findings.
struct Counterfactual {
    std::vector<Shape> shapes;
    std::vector<std::pair<CauseKind, SliceShift>> undone;
};

class ShiftSearch {
public:
    ShiftSearch(const Trace& trace, const Cells& cells)
        : m_trace(&trace), m_cells(&cells), m_shapes(cells), m_volumes(cells, lastDayShare(trace)) {
        std::ranges::transform(cells.cells, std::back_inserter(m_actual),
                               [&](const Cell& cell) { return m_shapes.shapeOf(cell); });
    }

    std::vector<Finding> run() {
        using enum CauseKind;
        m_volumes.search();
        for (SliceShift& each : m_volumes.found()) {
            m_findings.push_back({.kind = Volume, .hour = findHour(Volume, each)});
        }
        m_volumes.remeasure();
        for (std::size_t i = 0; const SliceShift& each : m_volumes.found()) {
            m_findings[i++].place = each;
        }
        for (const CauseKind kind : {PromptSize, Cache, OutputLength, Reasoning, Price, ModelMix}) {
            searchLevels(kind);
        }
        return priced();
    }

private:
    [[nodiscard]] const Group& groupOf(std::size_t cell) const {
        return m_cells->groups[m_cells->cells[cell].group];
    }

    void searchLevels(CauseKind kind) {
        std::vector<Quantity> quantities =
            kind == CauseKind::ModelMix ? costsOfModels() : std::vector<Quantity>();
        for (std::size_t cell = quantities.size(); cell < m_actual.size(); ++cell) {
            quantities.push_back(m_shapes.quantityOf(kind, m_cells->cells[cell].figures, groupOf(cell)));
        }
        Levels& levels = m_levels.try_emplace(kind, *m_cells, kind, std::move(quantities)).first->second;
        if (kind == CauseKind::Cache) {
            cedeToPrompts(levels);
        }
        levels.search();
        levels.settle();
        std::vector<int> hours;
        for (SliceShift& each : levels.found()) {
            hours.push_back(findHour(kind, each));
        }
        if (!hours.empty()) {
            levels.settle(); // Their first days may have moved.
        }
        for (std::size_t i = 0; i < hours.size(); ++i) {
            m_findings.push_back({.kind = kind, .place = levels.found()[i], .hour = hours[i]});
        }
    }

    /// Text that is added to a prompt lowers its hit rate, though the cache serves as much as ever.
    void cedeToPrompts(Levels& cache) const {
        for (const SliceShift& each : m_levels.at(CauseKind::PromptSize).found()) {
            Levels tried = cache;
            tried.cede(each);
            tried.settle();
            Quantity hits;
            for (const std::size_t cell : m_cells->cellsIn(each.slice, each.shift.days)) {
                hits.amount += m_cells->cells[cell].figures.tokens[CacheRead];
                hits.base += m_actual[cell].requests * m_levels.at(CauseKind::PromptSize).usualLevel(cell) *
                             tried.usualLevel(cell);
            }
            if (hits.level() >= 0.8 * std::min(1.0, each.shift.level / each.shift.usual)) {
                cache.cede(each);
            }
        }
    }

    /// For each cell, what its task costs on its model when nothing else has shifted.
    [[nodiscard]] std::vector<Quantity> costsOfModels() const {
        Counterfactual without{m_actual};
        for (const Finding& each : m_findings) {
            if (each.kind != CauseKind::Volume) {
                undoLevel(each, without);
            }
        }
        const std::vector<Shape>& shapes = without.shapes;
        std::vector<Quantity> costs;
        std::vector<std::size_t> workloads;
        for (std::size_t cell = 0; cell < shapes.size(); ++cell) {
            costs.push_back({shapes[cell].cost(), groupOf(cell).isUnpriced ? 0 : shapes[cell].requests});
            workloads.push_back(groupOf(cell).workload);
        }
        const Baseline baseline(*m_cells, costs, workloads);
        for (std::size_t cell = 0; const double weight : m_volumes.weights()) {
            const double requests = costs[cell].base * weight;
            costs[cell] = {requests * baseline.levelOf(workloads[cell]).value_or(0), requests};
            ++cell;
        }
        return costs;
    }

    [[nodiscard]] Reading readingOf(CauseKind kind, const Call& call, std::size_t cell,
                                    const SliceShift& found) const {
        Figures figures;
        figures.add(call);
        const Levels& levels = m_levels.at(kind);
        const Quantity own = kind == CauseKind::ModelMix ? Quantity{levels.quantityOf(cell).level(), 1}
                                                         : m_shapes.quantityOf(kind, figures, groupOf(cell));
        const double usual = levels.levelWith(cell, [&](const SliceShift& each) { return each != found; });
        if (usual > 0) {
            return {own.amount / usual, own.base};
        }
        // Where there was none before, a call counts if it has any.
        return found.shift.usual > 0 ? Reading() : Reading{own.amount > 0 ? 1.0 : 0.0, 1 / largestRatio};
    }

    /// The slice's hours on those days. Nothing if some of its calls have no time of day.
    [[nodiscard]] Series hoursOf(CauseKind kind, const SliceShift& found, Days days) const {
        std::vector<double> weights(m_actual.size());
        const std::vector<double> undone =
            kind == CauseKind::Volume ? m_volumes.weights(&found) : std::vector<double>();
        for (const std::size_t cell : m_cells->cellsIn(found.slice, {0, m_cells->dayCount})) {
            weights[cell] = undone.empty() ? 1 : undone[cell];
        }
        Series hours(static_cast<std::size_t>(days.size()) * hoursInDay);
        std::vector<double> traffic(hoursInDay, 1);
        for (std::size_t i = 0; const Call& call : m_trace->calls) {
            const std::uint32_t cell = m_cells->cellOfCall[i++];
            if (cell == Cells::noCell || weights[cell] == 0 || (call.isSum && !days.holds(call.day))) {
                continue;
            }
            if (call.isSum) {
                return {};
            }
            const std::size_t hour = hourOf(*m_trace, call);
            ++traffic[hour];
            if (days.holds(call.day)) {
                hours[(static_cast<std::size_t>(call.day - days.first) * hoursInDay) + hour] +=
                    undone.empty() ? readingOf(kind, call, cell, found) : Reading{weights[cell]};
            }
        }
        if (kind == CauseKind::Volume) {
            const std::vector<double> usual = m_volumes.usualRequests(found);
            const double all = std::reduce(traffic.begin(), traffic.end());
            for (std::size_t i = 0; i < hours.size(); ++i) {
                hours[i].expected = usual[static_cast<std::size_t>(days.first) + (i / hoursInDay)] *
                                    traffic[i % hoursInDay] / all;
            }
        }
        return hours;
    }

    [[nodiscard]] Course courseOf(CauseKind kind, const SliceShift& found) const {
        return kind == CauseKind::Volume ? m_volumes.courseOf(found) : m_levels.at(kind).courseOf(found);
    }

    /// Moves its start to the day that its calls point to, and returns the hour.
    int findHour(CauseKind kind, SliceShift& found) const {
        Days& days = found.shift.days;
        // Against the mean of several steps, the first would look like the usual level.
        Shift first = found.shift;
        if (const std::vector<Stage> stages = courseOf(kind, found).stagesOn(days, false, std::nullopt);
            stages.size() > 1 && (stages.front().after - stages.front().before) * first.effect() > 0) {
            first.days.end = stages.front().days.end;
            first.level = stages.front().after;
            first.usual = stages.front().before;
        }
        const Days near = Days{std::max(1, days.first - 2), std::min(first.days.end, days.first + 2)}.within(
            m_cells->lifeOf(found.slice));
        const Series hours = hoursOf(kind, found, near);
        if (hours.empty() || found.shift.isGradual) {
            return 0;
        }
        const Onset onset = likeliestOnset(hours, first);
        days.first = near.first + onset.day;
        return onset.hour;
    }

    void undoLevel(const Finding& finding, Counterfactual& without) const {
        const SliceShift& place = finding.place;
        for (const auto& [kind, levels] : m_levels) {
            if (kind != finding.kind && (finding.kind != CauseKind::PromptSize || !levels.hasCeded(place))) {
                continue;
            }
            without.undone.emplace_back(kind, place);
            const std::function remains = [&, kind = kind](const SliceShift& each) {
                return std::ranges::none_of(without.undone, [&](const auto& gone) {
                    return gone.first == kind && gone.second == each;
                });
            };
            for (const std::size_t cell : m_cells->cellsIn(place.slice, place.shift.days)) {
                if (const Quantity& own = levels.quantityOf(cell); own.base > 0) {
                    without.shapes[cell].set(kind, levels.levelWith(cell, remains), own.level());
                }
            }
        }
    }

    [[nodiscard]] double costOn(Days days, std::span<const std::size_t> cells,
                                const std::vector<Shape>& shapes) const {
        double cost = 0;
        for (const std::size_t cell : cells) {
            cost += days.holds(m_cells->cells[cell].day) ? shapes[cell].cost() : 0;
        }
        return cost;
    }

    /// Of their requests, or 1 if none has a price.
    [[nodiscard]] double pricedShareOf(std::span<const std::size_t> cells) const {
        Quantity priced;
        for (const std::size_t cell : cells) {
            priced.amount += groupOf(cell).isUnpriced ? 0 : m_actual[cell].requests;
            priced.base += m_actual[cell].requests;
        }
        return priced.amount > 0 ? priced.level() : 1;
    }

    /// Undoes it, and notes what that took off.
    void undo(Finding& finding, Counterfactual& without) const {
        std::vector<Shape>& shapes = without.shapes;
        const auto& [slice, shift] = finding.place;
        if (finding.kind == CauseKind::Volume && hasDriedUp(shift)) {
            Quantity past;
            for (const std::size_t cell : m_cells->cellsIn(slice, {0, shift.days.first})) {
                past = {past.amount + shapes[cell].cost(), past.base + shapes[cell].requests};
            }
            finding.inPeriod = shift.excess * past.level() * m_volumes.shareOn(shift, m_trace->period());
            finding.inEarlier = shift.excess * past.level() * m_volumes.shareOn(shift, m_trace->earlier());
            return;
        }
        const std::span cells = m_cells->cellsIn(slice, shift.days);
        finding.inPeriod = costOn(m_trace->period(), cells, shapes);
        finding.inEarlier = costOn(m_trace->earlier(), cells, shapes);
        if (finding.kind == CauseKind::Volume) {
            const double pricedNow = pricedShareOf(cells);
            const double pricedBefore = pricedShareOf(m_cells->cellsIn(slice, {0, shift.days.first}));
            for (const std::size_t cell : cells) {
                shapes[cell].requests *=
                    shift.level > 0 ? shift.usual / shift.level * pricedBefore / pricedNow : 1;
            }
        } else {
            undoLevel(finding, without);
        }
        finding.inPeriod -= costOn(m_trace->period(), cells, shapes);
        finding.inEarlier -= costOn(m_trace->earlier(), cells, shapes);
    }

    /// The first day, well after its own, on which much of its slice enters or leaves another slice's shift.
    [[nodiscard]] int clearUntil(const Finding& finding) const {
        const auto& [slice, shift] = finding.place;
        int until = m_cells->dayCount;
        for (const Finding& other : m_findings) {
            if (other.kind != finding.kind || other.place.slice == slice) {
                continue;
            }
            const Days days = other.place.shift.days;
            Quantity shared;
            for (const std::size_t cell : m_cells->cellsIn(slice, days)) {
                shared.amount +=
                    m_cells->isIn(m_cells->cells[cell], other.place.slice) ? m_actual[cell].requests : 0;
                shared.base += m_actual[cell].requests;
            }
            for (const int edge : {days.first, days.end}) {
                until = shared.level() > 0.05 && edge > shift.days.first + 2 ? std::min(until, edge) : until;
            }
        }
        return until;
    }

    [[nodiscard]] Course courseToTell(const Finding& finding) const {
        const auto& [slice, shift] = finding.place;
        const bool isVolume = finding.kind == CauseKind::Volume;
        const auto isCounted = [this](std::size_t cell) { return groupOf(cell).isCounted; };
        if (finding.kind == CauseKind::ModelMix ||
            (isVolume && !std::ranges::all_of(m_cells->cellsIn(slice, {0, shift.days.end}), isCounted))) {
            return {};
        }
        Course course = courseOf(finding.kind, finding.place);
        course.clearUntil = clearUntil(finding);
        return course;
    }

    std::vector<Finding> priced() {
        for (Finding& each : m_findings) {
            Counterfactual alone{m_actual};
            undo(each, alone);
            each.course = courseToTell(each);
        }
        // Rises go first, so that none is priced on usage that a fall has already taken away.
        std::ranges::stable_sort(m_findings, std::greater(), [](const Finding& each) {
            return std::pair(each.inPeriod > 0, std::abs(each.inPeriod - each.inEarlier));
        });
        // A slice's steps are undone together and the last first, so each is priced from the level that it
        // left.
        for (auto first = m_findings.begin(); first != m_findings.end();) {
            const auto end =
                std::stable_partition(first, m_findings.end(),
                                      [kind = first->kind, slice = first->place.slice](const Finding& each) {
                                          return each.kind == kind && each.place.slice == slice;
                                      });
            std::ranges::stable_sort(first, end, std::greater(),
                                     [](const Finding& each) { return each.place.shift.days.first; });
            first = end;
        }
        Counterfactual without{m_actual};
        for (Finding& each : m_findings) {
            undo(each, without);
        }
        return std::move(m_findings);
    }

    const Trace* m_trace;
    const Cells* m_cells;
    Shapes m_shapes;
    Volumes m_volumes;
    std::vector<Shape> m_actual;
    std::map<CauseKind, Levels> m_levels;
    std::vector<Finding> m_findings;
};

} // namespace

std::vector<Finding> findShifts(const Trace& trace, const Cells& cells) {
    return cells.cells.empty() ? std::vector<Finding>() : ShiftSearch(trace, cells).run();
}

} // namespace meterbook::causes
