// Changes in what a request is like: its size, its use of the cache, its model or its price.
#pragma once

#include "core/insights/causes/shifts/course.h"
#include "core/insights/causes/shifts/slice_search.h"

namespace meterbook::causes {

/// A level is `amount` ÷ `base`, and the base is in requests' worth.
struct Quantity {
    double amount = 0;
    double base = 0;

    [[nodiscard]] double level() const { return base > 0 ? amount / base : 0; }
};

/// The level to expect of each group: that of its stratum, times a factor for its customer and the like. So a
/// change in the mix of the traffic is no change in level.
class Baseline {
public:
    /// Each cell has a stratum, and one with no base is left out.
    Baseline(const Cells& cells, std::span<const Quantity> quantities, std::span<const std::size_t> strata);

    [[nodiscard]] std::optional<double> levelOf(std::size_t stratum) const;
    [[nodiscard]] double factorOf(const Cell& cell) const { return m_factors[cell.group]; }

private:
    std::vector<Quantity> m_strata;
    std::vector<double> m_factors;
};

class Levels {
public:
    Levels(const Cells& cells, CauseKind kind, std::vector<Quantity> quantities);

    /// Finds one shift after another. The cells of each are then measured only against each other.
    void search();
    /// Gives the cells to a shift of another kind, which explains their level.
    void cede(const SliceShift& shift);
    [[nodiscard]] std::vector<SliceShift>& found() { return m_found; }
    [[nodiscard]] const std::vector<SliceShift>& found() const { return m_found; }
    [[nodiscard]] const Quantity& quantityOf(std::size_t cell) const { return m_quantities[cell]; }

    /// Works out each cell's usual level, and each shift's ratio. Call it once the shifts' days are final.
    void settle();
    /// The level that it would have had with no shift at all.
    [[nodiscard]] double usualLevel(std::size_t cell) const { return m_usual[cell]; }
    /// The level that it would have with only the shifts for which `remains` holds.
    [[nodiscard]] double levelWith(std::size_t cell,
                                   const std::function<bool(const SliceShift&)>& remains) const;
    [[nodiscard]] bool hasCeded(const SliceShift& shift) const;
    [[nodiscard]] Course courseOf(const SliceShift& found) const;

private:
    [[nodiscard]] std::size_t stratumOf(const Cell& cell) const;
    [[nodiscard]] std::vector<const SliceShift*> owners() const;
    /// Leaves out the days on which a shift may have begun or ended, which are partly at each level.
    [[nodiscard]] std::vector<Quantity> withoutEdges() const;
    [[nodiscard]] Measure measure() const;
    [[nodiscard]] std::vector<double> usualLevels() const;

    const Cells* m_cells;
    CauseKind m_kind;
    Habits m_habits;
    std::vector<Quantity> m_quantities;
    std::vector<SliceShift> m_ceded;
    std::vector<SliceShift> m_found;
    std::vector<double> m_usual;
    std::vector<std::pair<SliceShift, double>> m_ratios;
};

} // namespace meterbook::causes
