#pragma once

#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// A headline figure with a title, something small beside it, and a caption that starts with an amount.
class StatTile : public QFrame {
    Q_OBJECT
public:
    /// The tile takes `beside`.
    StatTile(const QString& title, QWidget* beside);

    /// Its words then wrap, a tag moves up to the title, and a small chart is left out.
    void setNarrow(bool isNarrow);
    void setTitle(const QString& title);
    void setFigure(const QString& figure, const QString& tip);
    void setCaption(const QString& amount, const QString& rest, bool isGood = false);

    [[nodiscard]] QString figure() const { return m_figure->text(); }
    [[nodiscard]] QString caption() const { return (m_amount->text() + " " + m_rest->text()).trimmed(); }

private:
    void sizeFigure();

    bool m_isNarrow = false;
    QWidget* m_besideHolder = new QWidget;
    bool m_hasTag;
    QHBoxLayout* m_top = makeRow(4);
    QHBoxLayout* m_middle = makeRow(8);
    QHBoxLayout* m_caption = makeRow(0);
    ElidedLabel* m_title;
    QLabel* m_figure;
    QLabel* m_amount;
    ElidedLabel* m_rest;
};

} // namespace meterbook::ui
