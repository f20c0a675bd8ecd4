#include "core/insights/causes/shifts/cells.h"

#include <numeric>

namespace meterbook::causes {
namespace {

/// What one value of a label holds.
struct ValueTally {
    double periodCost = 0;
    double earlierCost = 0;
    Days life{INT32_MAX, 0};

    [[nodiscard]] bool isUsed() const { return life.size() > 0; }
    void add(const ValueTally& other) {
        periodCost += other.periodCost;
        earlierCost += other.earlierCost;
        life = {std::min(life.first, other.life.first), std::max(life.end, other.life.end)};
    }
};

struct TalliedColumn {
    std::size_t column = 0;
    bool isRotating = false;
    std::vector<ValueTally> tallies;
};

std::vector<std::uint32_t> forerunnersIn(const Cells& cells) {
    struct Use {
        std::uint32_t task = 0;
        std::vector<double> requests; ///< By day.
    };
    std::vector<Use> uses(cells.workloadCount,
                          {0, std::vector<double>(static_cast<std::size_t>(cells.dayCount))});
    for (const Cell& cell : cells.cells) {
        const Group& group = cells.groups[cell.group];
        uses[group.workload].task = group.task;
        uses[group.workload].requests[static_cast<std::size_t>(cell.day)] += cell.figures.requests;
    }
    std::vector<std::uint32_t> forerunners;
    for (const Use& own : uses) {
        const auto first =
            std::ranges::find_if(own.requests, [](double each) { return each > 0; }) - own.requests.begin();
        const auto gainOf = [&](const Use& use) {
            const auto day = use.requests.begin() + first;
            return (std::reduce(day, use.requests.end()) / static_cast<double>(cells.dayCount - first)) -
                   (std::reduce(use.requests.begin(), day) / static_cast<double>(first));
        };
        forerunners.push_back(static_cast<std::uint32_t>(forerunners.size()));
        if (first < 3 || first == cells.dayCount) {
            continue;
        }
        double least = -gainOf(own) / 4;
        for (std::uint32_t other = 0; other < uses.size(); ++other) {
            if (uses[other].task == own.task && gainOf(uses[other]) < least) {
                least = gainOf(uses[other]);
                forerunners.back() = other;
            }
        }
    }
    return forerunners;
}

class Folding {
public:
    Folding(const Trace& trace, const std::vector<bool>& isLeftOut, const std::vector<bool>& isRotating)
        : m_trace(&trace), m_ofSets(trace.labelSetCount()) {
        for (std::size_t i = 0; i < trace.calls.size(); ++i) {
            if (const Call& call = trace.calls[i]; !isLeftOut[i]) {
                const ValueTally one{trace.period().holds(call.day) ? call.cost : 0,
                                     trace.earlier().holds(call.day) ? call.cost : 0,
                                     {call.day, call.day + 1}};
                m_ofSets[call.labelSet].add(one);
                m_whole.add(one);
            }
        }
        for (std::size_t column = 0; column < trace.labels().size(); ++column) {
            tallyColumn(column, isRotating[column]);
        }
    }

    /// Names the values that have this share of either period's cost. False if that makes too many groups.
    bool keepValuesFrom(double share, std::size_t mostGroups) {
        m_axes.clear();
        std::vector<std::pair<std::size_t, std::vector<std::uint32_t>>> columns;
        for (const TalliedColumn& each : m_columns) {
            if (std::vector<std::uint32_t> kept = addAxis(each, share); !kept.empty()) {
                columns.emplace_back(each.column, std::move(kept));
            }
        }
        std::map<std::vector<std::uint32_t>, std::uint32_t> numbers;
        std::vector<std::uint32_t> values(columns.size());
        m_folded.clear();
        m_foldedOfSet.clear();
        for (std::uint32_t set = 0; set < m_ofSets.size() && m_folded.size() <= mostGroups; ++set) {
            std::ranges::transform(columns, values.begin(), [&](const auto& each) {
                return each.second[m_trace->valueIn(set, each.first)];
            });
            const auto [entry, isNew] = numbers.try_emplace(values, numbers.size());
            m_foldedOfSet.push_back(entry->second);
            if (isNew) {
                m_folded.push_back(values);
            }
        }
        return m_folded.size() <= mostGroups;
    }

