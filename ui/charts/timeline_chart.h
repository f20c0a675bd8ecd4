#pragma once

#include "ui/charts/axis_scale.h"
#include "ui/charts/bar_chart.h"
#include "ui/charts/legend.h"
#include "ui/models/timeline_data.h"

namespace meterbook::ui {

/// A session's turns side by side: its context above, each one's cost below, and marks across both. It is
/// painted by hand, since a session can have more turns than the chart has pixels.
class TimelineChart : public BarChart {
    Q_OBJECT
public:
    explicit TimelineChart(QWidget* parent = nullptr);

    void setData(TimelineData data);
    [[nodiscard]] QRectF slotOf(int bar) const override;

Q_SIGNALS:
    /// A click, Enter or Space.
    void turnActivated(int turn);

protected:
    [[nodiscard]] const ChartData& bars() const override { return m_data.turns; }
    [[nodiscard]] int barAt(QPointF point) const override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    struct Plot {
        QRectF rect;
        AxisScale scale;
        std::optional<Currency> currency;

        [[nodiscard]] qreal heightOf(double value) const { return rect.height() * value / scale.top(); }
    };

    [[nodiscard]] int turnCount() const { return static_cast<int>(m_data.turns.bars.size()); }
    [[nodiscard]] const ChartSegment& segmentOf(int turn, TimelinePart part) const;
    [[nodiscard]] QColor colorOf(TimelinePart part) const;
    void arrange();
    void paintAxes(QPainter& painter) const;
    void paintContext(QPainter& painter) const;
    void paintCosts(QPainter& painter) const;
    void paintMarks(QPainter& painter) const;

    TimelineData m_data;
    Plot m_context;
    Plot m_costs{.currency = Currency::Display};
    Legend m_legend;
};

} // namespace meterbook::ui
