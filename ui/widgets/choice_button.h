#pragma once

#include "ui/widgets/menu_button.h"

namespace meterbook::ui {

/// One of a list of choices; at first, the first.
class ChoiceButton : public MenuButton {
    Q_OBJECT
public:
    /// `quiet` stands before the choice.
    ChoiceButton(const QString& accessibleName, QStringList choices, QString quiet = {});

    [[nodiscard]] int current() const { return m_current; }
    /// Neither signals.
    void setCurrent(int index);
    void setChoices(QStringList choices, int current = 0);

Q_SIGNALS:
    void changed();

protected:
    /// Up and Down step through the choices.
    void keyPressEvent(QKeyEvent* event) override;

private:
    QStringList m_choices;
    QString m_quietWord;
    int m_current = 0;
};

} // namespace meterbook::ui
