#include "ui/pages/sources/names_dialog.h"

#include "core/book/label_names.h"
#include "core/book/tags.h"
#include "core/reports/label_values.h"
#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/parts/submit.h"
#include "ui/widgets/table_view.h"

#include <QCompleter>
#include <QStringListModel>

namespace meterbook::ui {
namespace {

class NamesDialog : public FormDialog {
public:
    NamesDialog(QWidget* parent, BookService& service)
        : FormDialog(parent, qPhrase("Rename or merge"),
                     qPhrase("Reports show a value under the name that you give it. Give it another's name "
                             "to merge the two."),
                     qPhrase("Rename")),
          m_service(&service),
          m_label(addChoice(qPhrase("Label"), {shown(capitalized(wordFor(Label::Project)))})),
          m_old(addField(qPhrase("Now"), {})), m_new(addField(qPhrase("Show as"), {})) {
        for (QLineEdit* field : {m_old, m_new}) {
            field->setCompleter(new QCompleter(m_values, field));
            field->completer()->setFilterMode(Qt::MatchContains);
            field->completer()->setCaseSensitivity(Qt::CaseInsensitive);
        }
        m_table->setFixedWidth(440);
        m_restore->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
        addRow(m_table);
        addRow(m_restore);
        connect(m_restore, &QPushButton::clicked, this, &NamesDialog::restore);
        connect(m_label, &ChoiceButton::changed, this, &NamesDialog::load);
        connect(&service, &BookService::changed, this, &NamesDialog::load);
        showFacts({.labels = m_labels});
        load();
        ask([this] { return confirm(); });
        m_old->setFocus();
    }

private:
    struct Facts {
        std::vector<Label> labels;
        std::vector<std::string> values;
        LabelNames names;
    };

    [[nodiscard]] Label label() const { return m_labels.at(static_cast<std::size_t>(m_label->current())); }

    void load() {
        m_service->readSlowly(
            Scope::Shown, m_tracker,
            [label = label(), zone = m_service->zone()](Book& book) {
                Facts facts{{renamableLabels.begin(), renamableLabels.end()},
                            valuesInUse(book, {}, label, zone),
                            LabelNames(book)};
                std::ranges::copy(tagsInBook(book), std::back_inserter(facts.labels));
                return facts;
            },
            [this](const Facts& facts) { showFacts(facts); });
    }

    void showFacts(const Facts& facts) {
        constexpr std::size_t mostOffered = 5000;
        const auto chosen = std::ranges::find(facts.labels, label());
        m_labels = facts.labels;
        QStringList words;
        for (const Label each : m_labels) {
            words << shown(capitalized(wordFor(each)));
        }
        m_label->setChoices(
            words, chosen == facts.labels.end() ? 0 : static_cast<int>(chosen - facts.labels.begin()));
        QStringList values;
        std::ranges::transform(facts.values | std::views::take(mostOffered), std::back_inserter(values),
                               toQString);
        values.removeAll(QString());
        m_values->setStringList(values);

        TableContent table{.columns = {{qPhrase("Label")}, {qPhrase("Logged as")}, {qPhrase("Shown as")}}};
        m_renamed.clear();
        for (const auto& [each, names] : facts.names.all()) {
            for (const auto& [logged, name] : names) {
                table.rows.push_back({textCell(wordFor(each)), textCell(logged), textCell(name)});
                m_renamed.emplace_back(each, logged);
            }
        }
        m_table->setContent(std::move(table));
        m_table->setFixedHeight(std::min(m_table->fullHeight(), 200));
        m_table->selectContentRow(0);
        showRow(m_table, !m_renamed.empty());
        showRow(m_restore, !m_renamed.empty());
    }

    static BookChange renaming(Label label, const std::string& old, const std::string& name) {
        return [=](Book& book) -> Result<std::string> {
            const Result<void> outcome = renameLabel(book, label, old, name);
            return outcome ? Result<std::string>(phrase("Reports show %1 as %2.", quote(old),
                                                        quote(LabelNames(book).shown(label, old))))
                           : std::unexpected(outcome.error());
        };
    }

    void restore() {
        const auto& [label, logged] =
            m_renamed.at(static_cast<std::size_t>(std::max(0, m_table->currentContentRow())));
        changeAndTell(*m_service, renaming(label, logged, logged));
    }

    Result<void> confirm() { return submit(this, *m_service, renaming(label(), typed(m_old), typed(m_new))); }

    BookService* m_service;
    QueryTracker m_tracker;
    std::vector<Label> m_labels{Label::Project};
    std::vector<std::pair<Label, std::string>> m_renamed;
    ChoiceButton* m_label;
    QLineEdit* m_old;
    QLineEdit* m_new;
    QStringListModel* m_values = new QStringListModel(this);
    TableView* m_table = new TableView(qPhrase("Renamed values"), 1);
    QPushButton* m_restore = makeButton(qPhrase("Show it as logged"));
};

} // namespace

void askForLabelNames(QWidget* parent, BookService& service) {
    new NamesDialog(parent, service);
}

} // namespace meterbook::ui
