#include "ui/widgets/choice_button.h"

#include <QKeyEvent>

namespace meterbook::ui {

ChoiceButton::ChoiceButton(const QString& accessibleName, QStringList choices, QString quiet)
    : MenuButton(accessibleName), m_quietWord(std::move(quiet)) {
    setAutoDefault(false);
    setChoices(std::move(choices));
    connect(menu(), &QMenu::aboutToShow, this, [this] {
        for (int index = 0; index < m_choices.size(); ++index) {
            addChoice(m_choices[index], index == m_current, [this, index] {
                setCurrent(index);
                Q_EMIT changed();
            });
        }
    });
}

void ChoiceButton::setCurrent(int index) {
    m_current = index < m_choices.size() ? index : 0;
    setChoice(m_choices.value(m_current), m_quietWord, false);
}

void ChoiceButton::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        event->ignore(); // It confirms the dialog, as it does from any other field.
    } else if (event->key() != Qt::Key_Up && event->key() != Qt::Key_Down) {
        MenuButton::keyPressEvent(event);
    } else if (const int next = m_current + (event->key() == Qt::Key_Down ? 1 : -1);
               next >= 0 && next < m_choices.size()) {
        setCurrent(next);
        Q_EMIT changed();
    }
}

void ChoiceButton::setChoices(QStringList choices, int current) {
    m_choices = std::move(choices);
    setCurrent(current);
}

} // namespace meterbook::ui
