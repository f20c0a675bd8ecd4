#include "ui/charts/stacked_chart.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

#include <QBarCategoryAxis>
#include <QBarSet>
#include <QChartView>
#include <QGraphicsLayout>
#include <QKeyEvent>
#include <QStackedBarSeries>
#include <QValueAxis>

namespace meterbook::ui {
namespace {

constexpr int dateLabelsHeight = 26;
constexpr int aboveBarHeight = 22;

double heightOf(const ChartBar& bar) {
    double height = 0;
    for (const ChartSegment& segment : bar.segments) {
        height += segment.value;
    }
    return height;
}

} // namespace

StackedChart::StackedChart(QWidget* parent)
    : BarChart(parent), m_view(new QChartView(this)), m_series(new QStackedBarSeries(this)),
      m_categories(new QBarCategoryAxis(this)), m_values(new QValueAxis(this)) {
    setMinimumHeight(190);

    QChart* chart = m_view->chart();
    chart->legend()->hide();
    chart->setBackgroundVisible(false);
    chart->setMargins({});
    chart->layout()->setContentsMargins(0, 0, 0, 0);
    chart->addSeries(m_series);
    chart->addAxis(m_categories, Qt::AlignBottom);
    chart->addAxis(m_values, Qt::AlignLeft);
    for (QAbstractAxis* axis : chart->axes()) {
        axis->hide();
        m_series->attachAxis(axis);
    }
    m_series->setBarWidth(2.0 / 3);
    m_view->setStyleSheet("background: transparent");
    m_view->setFocusPolicy(Qt::NoFocus);
    m_view->setAttribute(Qt::WA_TransparentForMouseEvents);
}

void StackedChart::setData(ChartData data) {
    const auto kept =
        highlighted() < 0
            ? data.bars.end()
            : std::ranges::find(data.bars, m_data.bars.at(static_cast<std::size_t>(highlighted())).title,
                                &ChartBar::title);
    const int keptBar = kept == data.bars.end() ? -1 : static_cast<int>(kept - data.bars.begin());
    m_data = std::move(data);
    double highest = 0;
    for (const ChartBar& bar : m_data.bars) {
        highest = std::max(highest, heightOf(bar));
    }
    m_scale = AxisScale::reaching(highest, m_data.isMoney);
    fillSeries();
    arrange();
    highlight(keptBar);
}

void StackedChart::fillSeries() {
    m_series->clear();
    QList<QBarSet*> sets;
    for (std::size_t i = 0; i < m_data.series.size(); ++i) {
        QList<qreal> values;
        for (const ChartBar& bar : m_data.bars) {
            values << bar.segments.at(i).value;
        }
        auto* set = new QBarSet(m_data.series[i].name);
        set->append(values);
        set->setPen(Qt::NoPen);
        set->setBrush(m_data.series[i].color);
        sets << set;
    }
    m_series->append(sets);
    // Numbers, because the axis drops a label that repeats, as an autumn hour does.
    QStringList categories;
    for (int bar = 0; bar < barCount(); ++bar) {
        categories << QString::number(bar);
    }
    m_categories->setCategories(categories);
    m_values->setRange(0, m_scale.top());
}

QString StackedChart::tickLabel(int tick) const {
    return m_scale.label(tick, m_data.isMoney ? std::optional(Currency::Display) : std::nullopt);
}

void StackedChart::arrange() {
    const bool hasCrown = std::ranges::any_of(
        m_data.bars, [](const ChartBar& bar) { return !(bar.caption + bar.alert).isEmpty(); });
    const int headroom = hasCrown ? aboveBarHeight : 10;
    m_legend = Legend(m_data.series, width());
    int left = 0;
    for (int tick = 0; tick <= m_scale.steps; ++tick) {
        left = std::max(left, fontMetrics().horizontalAdvance(tickLabel(tick)) + 18);
    }
    m_plot =
        QRect(left, headroom, width() - left - 4, height() - headroom - dateLabelsHeight - m_legend.height());
    m_view->setGeometry(m_plot);
    m_view->chart()->setPlotArea(QRectF(QPointF(), m_plot.size()));
    update();
}

QRectF StackedChart::slotOf(int bar) const {
    const qreal slotWidth = static_cast<qreal>(m_plot.width()) / std::max(1, barCount());
    return {m_plot.left() + (bar * slotWidth), static_cast<qreal>(m_plot.top()), slotWidth,
            static_cast<qreal>(m_plot.height())};
}

int StackedChart::barAt(QPointF point) const {
    return QRectF(m_plot).adjusted(0, -m_plot.top(), 0, 0).contains(point)
               ? std::min(barCount() - 1, static_cast<int>((point.x() - m_plot.left()) / slotOf(0).width()))
               : -1;
}

int StackedChart::segmentAt(int bar, QPointF point) const {
    double above = (m_plot.top() + m_plot.height() - point.y()) / m_plot.height() * m_scale.top();
    for (int index = 0;
         const ChartSegment& segment : m_data.bars.at(static_cast<std::size_t>(bar)).segments) {
        above -= segment.value;
        if (above < 0) {
            return segment.text.isEmpty() ? -1 : index;
        }
        ++index;
    }
    return -1;
}

std::vector<int> StackedChart::labelledBars() const {
    int widest = 0;
    for (const ChartBar& bar : m_data.bars) {
        widest = std::max(widest, fontMetrics().horizontalAdvance(bar.axisLabel));
    }
    const int stride =
        m_data.labelsEveryBar
            ? 1
            : std::max(1, static_cast<int>(std::ceil((widest + 40) / std::max(0.01, slotOf(0).width()))));
    std::vector<int> bars;
    for (int bar = m_data.endsToday ? (barCount() - 1) % stride : 0; bar < barCount(); bar += stride) {
        bars.push_back(bar);
    }
    return bars;
}

void StackedChart::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (highlighted() >= 0) {
        painter.fillRect(slotOf(highlighted()), theme().rule);
    }
    painter.setPen(theme().caption);
    for (int tick = 0; tick <= m_scale.steps; ++tick) {
        const int y = m_plot.top() + m_plot.height() - (m_plot.height() * tick / m_scale.steps);
        painter.fillRect(m_plot.left(), y, m_plot.width(), 1, tick == 0 ? theme().border : theme().rule);
        painter.drawText(QRect(0, y - 8, m_plot.left() - 10, 16), Qt::AlignRight | Qt::AlignVCenter,
                         tickLabel(tick));
    }
    for (const int bar : labelledBars()) {
        const bool isToday = m_data.endsToday && bar == barCount() - 1;
        painter.setFont(uiFont(11, isToday ? QFont::DemiBold : QFont::Normal));
        painter.setPen(isToday ? theme().text : theme().caption);
        const QString label = painter.fontMetrics().elidedText(
            m_data.bars[static_cast<std::size_t>(bar)].axisLabel, Qt::ElideRight,
            m_data.labelsEveryBar ? qRound(slotOf(bar).width()) : width());
        const int labelWidth = painter.fontMetrics().horizontalAdvance(label);
        const int left =
            std::min(qRound(slotOf(bar).center().x()) - (labelWidth / 2), width() - labelWidth - 1);
        painter.drawText(left, m_plot.bottom() + 19, label);
    }
    paintAboveBars(painter);
    m_legend.paint(painter, m_plot.bottom() + 1 + dateLabelsHeight);
    drawFocusRing(painter, *this, rect());
}

