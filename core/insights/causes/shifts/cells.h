// Cells are a trace's calls summed by day and by the label values that are large enough to matter.
#pragma once

#include "core/insights/causes/trace.h"

namespace meterbook::causes {

/// A cost that was stated as one sum is spread evenly over its tokens.
struct Figures {
    double requests = 0; ///< Guessed from the tokens or the cost, where there is no count.
    std::array<double, ItemCount> tokens{};
    std::array<double, ItemCount> costs{};
    double otherCost = 0;

    void add(const Call& call);
    Figures& operator+=(const Figures& other);
    [[nodiscard]] double prompt() const { return tokens[Input] + tokens[CacheRead] + tokens[CacheWrite]; }
    [[nodiscard]] double cost() const {
        return costs[Input] + costs[CacheRead] + costs[CacheWrite] + costs[Answer] + costs[Reasoning] +
               otherCost;
    }
};

/// A label whose values differ among the calls.
struct Axis {
    static constexpr std::uint32_t others = 0; ///< The value that stands for all the small ones.

    Label label = Label::Model;
    /// Its values succeed each other, as releases do, so a new one is measured against those before it.
    bool isRotating = false;
    bool isCrowd = false; ///< Most of the cost is of small values, none of which has much of a past.
    std::vector<std::string> values;
    std::vector<Days> lives; ///< From each value's first day to its last.
};

/// Calls with the same value on every axis.
struct Group {
    std::vector<std::uint32_t> values;
    std::uint32_t workload = 0; ///< Groups that differ only in who made the calls share one.
    std::uint32_t task = 0;     ///< The same, whatever the model.
    std::string model;
    bool isCounted = true;
    bool isUnpriced = false;
};

struct Cell {
    int day = 0;
    std::uint32_t group = 0;
    Figures figures;
};

struct Condition {
    std::size_t axis = 0;
    std::uint32_t value = 0;

    auto operator<=>(const Condition&) const = default;
};

/// A slice, in the order of its axes.
using Conditions = std::vector<Condition>;

struct Cells {
    static constexpr std::uint32_t noCell = UINT32_MAX;

    std::vector<Axis> axes;
    LabelValues constants; ///< The labels that every call has alike.
    std::vector<Group> groups;
    std::vector<Cell> cells; ///< In order of day.
    std::vector<std::uint32_t> cellOfCall;
    /// For each workload, the one whose requests it took over when it was new, or else itself.
    std::vector<std::uint32_t> forerunners;
    std::uint32_t workloadCount = 0;
    int dayCount = 0;
    mutable std::map<Conditions, std::vector<std::size_t>> ofSlices; ///< Those that cellsIn() was asked for.

    [[nodiscard]] bool isIn(const Cell& cell, const Conditions& slice) const;
    /// The days on which its releases and the like are all in use.
    [[nodiscard]] Days lifeOf(const Conditions& slice) const;
    /// The numbers of the slice's cells on those days.
    [[nodiscard]] std::span<const std::size_t> cellsIn(const Conditions& slice, Days days) const;
};

/// Of the calls that are not left out.
[[nodiscard]] Cells cellsOf(const Trace& trace, const std::vector<bool>& isLeftOut,
                            const std::vector<bool>& isRotating);

} // namespace meterbook::causes