    Cells fold(const std::vector<bool>& isLeftOut) {
        constexpr std::size_t sorts = 4; // Counted or not, and priced or not.
        Cells made{.cellOfCall = std::vector(m_trace->calls.size(), Cells::noCell),
                   .dayCount = m_trace->dayCount()};
        std::vector<std::uint32_t> groups(m_folded.size() * sorts, Cells::noCell);
        std::vector<std::uint32_t> latestCells;
        for (std::size_t i = 0; i < m_trace->calls.size(); ++i) {
            const Call& call = m_trace->calls[i];
            if (isLeftOut[i]) {
                continue;
            }
            std::uint32_t& group = groups[(m_foldedOfSet[call.labelSet] * sorts) +
                                          (call.isCounted() ? 2U : 0U) + (call.isUnpriced ? 1U : 0U)];
            if (group == Cells::noCell) {
                group = static_cast<std::uint32_t>(made.groups.size());
                made.groups.push_back(groupOf(call));
                latestCells.push_back(Cells::noCell);
            }
            std::uint32_t& cell = latestCells[group];
            if (cell == Cells::noCell || made.cells[cell].day != call.day) {
                cell = static_cast<std::uint32_t>(made.cells.size());
                made.cells.push_back({.day = call.day, .group = group});
            }
            made.cells[cell].figures.add(call);
            made.cellOfCall[i] = cell;
        }
        made.axes = m_axes;
        made.constants = m_constants;
        made.workloadCount = static_cast<std::uint32_t>(m_workloads.size());
        made.forerunners = forerunnersIn(made);
        return made;
    }

private:
    /// Keeps the column if it tells calls apart.
    void tallyColumn(std::size_t column, bool isRotating) {
        const Label label = m_trace->labels()[column];
        std::vector<ValueTally> tallies(m_trace->valuesOf(column).size());
        for (std::uint32_t set = 0; set < m_ofSets.size(); ++set) {
            tallies[m_trace->valueIn(set, column)].add(m_ofSets[set]);
        }
        const auto usedCount = std::ranges::count_if(tallies, &ValueTally::isUsed);
        if (usedCount == 1 && !tallies.front().isUsed()) {
            const auto value = static_cast<std::size_t>(std::ranges::find_if(tallies, &ValueTally::isUsed) -
                                                        tallies.begin());
            m_constants.emplace_back(label, m_trace->valuesOf(column)[value]);
        }
        if (usedCount > 1 && (m_trace->hasEveryRequest || (!isTag(label) && label != Label::Session))) {
            m_columns.push_back({column, isRotating, std::move(tallies)});
        }
    }

    /// What each of the column's values becomes. Empty if none is large enough to be named.
    std::vector<std::uint32_t> addAxis(const TalliedColumn& tallied, double share) {
        const auto& [column, isRotating, tallies] = tallied;
        const Label label = m_trace->labels()[column];
        const double least = share * std::max(m_whole.periodCost, m_whole.earlierCost);
        Axis axis{.label = label, .values = {""}, .lives = {m_whole.life}};
        double namedCost = 0;
        std::vector<std::uint32_t> kept(tallies.size(), Axis::others);
        for (std::size_t value = 0; value < tallies.size(); ++value) {
            const ValueTally& tally = tallies[value];
            if (tally.isUsed() &&
                (label == Label::Model || std::max(tally.periodCost, tally.earlierCost) >= least)) {
                kept[value] = static_cast<std::uint32_t>(axis.values.size());
                axis.values.push_back(m_trace->valuesOf(column)[value]);
                axis.lives.push_back(tally.life);
                namedCost += tally.periodCost + tally.earlierCost;
            }
        }
        if (axis.values.size() == 1) {
            return {};
        }
        axis.isRotating = isRotating;
        axis.isCrowd = namedCost * 2 < m_whole.periodCost + m_whole.earlierCost;
        m_axes.push_back(std::move(axis));
        return kept;
    }