qreal StackedChart::topOf(int bar) const {
    return m_plot.top() + (m_plot.height() *
                           (1 - (heightOf(m_data.bars.at(static_cast<std::size_t>(bar))) / m_scale.top())));
}

void StackedChart::paintAboveBars(QPainter& painter) const {
    constexpr qreal markSize = 16;
    for (int index = 0; const ChartBar& bar : m_data.bars) {
        const QPointF middle(slotOf(index).center().x(), topOf(index) - (aboveBarHeight / 2.0));
        painter.setFont(uiFont(11, QFont::DemiBold));
        painter.setPen(theme().text);
        painter.drawText(QRectF(middle - QPointF(100, 10), QSizeF(200, 20)), Qt::AlignCenter, bar.caption);
        if (!bar.alert.isEmpty()) {
            const QRectF mark(middle - QPointF(markSize / 2, markSize / 2), QSizeF(markSize, markSize));
            fillRounded(painter, mark, markSize / 2, theme().bad);
            painter.setPen(theme().panel);
            painter.drawText(mark, Qt::AlignCenter, "!");
        }
        ++index;
    }
}

void StackedChart::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
    highlight(highlighted());
}

void StackedChart::mouseReleaseEvent(QMouseEvent* event) {
    if (const int bar = barAt(event->position()); bar >= 0 && event->button() == Qt::LeftButton) {
        activate(bar, segmentAt(bar, event->position()), event->position().y() < topOf(bar));
    }
}

void StackedChart::activate(int bar, int segment, bool isAimedAtMark) {
    if (isAimedAtMark && !m_data.bars.at(static_cast<std::size_t>(bar)).alert.isEmpty()) {
        Q_EMIT markActivated(bar);
    } else {
        Q_EMIT barActivated(bar, segment);
    }
}

void StackedChart::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (highlighted() >= 0 && (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Space)) {
        activate(highlighted(), highlightedSegment(), key != Qt::Key_Space && highlightedSegment() < 0);
    } else if (highlighted() >= 0 && (key == Qt::Key_Up || key == Qt::Key_Down)) {
        const std::vector<ChartSegment>& segments =
            m_data.bars.at(static_cast<std::size_t>(highlighted())).segments;
        const int step = key == Qt::Key_Up ? 1 : -1;
        int next = highlightedSegment() + step;
        while (next >= 0 && next < std::ssize(segments) &&
               segments[static_cast<std::size_t>(next)].text.isEmpty()) {
            next += step;
        }
        highlight(highlighted(), next < std::ssize(segments) ? std::max(next, -1) : highlightedSegment());
    } else {
        BarChart::keyPressEvent(event);
    }
}

} // namespace meterbook::ui
