#include "ui/widgets/tag.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {

QColor inkOf(CellTone tone) {
    const Theme& colors = theme();
    const std::array byTone = {colors.text,    colors.secondary, colors.text, colors.good,
                               colors.warning, colors.accent,    colors.bad};
    return byTone.at(static_cast<std::size_t>(tone));
}

void drawTag(QPainter& painter, const QRect& rect, const QString& text, CellTone tone) {
    const Theme& colors = theme();
    const std::array fills = {colors.border,      colors.border,    colors.border, colors.goodFill,
                              colors.warningFill, colors.selection, colors.badFill};
    fillRounded(painter, rect, 4, fills.at(static_cast<std::size_t>(tone)));
    painter.setFont(uiFont(11, QFont::Medium));
    painter.setPen(inkOf(tone));
    painter.drawText(rect, Qt::AlignCenter, text);
}

Tag::Tag() {
    setTextFormat(Qt::PlainText);
    setFont(uiFont(11, QFont::Medium));
    setContentsMargins(6, 0, 6, 0);
    setFixedHeight(20);
}

void Tag::say(const QString& text, CellTone tone) {
    m_tone = tone;
    setText(text);
    setVisible(!text.isEmpty());
    update();
}

void Tag::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    drawTag(painter, rect(), text(), m_tone);
}

} // namespace meterbook::ui
