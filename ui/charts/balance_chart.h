#pragma once

#include "ui/charts/axis_scale.h"
#include "ui/charts/bar_tooltip.h"
#include "ui/models/balance_data.h"

namespace meterbook::ui {

/// A balance by day, with what was paid in and where the present rate leads. Arrow keys move along the days.
class BalanceChart : public QWidget {
    Q_OBJECT
public:
    BalanceChart();
    void setData(BalanceData data);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    [[nodiscard]] int dayCount() const { return static_cast<int>(m_data.days.size()); }
    [[nodiscard]] QString tickLabel(int tick) const;
    [[nodiscard]] QRectF plot() const;
    [[nodiscard]] QPointF pointAt(double day, double value) const;
    void paintAxes(QPainter& painter) const;
    void paintLine(QPainter& painter) const;
    void paintMarks(QPainter& painter) const;
    void highlight(int day);

    BalanceData m_data;
    AxisScale m_scale;
    int m_lowestTick = 0; ///< In steps from zero.
    int m_highestTick = 1;
    int m_highlighted = -1;
    BarTooltip* m_tooltip;
};

} // namespace meterbook::ui
