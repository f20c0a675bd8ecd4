// What the charts of bars and of days share: a highlight, with its tooltip.
#pragma once

#include "ui/models/chart_data.h"

#include <QWidget>

namespace meterbook::ui {

/// The figures of the bar under the pointer or the keyboard's cursor.
class BarTooltip : public QWidget {
    Q_OBJECT
public:
    explicit BarTooltip(QWidget* parent);

    /// Sizes itself to the bar's figures, and says them to screen readers through its description.
    void describe(const ChartData& chart, const ChartBar& bar, int segment);
    /// At the top of the chart, to the right of this span if there is room.
    void moveBeside(int left, int right);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    ChartBar m_bar;
    std::vector<std::pair<ChartSeries, QString>> m_lines;
    int m_markedLine = -1;
    int m_rows = 0;
    int m_columnWidth = 0;
};

/// A chart of bars or days, of which the pointer or the arrow keys highlight one and show its tooltip.
class BarChart : public QWidget {
    Q_OBJECT
public:
    explicit BarChart(QWidget* parent = nullptr);
    /// The column that a bar stands in.
    [[nodiscard]] virtual QRectF slotOf(int bar) const = 0;

protected:
    [[nodiscard]] virtual const ChartData& bars() const = 0;
    /// -1 for none, here and below.
    [[nodiscard]] virtual int barAt(QPointF point) const = 0;
    [[nodiscard]] int highlighted() const { return m_highlighted; }
    [[nodiscard]] virtual int segmentAt(int /*bar*/, QPointF /*point*/) const { return -1; }
    [[nodiscard]] int highlightedSegment() const { return m_segment; }
    void highlight(int bar, int segment = -1);

    void mouseMoveEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* /*event*/) override { highlight(-1); }
    void focusOutEvent(QFocusEvent* /*event*/) override { highlight(-1); }

private:
    int m_highlighted = -1;
    int m_segment = -1;
    BarTooltip* m_tooltip = new BarTooltip(this);
};

} // namespace meterbook::ui
