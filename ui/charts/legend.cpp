#include "ui/charts/legend.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {
namespace {

constexpr int legendSwatchSpace = 14;

} // namespace

Legend::Legend(const std::vector<ChartSeries>& series, int width) {
    constexpr int gap = 20;
    constexpr int rowHeight = 20;
    constexpr int widestName = 220;
    const QFontMetrics metrics(uiFont(12));
    QPoint next;
    std::map<int, int> rowWidths;
    for (const ChartSeries& each : series) {
        if (each.name.isEmpty()) {
            continue;
        }
        const int entryWidth = legendSwatchSpace + std::min(widestName, metrics.horizontalAdvance(each.name));
        if (next.x() > 0 && next.x() + entryWidth > width) {
            next = {0, next.y() + rowHeight};
        }
        m_entries.push_back({each, QRect(next, QSize(entryWidth, rowHeight))});
        rowWidths[next.y()] = next.x() + entryWidth;
        next.rx() += entryWidth + gap;
    }
    for (Entry& entry : m_entries) {
        entry.rect.translate((width - rowWidths[entry.rect.top()]) / 2, 0);
    }
}

int Legend::height() const {
    return m_entries.empty() ? 0 : m_entries.back().rect.bottom() + 1;
}

void Legend::paint(QPainter& painter, int top) const {
    painter.setFont(uiFont(12));
    painter.setPen(theme().secondary);
    for (const Entry& entry : m_entries) {
        const QRect rect = entry.rect.translated(0, top);
        drawSwatch(painter, rect.left(), QRectF(rect).center().y(), entry.series.color);
        drawElided(painter, rect.adjusted(legendSwatchSpace, 0, 0, 0), entry.series.name, Qt::ElideMiddle);
    }
}

} // namespace meterbook::ui
