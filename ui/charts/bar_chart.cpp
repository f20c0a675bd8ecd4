#include "ui/charts/bar_chart.h"

#include "ui/theme/theme.h"

#include <QMouseEvent>

namespace meterbook::ui {

BarChart::BarChart(QWidget* parent) : QWidget(parent) {
    setMouseTracking(true);
    setFocusPolicy(Qt::TabFocus);
    setFont(uiFont(11));
}

void BarChart::highlight(int bar, int segment) {
    m_segment = segment;
    m_highlighted = bar;
    m_tooltip->setVisible(bar >= 0);
    if (bar >= 0) {
        m_tooltip->describe(bars(), bars().bars.at(static_cast<std::size_t>(bar)), segment);
        const QRect slot = slotOf(bar).toRect();
        m_tooltip->moveBeside(slot.left(), slot.right());
        m_tooltip->raise(); // Above the children that a chart has added since.
        setAccessibleDescription(m_tooltip->accessibleDescription());
    }
    update();
}

void BarChart::mouseMoveEvent(QMouseEvent* event) {
    const int bar = barAt(event->position());
    if (const int segment = bar < 0 ? -1 : segmentAt(bar, event->position());
        bar != m_highlighted || segment != m_segment) {
        highlight(bar, segment);
    }
}

void BarChart::keyPressEvent(QKeyEvent* event) {
    const int last = static_cast<int>(bars().bars.size()) - 1;
    const QHash<int, int> targets = {
        {Qt::Key_Left, m_highlighted < 0 ? last : std::max(0, m_highlighted - 1)},
        {Qt::Key_Right, std::min(last, m_highlighted + 1)},
        {Qt::Key_Home, std::min(0, last)},
        {Qt::Key_End, last}};
    if (targets.contains(event->key())) {
        highlight(targets[event->key()]);
    } else {
        QWidget::keyPressEvent(event);
    }
}

} // namespace meterbook::ui
