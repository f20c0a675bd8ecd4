// A shape is a cell's cost as a product of what can shift, so that a shift is undone by setting one figure.
#pragma once

#include "core/insights/causes/shifts/levels.h"

namespace meterbook::causes {

struct Shape {
    double requests = 0;
    double prompt = 0; ///< Tokens a request, as are the next two.
    double answer = 0;
    double reasoning = 0;
    double hitRate = 0;
    double missPrice = 0; ///< Picos a token, as are the next three.
    double hitPrice = 0;
    double answerPrice = 0;
    double reasoningPrice = 0;
    double otherCost = 0; ///< Picos a request.
    double priceFactor = 1;
    double modelFactor = 1;

    [[nodiscard]] double cost() const;
    /// Gives it another level of that kind in place of its `actual` one. Not for volume.
    void set(CauseKind kind, double level, double actual);
};

/// The cells' shapes, and what each kind of shift is measured by.
class Shapes {
public:
    explicit Shapes(const Cells& cells);

    [[nodiscard]] Shape shapeOf(const Cell& cell) const;
    /// Of a cell's figures or of some of its calls'. Not for volume or the mix of models.
    [[nodiscard]] Quantity quantityOf(CauseKind kind, const Figures& figures, const Group& group) const;

private:
    [[nodiscard]] double costAtMeanPrices(const Figures& figures, const Group& group) const;

    const Cells* m_cells;
    std::vector<Figures> m_workloads;
    Figures m_all;
};

} // namespace meterbook::causes
