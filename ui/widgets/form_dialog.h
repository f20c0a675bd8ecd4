#pragma once

#include "core/base/error.h"
#include "core/text/local_forms.h"
#include "ui/widgets/choice_button.h"
#include "ui/widgets/controls.h"

#include <QCheckBox>
#include <QDialog>
#include <QFormLayout>
#include <QLineEdit>

namespace meterbook::ui {

/// A dialog of labelled fields that stays open, and says why, until what is typed is right.
/// It deletes itself when it closes.
class FormDialog : public QDialog {
    Q_OBJECT
public:
    FormDialog(QWidget* parent, const QString& title, const QString& introduction,
               const QString& confirmText);

    QLineEdit* addField(const QString& label, const QString& text, const QString& hint = {});
    QLineEdit* addSecretField(const QString& label, const QString& hint = {});
    ChoiceButton* addChoice(const QString& label, const QStringList& choices);
    QCheckBox* addCheck(const QString& text);
    void addRow(QWidget* widget) { m_form->addRow(widget); }
    void showRow(QWidget* field, bool isShown) { m_form->setRowVisible(field, isShown); }

    /// Shows the dialog. `confirm` acts on the fields, or says what is wrong with them.
    void ask(std::function<Result<void>()> confirm);
    void accept() override;
    void reject() override;
    /// For one that only informs.
    void offerNoCancel() { m_cancelButton->hide(); }

    /// Called from `confirm`: keeps the dialog open, and deaf to its buttons, until finish(). The work cannot
    /// be taken back.
    void wait();
    /// An error with no message only keeps it open.
    void finish(const Result<void>& outcome);
    /// Called from `confirm`: runs this once the dialog has closed, as the opening of another must.
    void then(const std::function<void()>& next);

protected:
    bool focusNextPrevChild(bool isNext) override;

private:
    void addLabelled(const QString& label, QWidget* field);

    QPushButton* m_cancelButton = makeButton(qPhrase("Cancel"));
    QPushButton* m_confirmButton;
    QLabel* m_working = makeLabel({}, TextStyle::Caption);
    QFormLayout* m_form;
    QLabel* m_fault;
    std::function<Result<void>()> m_confirm;
};

/// A field's text, trimmed.
[[nodiscard]] inline std::string typed(const QLineEdit* field) {
    return field->text().trimmed().toStdString();
}

/// An error that names the field, which takes the focus.
[[nodiscard]] std::unexpected<Error> faultIn(QLineEdit* field, const std::string& cause);

/// A decimal as the user would type it.
[[nodiscard]] inline QString fieldText(const std::string& decimal) {
    return toQString(withLocalMark(decimal));
}

/// Reads a decimal in the user's notation, with a parser that knows only the point.
template <typename Parse>
[[nodiscard]] std::invoke_result_t<Parse, std::string> parseLocalNumber(const std::string& text,
                                                                        Parse parse) {
    const std::optional<std::string> plain = fromLocalNumber(text);
    if (!plain) {
        return fail(
            phrase("%1 can be read in two ways. Use a comma for decimals, and leave thousands ungrouped.",
                   quote(text)));
    }
    return parse(*plain);
}

/// The same for a field, which an error names.
template <typename Parse>
[[nodiscard]] std::invoke_result_t<Parse, std::string> numberIn(QLineEdit* field, Parse parse) {
    const auto number = parseLocalNumber(typed(field), parse);
    return number ? number : faultIn(field, number.error().message);
}

} // namespace meterbook::ui
