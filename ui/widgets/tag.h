#pragma once

#include "ui/models/cell_table.h"

#include <QLabel>

namespace meterbook::ui {

/// A word or two on a tinted ground.
void drawTag(QPainter& painter, const QRect& rect, const QString& text, CellTone tone);

class Tag : public QLabel {
    Q_OBJECT
public:
    Tag();
    /// No text hides it.
    void say(const QString& text, CellTone tone);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    CellTone m_tone = CellTone::Quiet;
};

[[nodiscard]] QColor inkOf(CellTone tone);

} // namespace meterbook::ui
