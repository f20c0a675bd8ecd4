#include "core/text/phrase.h"
#include "ui/charts/bar_chart.h"
#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {
namespace {

constexpr int tipPadding = 10;
constexpr int tipHeadHeight = 32;
constexpr int tipLineHeight = 18;
constexpr int tipGap = 18;
constexpr int tipSwatchSpace = 14;
constexpr int tipWidestName = 170;
constexpr int tipWidestAlert = 440;

} // namespace

BarTooltip::BarTooltip(QWidget* parent) : QWidget(parent) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    setFont(uiFont(12));
    hide();
}

void BarTooltip::describe(const ChartData& chart, const ChartBar& bar, int segment) {
    m_markedLine = -1;
    m_bar = bar;
    m_lines.clear();
    m_columnWidth = 0;
    QStringList spoken{bar.title + ": " + bar.totalText};
    for (std::size_t i = 0; i < bar.segments.size(); ++i) {
        const QString& text = bar.segments[i].text;
        if (!text.isEmpty()) {
            if (std::cmp_equal(i, segment)) {
                m_markedLine = static_cast<int>(m_lines.size());
                spoken.prepend(qPhrase("%1 is chosen", chart.series[i].name));
            }
            m_lines.emplace_back(chart.series[i], text);
            const int name = std::min(tipWidestName, fontMetrics().horizontalAdvance(chart.series[i].name));
            m_columnWidth =
                std::max(m_columnWidth, tipSwatchSpace + name + tipGap + figureWidth(font(), text));
            spoken << chart.series[i].name + " " + text;
        }
    }
    const int lines = static_cast<int>(m_lines.size());
    const int columns = lines > 5 ? 2 : 1;
    m_rows = (lines + columns - 1) / columns;
    const int head =
        QFontMetrics(uiFont(12, QFont::DemiBold)).horizontalAdvance(bar.title + bar.detail + bar.totalText) +
        8 + tipGap;
    const int alertWidth = std::min(
        {tipWidestAlert, (parentWidget()->width() / 2) - 50, fontMetrics().horizontalAdvance(bar.alert) + 2});
    m_columnWidth = std::max({m_columnWidth, head / columns, alertWidth / columns});
    resize((2 * tipPadding) + (columns * m_columnWidth) + ((columns - 1) * tipGap),
           tipHeadHeight + (m_rows > 0 ? (m_rows * tipLineHeight) + 12 : 0) +
               (bar.alert.isEmpty() ? 0 : tipLineHeight + 4));
    if (!bar.alert.isEmpty()) {
        spoken << bar.alert;
    }
    setAccessibleDescription(spoken.join(", "));
    update();
}

void BarTooltip::moveBeside(int left, int right) {
    const bool fitsRight = right + 8 + width() <= parentWidget()->width();
    move(fitsRight ? right + 8 : std::max(0, left - 8 - width()), 0);
}

void BarTooltip::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    fillRounded(painter, rect(), 6, theme().scrollHandle);
    fillRounded(painter, rect().adjusted(1, 1, -1, -1), 5, theme().panel);

    const QRect head(tipPadding, 1, width() - (2 * tipPadding), tipHeadHeight - 1);
    painter.setFont(uiFont(12, QFont::DemiBold));
    painter.setPen(theme().text);
    painter.drawText(head, Qt::AlignVCenter | Qt::AlignRight, m_bar.totalText);
    const int titleWidth = drawElided(painter, head, m_bar.title);
    painter.setFont(font());
    painter.setPen(theme().caption);
    drawElided(painter, head.adjusted(titleWidth + 8, 0, 0, 0), m_bar.detail);
    painter.setPen(theme().bad);
    drawElided(painter, QRect(tipPadding, height() - tipLineHeight - 8, head.width(), tipLineHeight),
               m_bar.alert);
    if (m_rows == 0) {
        return;
    }
    painter.fillRect(head.left(), head.bottom(), head.width(), 1, theme().rule);
    for (int i = 0; const auto& [series, text] : m_lines) {
        const QRect line(tipPadding + ((i / m_rows) * (m_columnWidth + tipGap)),
                         tipHeadHeight + 5 + ((i % m_rows) * tipLineHeight), m_columnWidth, tipLineHeight);
        if (i == m_markedLine) {
            fillRounded(painter, line.adjusted(-5, 0, 5, 0), 4, theme().selection);
        }
        drawSwatch(painter, line.left(), QRectF(line).center().y(), series.color);
        painter.setPen(theme().secondary);
        drawElided(painter, line.adjusted(tipSwatchSpace, 0, -figureWidth(font(), text) - 8, 0), series.name,
                   Qt::ElideMiddle);
        painter.setPen(theme().text);
        drawFigure(painter, line, text);
        ++i;
    }
}

} // namespace meterbook::ui
