#include "ui/widgets/form_dialog.h"

#include "core/base/waiting.h"
#include "ui/models/shown.h"
#include "ui/widgets/tab_order.h"

namespace meterbook::ui {

FormDialog::FormDialog(QWidget* parent, const QString& title, const QString& introduction,
                       const QString& confirmText)
    : QDialog(parent), m_confirmButton(makeButton(withoutMnemonics(confirmText), "primary")),
      m_form(new QFormLayout), m_fault(makeParagraph({}, TextStyle::Error)) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(title);
    m_form->setVerticalSpacing(6);
    m_form->setHorizontalSpacing(16);
    m_fault->setAccessibleName(qPhrase("Problem"));
    m_fault->hide();

    QVBoxLayout* column = makeColumn(12, this, {24, 20, 24, 20});
    column->setSizeConstraint(QLayout::SetFixedSize);
    column->addStrut(440);
    column->addWidget(makeLabel(title, TextStyle::PanelTitle));
    column->addWidget(makeParagraph(introduction, TextStyle::Secondary));
    column->addLayout(m_form);
    column->addWidget(m_fault);

    QHBoxLayout* buttons = makeRow(8);
    column->addLayout(buttons);
    buttons->addWidget(m_working, 1);
    buttons->addWidget(m_cancelButton);
    buttons->addWidget(m_confirmButton);
    m_confirmButton->setDefault(true);
    connect(m_cancelButton, &QPushButton::clicked, this, &QDialog::reject);
    connect(m_confirmButton, &QPushButton::clicked, this, &FormDialog::accept);
}

void FormDialog::addLabelled(const QString& label, QWidget* field) {
    field->setAccessibleName(label);
    QLabel* name = makeLabel(label, TextStyle::Secondary);
    name->setMinimumHeight(32);
    m_form->addRow(name, field);
}

QLineEdit* FormDialog::addField(const QString& label, const QString& text, const QString& hint) {
    auto* field = new QLineEdit(text);
    field->setPlaceholderText(hint);
    addLabelled(label, field);
    return field;
}

QLineEdit* FormDialog::addSecretField(const QString& label, const QString& hint) {
    QLineEdit* field = addField(label, {}, hint);
    field->setEchoMode(QLineEdit::Password);
    return field;
}

ChoiceButton* FormDialog::addChoice(const QString& label, const QStringList& choices) {
    auto* choice = new ChoiceButton(label, choices);
    choice->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    addLabelled(label, choice);
    return choice;
}

QCheckBox* FormDialog::addCheck(const QString& text) {
    auto* check = new QCheckBox(withoutMnemonics(text));
    check->setMinimumHeight(28);
    m_form->addRow(check);
    return check;
}

void FormDialog::ask(std::function<Result<void>()> confirm) {
    m_confirm = std::move(confirm);
    focusStopsOf(*this).front()->setFocus();
    open();
}

bool FormDialog::focusNextPrevChild(bool isNext) {
    orderTabs(*this);
    return QDialog::focusNextPrevChild(isNext);
}

void FormDialog::accept() {
    if (!m_confirmButton->isEnabled()) {
        return;
    }
    if (const Result<void> outcome = m_confirm(); m_confirmButton->isEnabled()) {
        finish(outcome);
    }
}

void FormDialog::reject() {
    if (m_cancelButton->isEnabled()) {
        QDialog::reject();
    }
}

void FormDialog::wait() {
    m_working->setText(qPhrase("Working…"));
    m_fault->hide();
    m_cancelButton->setEnabled(false);
    m_confirmButton->setEnabled(false);
}

void FormDialog::finish(const Result<void>& outcome) {
    m_working->clear();
    m_cancelButton->setEnabled(true);
    m_confirmButton->setEnabled(true);
    if (outcome) {
        QDialog::accept();
    } else {
        m_fault->setText(shown(outcome.error().message));
        m_fault->setHidden(m_fault->text().isEmpty());
    }
}

void FormDialog::then(const std::function<void()>& next) {
    callLater(*parent(), next);
}

std::unexpected<Error> faultIn(QLineEdit* field, const std::string& cause) {
    field->setFocus();
    return fail(field->accessibleName().toStdString() + ": " + cause);
}

} // namespace meterbook::ui
