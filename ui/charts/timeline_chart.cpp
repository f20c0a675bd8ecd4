#include "ui/charts/timeline_chart.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

#include <QKeyEvent>

namespace meterbook::ui {
namespace {

constexpr int markHeight = 20;
constexpr int timesHeight = 26;
constexpr int betweenPlots = 20;
constexpr qreal widestTurn = 36;

std::pair<QColor, QColor> inkAndFillOfMark(CellTone tone) {
    if (tone == CellTone::Bad) {
        return {theme().bad, theme().badFill};
    }
    return tone == CellTone::Good ? std::pair(theme().good, theme().goodFill)
                                  : std::pair(theme().accent, theme().selection);
}

} // namespace

TimelineChart::TimelineChart(QWidget* parent) : BarChart(parent) {
    setMinimumHeight(270);
}

const ChartSegment& TimelineChart::segmentOf(int turn, TimelinePart part) const {
    return m_data.turns.bars.at(static_cast<std::size_t>(turn)).segments.at(static_cast<std::size_t>(part));
}

QColor TimelineChart::colorOf(TimelinePart part) const {
    return m_data.turns.series.at(static_cast<std::size_t>(part)).color;
}

void TimelineChart::setData(TimelineData data) {
    m_data = std::move(data);
    const auto highest = [this](TimelinePart one, TimelinePart other) {
        double value = 0;
        for (int turn = 0; turn < turnCount(); ++turn) {
            value = std::max({value, segmentOf(turn, one).value, segmentOf(turn, other).value});
        }
        return value;
    };
    m_context.scale =
        AxisScale::reaching(highest(TimelinePart::Context, TimelinePart::SubagentsContext), false);
    m_costs.scale = AxisScale::reaching(highest(TimelinePart::Cost, TimelinePart::SubagentsCost), true);
    arrange();
    highlight(highlighted() < turnCount() ? highlighted() : -1);
}

void TimelineChart::arrange() {
    m_legend = Legend(m_data.turns.series, width());
    int left = 0;
    for (const Plot* plot : {&m_context, &m_costs}) {
        for (int tick = 0; tick <= plot->scale.steps; ++tick) {
            left =
                std::max(left, fontMetrics().horizontalAdvance(plot->scale.label(tick, plot->currency)) + 18);
        }
    }
    const int top = m_data.marks.empty() ? 10 : markHeight + 10;
    const int each = (height() - top - betweenPlots - timesHeight - m_legend.height()) / 2;
    m_context.rect = QRect(left, top, width() - left - 4, each);
    m_costs.rect = m_context.rect.translated(0, each + betweenPlots);
    update();
}

QRectF TimelineChart::slotOf(int bar) const {
    const qreal slotWidth = m_context.rect.width() / std::max(1, turnCount());
    return {m_context.rect.left() + (bar * slotWidth), m_context.rect.top(), slotWidth,
            m_costs.rect.bottom() - m_context.rect.top()};
}

int TimelineChart::barAt(QPointF point) const {
    if (turnCount() == 0 ||
        !m_context.rect.united(m_costs.rect).adjusted(0, -markHeight, 0, 0).contains(point)) {
        return -1;
    }
    // Where turns are narrower than a pointer can aim, a marked one draws it.
    const auto mark = std::ranges::find_if(m_data.marks, [&](const TimelineMark& each) {
        return std::abs(slotOf(each.turn).center().x() - point.x()) <= 1.5;
    });
    return mark != m_data.marks.end()
               ? mark->turn
               : std::min(turnCount() - 1,
                          static_cast<int>((point.x() - m_context.rect.left()) / slotOf(0).width()));
}

void TimelineChart::paintEvent(QPaintEvent* /*event*/) {
    if (turnCount() == 0) {
        return;
    }
    QPainter painter(this);
    if (highlighted() >= 0) {
        painter.fillRect(slotOf(highlighted()).adjusted(-0.5, 0, 0.5, 0), theme().rule);
    }
    paintAxes(painter);
    paintMarks(painter);
    paintContext(painter);
    paintCosts(painter);
    m_legend.paint(painter, qRound(m_costs.rect.bottom()) + timesHeight);
    drawFocusRing(painter, *this, rect());
}

void TimelineChart::paintAxes(QPainter& painter) const {
    painter.setPen(theme().caption);
    for (const Plot* plot : {&m_context, &m_costs}) {
        const QRect area = plot->rect.toRect();
        for (int tick = 0; tick <= plot->scale.steps; ++tick) {
            const int y = area.top() + area.height() - (area.height() * tick / plot->scale.steps);
            painter.fillRect(area.left(), y, area.width(), 1, tick == 0 ? theme().border : theme().rule);
            painter.drawText(QRect(0, y - 8, area.left() - 10, 16), Qt::AlignRight | Qt::AlignVCenter,
                             plot->scale.label(tick, plot->currency));
        }
    }
    const int room = fontMetrics().horizontalAdvance(m_data.turns.bars.back().axisLabel) + 48;
    const int stride = std::max(1, static_cast<int>(std::ceil(room / std::max(0.001, slotOf(0).width()))));
    for (int turn = 0; turn < turnCount(); turn += stride) {
        const QString& label = m_data.turns.bars[static_cast<std::size_t>(turn)].axisLabel;
        const int labelWidth = fontMetrics().horizontalAdvance(label);
        painter.drawText(std::max(0, std::min(qRound(slotOf(turn).center().x()) - (labelWidth / 2),
                                              width() - labelWidth - 1)),
                         qRound(m_costs.rect.bottom()) + 18, label);
    }
}

void TimelineChart::paintContext(QPainter& painter) const {
    constexpr int mostDots = 24;
    const auto pointOf = [this](int turn, TimelinePart part) {
        return QPointF(slotOf(turn).center().x(),
                       m_context.rect.bottom() - m_context.heightOf(segmentOf(turn, part).value));
    };
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    QPolygonF line;
    QPolygonF subagents;
    for (int turn = 0; turn < turnCount(); ++turn) {
        if (!segmentOf(turn, TimelinePart::Context).text.isEmpty()) {
            line << pointOf(turn, TimelinePart::Context);
        } else if (!segmentOf(turn, TimelinePart::SubagentsContext).text.isEmpty()) {
            subagents << pointOf(turn, TimelinePart::SubagentsContext);
        }
    }
    if (!line.isEmpty()) {
        QColor wash = colorOf(TimelinePart::Context);
        wash.setAlpha(36);
        painter.setPen(Qt::NoPen);
        painter.setBrush(wash);
        painter.drawPolygon(QPolygonF(line) << QPointF(line.last().x(), m_context.rect.bottom())
                                            << QPointF(line.first().x(), m_context.rect.bottom()));
        painter.setPen(QPen(colorOf(TimelinePart::Context), 1.6));
        // One wide path through thousands of points takes seconds to stroke.
        for (qsizetype i = 1; i < line.size(); ++i) {
            painter.drawLine(line[i - 1], line[i]);
        }
    }
    painter.setPen(QPen(colorOf(TimelinePart::Context), 6, Qt::SolidLine, Qt::RoundCap));
    painter.drawPoints(line.size() <= mostDots ? line : QPolygonF());
    painter.setPen(QPen(colorOf(TimelinePart::SubagentsContext), 4, Qt::SolidLine, Qt::RoundCap));
    painter.drawPoints(subagents);
    painter.restore();
}

void TimelineChart::paintCosts(QPainter& painter) const {
    const qreal barWidth = std::clamp(std::round(slotOf(0).width() * 2 / 3), 1.0, widestTurn);
    // Misses come last, so that no neighbour hides one.
    for (const TimelinePart part : {TimelinePart::Cost, TimelinePart::SubagentsCost, TimelinePart::Miss}) {
        for (int turn = 0; turn < turnCount(); ++turn) {
            if (const double value = segmentOf(turn, part).value; value > 0) {
                const double whole = segmentOf(turn, TimelinePart::Cost).value +
                                     segmentOf(turn, TimelinePart::SubagentsCost).value;
                painter.fillRect(QRectF(std::round(slotOf(turn).center().x() - (barWidth / 2)),
                                        m_costs.rect.bottom() - std::max(1.0, m_costs.heightOf(whole)),
                                        barWidth, std::max(1.0, m_costs.heightOf(value))),
                                 colorOf(part));
            }
        }
    }
}

void TimelineChart::paintMarks(QPainter& painter) const {
    constexpr std::size_t mostLines = 24;
    painter.setFont(uiFont(11, QFont::Medium));
    QRegion taken;
    for (const TimelineMark& mark : m_data.marks) {
        const auto [ink, fill] = inkAndFillOfMark(mark.tone);
        const int x = qRound(slotOf(mark.turn).center().x());
        const int textWidth = painter.fontMetrics().horizontalAdvance(mark.text) + 12;
        const QRect label(std::max(0, std::min(x - (textWidth / 2), width() - textWidth)), 0, textWidth,
                          markHeight);
        const bool hasRoom = !taken.intersects(label);
        QColor faint = ink;
        faint.setAlpha(110);
        painter.setPen(QPen(faint, 1, Qt::DashLine));
        // Lines from hundreds of marks would hide the chart.
        const bool hasLine = hasRoom || m_data.marks.size() <= mostLines;
        painter.drawLine(x, markHeight + 2, x,
                         qRound(hasLine ? m_costs.rect.bottom() : m_context.rect.top()));
        if (hasRoom) {
            taken += label.adjusted(-4, 0, 4, 0);
            fillRounded(painter, label, 4, fill);
            painter.setPen(ink);
            painter.drawText(label, Qt::AlignCenter, mark.text);
        }
    }
}

void TimelineChart::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
    highlight(highlighted());
}

void TimelineChart::mouseReleaseEvent(QMouseEvent* event) {
    if (const int turn = barAt(event->position()); turn >= 0 && event->button() == Qt::LeftButton) {
        Q_EMIT turnActivated(turn);
    }
}

void TimelineChart::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (highlighted() >= 0 && (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Space)) {
        Q_EMIT turnActivated(highlighted());
    } else {
        BarChart::keyPressEvent(event);
    }
}

} // namespace meterbook::ui
