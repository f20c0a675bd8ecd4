#include "ui/widgets/segments.h"

#include "ui/widgets/controls.h"

namespace meterbook::ui {

Segments::Segments(const QString& accessibleName, const QStringList& choices) {
    setObjectName("segments");
    setAccessibleName(accessibleName);
    setFixedHeight(28);
    QHBoxLayout* row = makeRow(0, this, {2, 2, 2, 2});
    for (const QString& choice : choices) {
        QPushButton* button = makeButton(choice, "segment");
        button->setCheckable(true);
        // Tab stops at the one that is on, and the arrows move from there.
        button->setFocusPolicy(Qt::ClickFocus);
        connect(button, &QPushButton::toggled, button,
                [button](bool isOn) { button->setFocusPolicy(isOn ? Qt::StrongFocus : Qt::ClickFocus); });
        button->setChecked(row->isEmpty());
        m_group.addButton(button, row->count());
        row->addWidget(button);
    }
    connect(&m_group, &QButtonGroup::idToggled, this, [this](int /*id*/, bool isOn) {
        if (isOn) {
            Q_EMIT changed();
        }
    });
}

void Segments::choose(int index) {
    m_group.button(index)->setChecked(true);
}

} // namespace meterbook::ui
