#pragma once

#include "ui/charts/axis_scale.h"
#include "ui/charts/bar_chart.h"
#include "ui/charts/legend.h"

class QBarCategoryAxis;
class QChartView;
class QStackedBarSeries;
class QValueAxis;

namespace meterbook::ui {

/// Stacked bars. Qt Charts draws the bars; the axes and legend are drawn here, because its own collapse
/// labels to "..." and read them as HTML. Up and Down choose a segment, and Enter activates it or the bar.
class StackedChart : public BarChart {
    Q_OBJECT
public:
    explicit StackedChart(QWidget* parent = nullptr);

    void setData(ChartData data);

    [[nodiscard]] QRectF slotOf(int bar) const override;
    /// The bars whose labels there is room for.
    [[nodiscard]] std::vector<int> labelledBars() const;

Q_SIGNALS:
    /// `segment` is -1 for the whole bar.
    void barActivated(int bar, int segment);
    /// A click on a marked bar, above its top, or Enter on it.
    void markActivated(int bar);

protected:
    [[nodiscard]] const ChartData& bars() const override { return m_data; }
    [[nodiscard]] int barAt(QPointF point) const override;
    [[nodiscard]] int segmentAt(int bar, QPointF point) const override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    [[nodiscard]] int barCount() const { return static_cast<int>(m_data.bars.size()); }

    [[nodiscard]] qreal topOf(int bar) const;
    void paintAboveBars(QPainter& painter) const;
    void fillSeries();
    [[nodiscard]] QString tickLabel(int tick) const;
    void arrange();
    void activate(int bar, int segment, bool isAimedAtMark);

    ChartData m_data;
    AxisScale m_scale;
    Legend m_legend;
    QRect m_plot;

    QChartView* m_view;
    QStackedBarSeries* m_series;
    QBarCategoryAxis* m_categories;
    QValueAxis* m_values;
};

} // namespace meterbook::ui
