#pragma once

#include "ui/charts/axis_scale.h"
#include "ui/charts/bar_chart.h"
#include "ui/models/budget_data.h"

namespace meterbook::ui {

/// What a budget has used through its period, where that is heading, and its limit.
class BudgetChart : public BarChart {
    Q_OBJECT
public:
    BudgetChart();
    void setData(BudgetData data);
    [[nodiscard]] QRectF slotOf(int bar) const override;

Q_SIGNALS:
    /// One that has begun, counted from the period's first, by a click or by Enter.
    void dayChosen(int day);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    [[nodiscard]] const ChartData& bars() const override { return m_data.tips; }
    [[nodiscard]] int barAt(QPointF point) const override;

private:
    [[nodiscard]] int dayCount() const { return static_cast<int>(m_data.tips.bars.size()); }
    [[nodiscard]] QString tickLabel(int tick) const;
    [[nodiscard]] QRectF plot() const;
    [[nodiscard]] QPointF pointAt(double day, double value) const;
    void chooseDay(int day);
    void paintAxes(QPainter& painter) const;
    void paintLimit(QPainter& painter) const;
    void paintLines(QPainter& painter) const;

    BudgetData m_data;
    AxisScale m_scale;
};

} // namespace meterbook::ui
