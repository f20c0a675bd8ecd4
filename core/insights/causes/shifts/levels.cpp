#include "core/insights/causes/shifts/levels.h"

namespace meterbook::causes {
namespace {

Habits habitsOf(CauseKind kind) {
    switch (kind) {
    case CauseKind::Price:
        return {.drift = 0.0005, .dayNoise = 0.03, .leastRatio = 1.05};
    case CauseKind::Cache:
        return {.drift = 0.002, .dayNoise = 0.1, .leastRatio = 1.12};
    default:
        return {.drift = 0.003, .dayNoise = 0.1, .leastRatio = 1.18};
    }
}

/// Whether it is only a part of the other, such as what is left of a day on which that began at noon.
bool isPartOf(const SliceShift& one, const SliceShift& other) {
    const Days days = one.shift.days;
    return std::ranges::includes(one.slice, other.slice) && days.end <= other.shift.days.end &&
           std::abs(days.first - other.shift.days.first) <= 1 && one != other;
}

} // namespace

Baseline::Baseline(const Cells& cells, std::span<const Quantity> quantities,
                   std::span<const std::size_t> strata)
    : m_factors(cells.groups.size(), 1) {
    // The fit needs no days, so it runs on the sums of each group in each stratum.
    std::map<std::pair<std::uint32_t, std::size_t>, Quantity> sums;
    for (std::size_t cell = 0; cell < quantities.size(); ++cell) {
        if (quantities[cell].base > 0) {
            Quantity& sum = sums[{cells.cells[cell].group, strata[cell]}];
            sum = {sum.amount + quantities[cell].amount, sum.base + quantities[cell].base};
        }
    }
    const auto fitStrata = [&] {
        m_strata.assign(strata.empty() ? 0 : std::ranges::max(strata) + 1, {});
        for (const auto& [key, sum] : sums) {
            m_strata[key.second].amount += sum.amount;
            m_strata[key.second].base += sum.base * m_factors[key.first];
        }
    };
    // Each value starts with one request of the usual level, which keeps a rare one's factor near 1. One
    // that is seen for a day or two has no usual level.
    const auto fitAxis = [&](std::size_t axis, std::vector<double>& factors) {
        std::vector<Quantity> values(factors.size(), {1, 1});
        for (const auto& [key, sum] : sums) {
            const std::uint32_t value = cells.groups[key.first].values[axis];
            if (const double level = m_strata[key.second].level();
                level > 0 && cells.axes[axis].lives[value].size() > 2) {
                values[value].amount += sum.amount / level;
                values[value].base += sum.base * m_factors[key.first] / factors[value];
            }
        }
        for (std::size_t group = 0; group < m_factors.size(); ++group) {
            const std::uint32_t value = cells.groups[group].values[axis];
            m_factors[group] *= values[value].level() / factors[value];
        }
        std::ranges::transform(values, factors.begin(), &Quantity::level);
    };
    constexpr int rounds = 4;
    std::vector<std::vector<double>> factors(cells.axes.size());
    fitStrata();
    for (std::size_t step = 0; step < rounds * cells.axes.size(); ++step) {
        const std::size_t axis = step % cells.axes.size();
        if (!cells.axes[axis].isRotating && !cells.axes[axis].isCrowd &&
            !namesWorkload(cells.axes[axis].label)) {
            factors[axis].resize(cells.axes[axis].values.size(), 1);
            fitAxis(axis, factors[axis]);
            fitStrata();
        }
    }
}

std::optional<double> Baseline::levelOf(std::size_t stratum) const {
    return m_strata[stratum].base > 0 ? std::optional(m_strata[stratum].level()) : std::nullopt;
}

Levels::Levels(const Cells& cells, CauseKind kind, std::vector<Quantity> quantities)
    : m_cells(&cells), m_kind(kind), m_habits(habitsOf(kind)), m_quantities(std::move(quantities)) {}

void Levels::search() {
    while (m_found.size() < mostShiftsOfAKind) {
        const std::optional<SliceShift> next = clearestShift(*m_cells, measure());
        if (!next || std::ranges::count(m_found, *next) > 0) {
            break;
        }
        m_found.push_back(*next);
    }
    for (std::size_t i = m_found.size(); i-- > 0;) {
        if (std::ranges::any_of(m_found, std::bind_front(isPartOf, m_found[i])) ||
            std::ranges::any_of(m_ceded, std::bind_front(isPartOf, m_found[i]))) {
            m_found.erase(m_found.begin() + static_cast<std::ptrdiff_t>(i));
        }
    }
}

void Levels::cede(const SliceShift& shift) {
    m_ceded.push_back(shift);
}

std::vector<double> Levels::usualLevels() const {
    const std::vector<const SliceShift*> owner = owners();
    std::vector<Quantity> untouched = withoutEdges();
    std::vector<std::size_t> strata;
    for (std::size_t cell = 0; cell < owner.size(); ++cell) {
        untouched[cell] = owner[cell] == nullptr ? untouched[cell] : Quantity();
        strata.push_back(stratumOf(m_cells->cells[cell]));
    }
    const Baseline baseline(*m_cells, untouched, strata);
    std::vector<double> levels;
    for (std::size_t cell = 0; cell < owner.size(); ++cell) {
        if (const std::optional<double> level = baseline.levelOf(strata[cell])) {
            levels.push_back(*level * baseline.factorOf(m_cells->cells[cell]));
        } else { // It has no past of its own, so it is taken to have moved with its slice.
            const Shift shift = owner[cell] != nullptr ? owner[cell]->shift : Shift();
            levels.push_back(m_quantities[cell].level() * (shift.level > 0 ? shift.usual / shift.level : 1));
        }
    }
    return levels;
}

void Levels::settle() {
    // The days around a shift's first were left out of the later searches, so one that ends there goes up to
    // it.
    for (SliceShift& each : m_found) {
        Days& days = each.shift.days;
        for (const auto& [slice, next] : m_found) {
            if (slice == each.slice && std::abs(next.days.first - days.end) == 1 &&
                next.days.first > days.first && next.days.end > days.end) {
                days.end = next.days.first;
            }
        }
    }
    m_usual = usualLevels();
    m_ratios.clear();
    for (const std::vector<SliceShift>* list : {&m_ceded, &m_found}) {
        for (const SliceShift& each : *list) {
            m_ratios.emplace_back(each, 1);
        }
    }
    // Where shifts overlap their ratios multiply, so each is fitted with the others in place.
    constexpr std::size_t rounds = 8;
    for (std::size_t step = 0; m_ratios.size() > 1 && step < rounds * m_ratios.size(); ++step) {
        auto& [own, ratio] = m_ratios[step % m_ratios.size()];
        const std::function isOther = [&own = own](const SliceShift& each) { return each != own; };
        Quantity sum;
        for (const std::size_t cell : m_cells->cellsIn(own.slice, own.shift.days)) {
            if (const double expected = m_quantities[cell].base * levelWith(cell, isOther); expected > 0) {
                sum = {sum.amount + m_quantities[cell].amount, sum.base + expected};
            }
        }
        ratio = sum.base > 0 ? sum.level() : 1;
    }
}

double Levels::levelWith(std::size_t cell, const std::function<bool(const SliceShift&)>& remains) const {
    double level = m_usual[cell];
    const Cell& its = m_cells->cells[cell];
    for (const auto& [each, ratio] : m_ratios) {
        level *=
            each.shift.days.holds(its.day) && m_cells->isIn(its, each.slice) && remains(each) ? ratio : 1;
    }
    return level;
}

bool Levels::hasCeded(const SliceShift& shift) const {
    return std::ranges::count(m_ceded, shift) > 0 && std::ranges::count(m_found, shift) == 0;
}

Course Levels::courseOf(const SliceShift& found) const {
    const std::function remains = [&](const SliceShift& each) { return each.precedesElsewhere(found); };
    Series days(static_cast<std::size_t>(m_cells->dayCount));
    for (const std::size_t cell : m_cells->cellsIn(found.slice, {0, m_cells->dayCount})) {
        if (const auto& [amount, base] = m_quantities[cell]; base > 0) {
            days[static_cast<std::size_t>(m_cells->cells[cell].day)] +=
                {amount, base * levelWith(cell, remains), base};
        }
    }
    const Reading inside = sumOf(days, found.shift.days);
    const double mean = Quantity{std::max(inside.seen, inside.expected), inside.requests}.level();
    const double unit = mean > 0 ? mean : 1; // A series is in requests' worth.
    Course course{.habits = m_habits, .shifted = found.shift.days, .usualSeen = inside.expected / unit};
    for (const auto& [amount, usual, base] : days) {
        course.series.push_back({amount / unit, usual > 0 ? usual / unit : base});
        course.bases.push_back(base / unit);
    }
    return course;
}

std::size_t Levels::stratumOf(const Cell& cell) const {
    const Group& group = m_cells->groups[cell.group];
    if (m_kind == CauseKind::PromptSize) {
        return m_cells->forerunners[group.workload]; // A new model is sent the same prompts.
    }
    return m_kind == CauseKind::ModelMix ? group.task : group.workload;
}

std::vector<const SliceShift*> Levels::owners() const {
    std::vector<const SliceShift*> owner(m_cells->cells.size());
    for (const std::vector<SliceShift>* list : {&m_ceded, &m_found}) {
        for (const SliceShift& each : *list) {
            for (const std::size_t cell : m_cells->cellsIn(each.slice, each.shift.days)) {
                owner[cell] = &each;
            }
        }
    }
    return owner;
}

std::vector<Quantity> Levels::withoutEdges() const {
    std::vector<Quantity> quantities = m_quantities;
    for (const auto& [slice, shift] : m_found) {
        const bool hasEnded = shift.days.end < m_cells->dayCount;
        for (const Days edge : {Days{std::max(1, shift.days.first - 1), shift.days.first + 1},
                                hasEnded ? Days{shift.days.end - 1, shift.days.end + 1} : Days()}) {
            for (const std::size_t cell : m_cells->cellsIn(slice, edge)) {
                quantities[cell] = {};
            }
        }
    }
    return quantities;
}

Measure Levels::measure() const {
    std::map<const SliceShift*, std::size_t> numbers;
    std::vector<std::size_t> strata;
    for (std::size_t cell = 0; const SliceShift* owner : owners()) {
        const std::size_t number = numbers.try_emplace(owner, numbers.size()).first->second;
        strata.push_back((number * m_cells->workloadCount) + stratumOf(m_cells->cells[cell++]));
    }
    const std::vector<Quantity> quantities = withoutEdges();
    const Baseline baseline(*m_cells, quantities, strata);
    Measure made{.kind = m_kind, .habits = m_habits};
    for (std::size_t cell = 0; const auto& [amount, base] : quantities) {
        const double level =
            baseline.levelOf(strata[cell]).value_or(0) * baseline.factorOf(m_cells->cells[cell]);
        Reading reading{.requests = m_cells->cells[cell++].figures.requests};
        if (level > 0 && base > 0) {
            // Hits vary like counts, and sizes in proportion to their level.
            const double unit = m_kind == CauseKind::Cache ? 1 : level;
            reading.seen = amount / unit;
            reading.expected = base * level / unit;
        }
        made.ofCells.push_back(reading);
    }
    return made;
}

} // namespace meterbook::causes
