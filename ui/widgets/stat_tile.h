#pragma once

#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// A headline figure with a title, something small beside it, and a caption that starts with an amount.
class StatTile : public QFrame {
    Q_OBJECT
public:
    /// The tile takes `beside`.
    StatTile(const QString& title, QWidget* beside);

    void setTitle(const QString& title);
    void setFigure(const QString& figure, const QString& tip);
    void setCaption(const QString& amount, const QString& rest, bool isGood = false);

    [[nodiscard]] QString figure() const { return m_figure->text(); }
    [[nodiscard]] QString caption() const { return m_amount->text() + m_rest->text(); }

private:
    ElidedLabel* m_title;
    QLabel* m_figure;
    QLabel* m_amount;
    ElidedLabel* m_rest;
};

} // namespace meterbook::ui
