#include "ui/charts/budget_chart.h"

#include "core/text/phrase.h"
#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

#include <QMouseEvent>

#include <cmath>

namespace meterbook::ui {

BudgetChart::BudgetChart() {
    setAccessibleName(qPhrase("Use of the budget over its period"));
    setMinimumSize(240, 150);
}

void BudgetChart::setData(BudgetData data) {
    m_data = std::move(data);
    m_scale = AxisScale::reaching(std::max({m_data.limit, m_data.high, std::ranges::max(m_data.spent)}),
                                  m_data.isMoney);
    highlight(highlighted() < dayCount() ? highlighted() : -1);
}

QString BudgetChart::tickLabel(int tick) const {
    return m_scale.label(tick, m_data.isMoney ? std::optional(Currency::Dollars) : std::nullopt);
}

QRectF BudgetChart::plot() const {
    int widest = 0;
    for (int tick = 0; tick <= m_scale.steps; ++tick) {
        widest = std::max(widest, fontMetrics().horizontalAdvance(tickLabel(tick)));
    }
    return QRectF(rect()).adjusted(widest + 10, 20, -6, -22);
}

QPointF BudgetChart::pointAt(double day, double value) const {
    const QRectF space = plot();
    return {space.left() + (space.width() * day / dayCount()),
            space.bottom() - (space.height() * value / m_scale.top())};
}

void BudgetChart::paintAxes(QPainter& painter) const {
    const QRect space = plot().toRect();
    painter.setPen(theme().caption);
    for (int tick = 0; tick <= m_scale.steps; ++tick) {
        const int y = qRound(pointAt(0, tick * m_scale.step).y());
        painter.fillRect(space.left(), y, space.width(), 1, tick == 0 ? theme().border : theme().rule);
        painter.drawText(QRect(0, y - 8, space.left() - 8, 16), Qt::AlignRight | Qt::AlignVCenter,
                         tickLabel(tick));
    }
    constexpr int daysInWeek = 7;
    int free = 0;
    for (int day = 0; day<dayCount(); day += dayCount()> daysInWeek ? daysInWeek : 1) {
        const QString& label = m_data.tips.bars.at(static_cast<std::size_t>(day)).axisLabel;
        const int labelWidth = fontMetrics().horizontalAdvance(label);
        const int left = qRound(pointAt(day + 0.5, 0).x()) - (labelWidth / 2);
        if (left >= free && left + labelWidth <= width()) {
            painter.drawText(left, space.bottom() + 18, label);
            free = left + labelWidth + 12;
        }
    }
}

void BudgetChart::paintLimit(QPainter& painter) const {
    const QPointF start = pointAt(0, m_data.limit);
    painter.setPen(QPen(theme().warning, 1, Qt::DashLine));
    painter.drawLine(start, pointAt(dayCount(), m_data.limit));
    painter.drawText(start + QPointF(4, -6), m_data.limitText);
}

void BudgetChart::paintLines(QPainter& painter) const {
    QPolygonF line{pointAt(0, 0)};
    for (int day = 1; const double spent : m_data.spent) {
        // Today has not ended, so its point leaves room for the rest of it.
        const bool isUnfinished = day == std::ssize(m_data.spent) && !m_data.forecast.empty();
        line << pointAt(day++ - (isUnfinished ? 0.5 : 0), spent);
    }
    QColor tint = theme().accent;
    tint.setAlphaF(0.14F);
    painter.setPen(Qt::NoPen);
    painter.setBrush(tint);
    painter.drawPolygon(QPolygonF(line) << QPointF(line.back().x(), plot().bottom()));
    if (!m_data.forecast.empty()) {
        tint.setAlphaF(0.09F);
        painter.setBrush(tint);
        painter.drawPolygon(
            QPolygonF{line.back(), pointAt(dayCount(), m_data.low), pointAt(dayCount(), m_data.high)});
        QPolygonF ahead{line.back()};
        for (auto day = static_cast<double>(m_data.spent.size()); const double forecast : m_data.forecast) {
            ahead << pointAt(day++, forecast);
        }
        QPen dashed(theme().accent, 1.4);
        dashed.setDashPattern({1.5, 3});
        painter.setPen(dashed);
        painter.drawPolyline(ahead);
    }
    painter.setPen(QPen(theme().accent, 1.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.drawPolyline(line);
    painter.setPen(QPen(theme().panel, 1.5));
    painter.setBrush(theme().accent);
    painter.drawEllipse(line.back(), 4, 4);
}

void BudgetChart::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (dayCount() > 0) {
        if (highlighted() >= 0) {
            painter.fillRect(slotOf(highlighted()), theme().rule);
        }
        paintAxes(painter);
        painter.setRenderHint(QPainter::Antialiasing);
        paintLimit(painter);
        paintLines(painter);
    }
    drawFocusRing(painter, *this, rect());
}

QRectF BudgetChart::slotOf(int bar) const {
    return {QPointF(pointAt(bar, 0).x(), plot().top()), QPointF(pointAt(bar + 1, 0).x(), plot().bottom())};
}

int BudgetChart::barAt(QPointF point) const {
    const QRectF space = plot();
    const int day = static_cast<int>(std::floor((point.x() - space.left()) / space.width() * dayCount()));
    return day >= 0 && day < dayCount() ? day : -1;
}

void BudgetChart::chooseDay(int day) {
    if (day >= 0 && day < std::ssize(m_data.spent)) {
        Q_EMIT dayChosen(day);
    }
}

void BudgetChart::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        chooseDay(barAt(event->position()));
    }
}

void BudgetChart::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        chooseDay(highlighted());
    } else {
        BarChart::keyPressEvent(event);
    }
}

} // namespace meterbook::ui
