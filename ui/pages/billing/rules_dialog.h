#pragma once

#include "core/billing/accounts/account_setup.h"
#include "ui/service/book_service.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// Lists the rules that give usage to accounts, and adds or removes one.
class RulesDialog : public FormDialog {
    Q_OBJECT
public:
    /// `accounts` are the open ones, of which there is at least one.
    RulesDialog(QWidget* parent, BookService& service, std::vector<std::string> accounts,
                const std::string& chosen);

private:
    struct Content {
        std::vector<NamedRule> rules;
        std::vector<std::string> values; ///< Of the chosen label, dearest first.
        std::vector<Label> tags;
    };

    [[nodiscard]] Label label() const { return m_labels.at(static_cast<std::size_t>(m_label->current())); }
    [[nodiscard]] bool isValueTyped() const { return m_value->current() >= std::ssize(m_content.values); }
    void offerLabels(const std::vector<Label>& tags, Label chosen);
    void load();
    void showContent(const Content& content);
    void removeSelected();
    Result<void> add();

    BookService* m_service;
    QueryTracker m_tracker;
    std::vector<std::string> m_accounts;
    std::vector<Label> m_labels;
    Content m_content;
    TableView* m_table = new TableView(qPhrase("Rules"), 1);
    QPushButton* m_remove = makeButton(qPhrase("Remove the selected rule"), "link");
    ChoiceButton* m_label = nullptr;
    ChoiceButton* m_value = nullptr;
    QLineEdit* m_typedValue = nullptr;
    ChoiceButton* m_account = nullptr;
    QCheckBox* m_reachesBack = nullptr;
};

} // namespace meterbook::ui
