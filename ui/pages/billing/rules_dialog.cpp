#include "ui/pages/billing/rules_dialog.h"

#include "core/billing/billing_wording.h"
#include "core/book/tags.h"
#include "core/reports/usage_report.h"
#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/parts/submit.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {
namespace {

/// Only one column of a table gives way, so a long name in another is cut beforehand.
Cell accountCell(const std::string& name) {
    Cell cell = textCell(name);
    cell.text = QFontMetrics(uiFont(13)).elidedText(cell.text, Qt::ElideMiddle, 170);
    return cell;
}

} // namespace

RulesDialog::RulesDialog(QWidget* parent, BookService& service, std::vector<std::string> accounts,
                         const std::string& chosen)
    : FormDialog(
          parent, qPhrase("Assign usage"),
          qPhrase("A rule gives an account the requests of a project, a source or the like. A request that "
                  "carries an "
                  "account's name goes to that account, whatever the rules say."),
          qPhrase("Add the rule")),
      m_service(&service), m_accounts(std::move(accounts)) {
    QStringList names;
    std::ranges::transform(m_accounts, std::back_inserter(names), shown);
    addRow(m_table);
    addRow(m_remove);
    m_remove->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    m_label = addChoice(qPhrase("Requests of the"), {});
    offerLabels({}, Label::Project);
    m_value = addChoice(qPhrase("Named"), {});
    m_typedValue = addField(qPhrase("Its name"), {});
    m_account = addChoice(qPhrase("Belong to"), names);
    m_account->setCurrent(static_cast<int>(std::ranges::find(m_accounts, chosen) - m_accounts.begin()));
    m_reachesBack = addCheck(qPhrase("Apply the change to past usage that is not invoiced"));
    m_reachesBack->setChecked(true);
    showContent({});

    connect(m_label, &ChoiceButton::changed, this, &RulesDialog::load);
    connect(m_value, &ChoiceButton::changed, this, [this] { showRow(m_typedValue, isValueTyped()); });
    connect(m_remove, &QPushButton::clicked, this, &RulesDialog::removeSelected);
    connect(m_table, &TableView::currentRowChanged, this,
            [this] { m_remove->setEnabled(m_table->currentContentRow() >= 0); });
    load();
    ask([this] { return add(); });
}

void RulesDialog::offerLabels(const std::vector<Label>& tags, Label chosen) {
    m_labels.assign(ruleLabels.begin(), ruleLabels.end());
    std::erase_if(m_labels,
                  [this](Label each) { return each == Label::Member && !m_service->team().isShown(); });
    m_labels.insert(m_labels.end(), tags.begin(), tags.end());
    QStringList words;
    std::ranges::transform(m_labels, std::back_inserter(words),
                           [](Label each) { return shown(capitalized(wordFor(each))); });
    m_label->setChoices(words, static_cast<int>(std::ranges::find(m_labels, chosen) - m_labels.begin()));
}

void RulesDialog::load() {
    m_service->read(
        Scope::Shown, m_tracker,
        [label = label(), zone = m_service->zone()](Book& book) {
            constexpr std::size_t mostOffered = 200;
            Content content{.rules = listRules(book), .tags = tagsInBook(book)};
            for (const UsageRow& row : usageReport(book, {}, {label}, zone).rows) {
                if (!row.keys.front().empty() && content.values.size() < mostOffered) {
                    content.values.push_back(row.keys.front());
                }
            }
            return content;
        },
        [this](const Content& content) { showContent(content); });
}

void RulesDialog::showContent(const Content& content) {
    m_content = content;
    offerLabels(content.tags, label());
    TableContent table{.columns = {{qPhrase("Label")}, {qPhrase("Name")}, {qPhrase("Account")}}};
    for (const NamedRule& rule : content.rules) {
        table.rows.push_back({textCell(capitalized(wordFor(rule.label)), CellTone::Quiet),
                              textCell(rule.value), accountCell(rule.account)});
    }
    m_table->setContent(std::move(table));
    m_table->setFixedSize(520, std::min(m_table->fullHeight(), 202));
    m_table->selectContentRow(-1);
    m_remove->setEnabled(false);
    showRow(m_table, !content.rules.empty());
    showRow(m_remove, !content.rules.empty());

    QStringList values;
    std::ranges::transform(content.values, std::back_inserter(values), shown);
    const auto unruled = std::ranges::find_if(content.values, [&](const std::string& value) {
        return std::ranges::none_of(content.rules, [&](const NamedRule& rule) {
            return rule.label == label() && rule.value == value;
        });
    });
    m_value->setChoices(values << qPhrase("Another…"), static_cast<int>(unruled - content.values.begin()));
    showRow(m_typedValue, isValueTyped());
}

void RulesDialog::removeSelected() {
    const NamedRule rule = m_content.rules.at(static_cast<std::size_t>(m_table->currentContentRow()));
    m_remove->setEnabled(false);
    change(
        *m_service, this,
        [rule, reachesBack = m_reachesBack->isChecked()](Book& book) {
            return ruleSentence(rule, false, reachesBack, orThrow(removeRule(book, rule, reachesBack)));
        },
        [this](const Result<std::string>& outcome) {
            Q_EMIT m_service->announced(shown(outcome ? *outcome : outcome.error().message));
            load();
        });
}

Result<void> RulesDialog::add() {
    const NamedRule rule{label(),
                         isValueTyped() ? typed(m_typedValue)
                                        : m_content.values.at(static_cast<std::size_t>(m_value->current())),
                         m_accounts.at(static_cast<std::size_t>(m_account->current()))};
    return submit(this, *m_service, [rule, reachesBack = m_reachesBack->isChecked()](Book& book) {
        return ruleSentence(rule, true, reachesBack, orThrow(addRule(book, rule, reachesBack)));
    });
}

} // namespace meterbook::ui