    Group groupOf(const Call& call) {
        Group group{.values = m_folded[m_foldedOfSet[call.labelSet]],
                    .isCounted = call.isCounted(),
                    .isUnpriced = call.isUnpriced};
        std::vector<std::uint32_t> task{group.isCounted ? 1U : 0U};
        std::uint32_t model = 0;
        for (std::size_t axis = 0; axis < m_axes.size(); ++axis) {
            if (m_axes[axis].label == Label::Model) {
                model = group.values[axis];
                group.model = m_axes[axis].values[model];
            } else if (namesWorkload(m_axes[axis].label) && !m_axes[axis].isRotating) {
                task.push_back(group.values[axis]);
            }
        }
        group.task = m_tasks.try_emplace(task, m_tasks.size()).first->second;
        group.workload = m_workloads.try_emplace({group.task, model}, m_workloads.size()).first->second;
        return group;
    }

    const Trace* m_trace;
    std::vector<ValueTally> m_ofSets;
    ValueTally m_whole;
    std::vector<TalliedColumn> m_columns;
    std::vector<Axis> m_axes;
    LabelValues m_constants;
    std::vector<std::vector<std::uint32_t>> m_folded;
    std::vector<std::uint32_t> m_foldedOfSet;
    std::map<std::vector<std::uint32_t>, std::uint32_t> m_tasks;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> m_workloads;
};

} // namespace

void Figures::add(const Call& call) {
    constexpr double tokensOfARequest = 5000;
    constexpr double costOfARequest = Money::picosPerCent;
    const double allTokens = call.prompt() + call.tokens[Answer] + call.tokens[Reasoning];
    const double unsplit =
        std::accumulate(call.costs.begin(), call.costs.end(), call.cost - call.fees, std::minus());
    const double perToken = allTokens > 0 && unsplit > 0 ? unsplit / allTokens : 0;
    for (std::size_t item = 0; item < ItemCount; ++item) {
        tokens[item] += call.tokens[item];
        costs[item] += call.costs[item] + (perToken * call.tokens[item]);
    }
    otherCost += call.fees + (perToken > 0 ? 0 : unsplit);
    if (call.isCounted()) {
        requests += call.requests;
    } else {
        requests += allTokens > 0 ? allTokens / tokensOfARequest : std::max(0.0, call.cost) / costOfARequest;
    }
}

Figures& Figures::operator+=(const Figures& other) {
    requests += other.requests;
    std::ranges::transform(tokens, other.tokens, tokens.begin(), std::plus());
    std::ranges::transform(costs, other.costs, costs.begin(), std::plus());
    otherCost += other.otherCost;
    return *this;
}

bool Cells::isIn(const Cell& cell, const Conditions& slice) const {
    const std::vector<std::uint32_t>& values = groups[cell.group].values;
    return std::ranges::all_of(slice, [&](const Condition& each) { return values[each.axis] == each.value; });
}

Days Cells::lifeOf(const Conditions& slice) const {
    Days life{0, dayCount};
    for (const auto& [axis, value] : slice) {
        life = axes[axis].isRotating ? life.within(axes[axis].lives[value]) : life;
    }
    return life;
}

std::span<const std::size_t> Cells::cellsIn(const Conditions& slice, Days days) const {
    const auto [entry, isNew] = ofSlices.try_emplace(slice);
    std::vector<std::size_t>& all = entry->second;
    for (std::size_t i = 0; isNew && i < cells.size(); ++i) {
        if (isIn(cells[i], slice)) {
            all.push_back(i);
        }
    }
    const auto dayOf = [this](std::size_t cell) { return cells[cell].day; };
    const auto first = std::ranges::lower_bound(all, days.first, {}, dayOf);
    return {first, std::ranges::lower_bound(first, all.end(), days.end, {}, dayOf)};
}

Cells cellsOf(const Trace& trace, const std::vector<bool>& isLeftOut, const std::vector<bool>& isRotating) {
    // The search takes time by the number of groups, so the smallest values give way.
    constexpr std::size_t mostGroups = 5000;
    constexpr std::array shares = {0.002, 0.005, 0.01, 0.02, 0.05};
    Folding folding(trace, isLeftOut, isRotating);
    for (const double share : shares) {
        if (folding.keepValuesFrom(share, share == shares.back() ? SIZE_MAX : mostGroups)) {
            break;
        }
    }
    return folding.fold(isLeftOut);
}

} // namespace meterbook::causes
