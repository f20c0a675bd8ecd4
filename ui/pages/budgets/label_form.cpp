#include "ui/pages/budgets/label_form.h"

#include "core/book/tags.h"
#include "core/reports/wording.h"
#include "ui/models/shown.h"
#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

#include <QAbstractItemView>
#include <QCompleter>
#include <QStringListModel>
#include <QStyledItemDelegate>

namespace meterbook::ui {

LabelForm::LabelForm(BookService& service, const Values& values)
    : m_service(&service),
      m_labels(labelsToOffer({Label::Project, Label::Model, Label::Provider, Label::Source})) {
    if (!service.team().isShown()) {
        std::erase(m_labels, Label::Member);
    }
    QVBoxLayout* column = makeColumn(6, this, {0, 6, 0, 6});
    QHBoxLayout* head = makeRow(8);
    column->addLayout(head);
    column->addLayout(m_column);
    head->addWidget(m_summary, 1);
    addButton(head, qPhrase("Add a filter"), "link", [this] {
        addRow(m_labels.front()).label->setFocus();
    })->setAutoDefault(false);
    for (const auto& [label, wanted] : values) {
        offerLabels({&label, 1});
        for (const std::string& value : wanted) {
            Row& row = addRow(label);
            row.given = value;
            row.value->setText(shown(labelText(label, value)));
        }
    }
    showRows();
    service.read(Scope::Shown, m_tracker, &tagsInBook,
                 [this](const std::vector<Label>& tags) { offerLabels(tags); });
}

QStringList LabelForm::labelTitles() const {
    QStringList titles;
    for (const Label label : m_labels) {
        titles << (isTag(label) ? qPhrase("Tag %1", wordOf(label)) : shown(capitalized(wordFor(label))));
    }
    return titles;
}

void LabelForm::offerLabels(std::span<const Label> more) {
    for (const Label label : more) {
        if (std::ranges::count(m_labels, label) == 0) {
            m_labels.push_back(label);
        }
    }
    for (const Row& row : m_rows) {
        row.label->setChoices(labelTitles(), row.label->current());
    }
}

LabelForm::Row& LabelForm::addRow(Label label) {
    Row& row = m_rows.emplace_back();
    row.holder = new QWidget;
    row.label = new ChoiceButton({}, labelTitles());
    row.label->setCurrent(static_cast<int>(std::ranges::find(m_labels, label) - m_labels.begin()));
    row.label->setFixedWidth(150);
    row.value = new QLineEdit;
    row.value->setPlaceholderText(qPhrase("choose or type a value"));
    auto* completer = new QCompleter(new QStringListModel(row.holder), row.holder);
    completer->setCaseSensitivity(Qt::CaseInsensitive);
    completer->setFilterMode(Qt::MatchContains);
    completer->setMaxVisibleItems(10);
    completer->popup()->setObjectName("values");
    completer->popup()->setItemDelegate(new QStyledItemDelegate(completer)); // Its own takes no style.
    completer->popup()->setAccessibleName(qPhrase("Values in the book"));
    row.value->setCompleter(completer);
    QAction* list = row.value->addAction(lineIcon("chevron", theme().secondary), QLineEdit::TrailingPosition);
    list->setText(qPhrase("Values in the book"));
    list->setShortcut(Qt::Key_Down);
    list->setShortcutContext(Qt::WidgetShortcut);
    connect(list, &QAction::triggered, this, [field = row.value, completer] {
        field->setFocus();
        completer->setCompletionPrefix({});
        completer->complete();
    });
    QHBoxLayout* line = makeRow(8, row.holder);
    line->addWidget(row.label);
    line->addWidget(row.value, 1);
    addButton(line, qPhrase("Remove"), "link", [this, holder = row.holder] {
        holder->hide();
        holder->deleteLater();
        m_rows.remove_if([&](const Row& each) { return each.holder == holder; });
        showRows();
    })->setAutoDefault(false);
    connect(row.label, &ChoiceButton::changed, this, [this, &row] {
        row.value->clear();
        offerValues(row);
    });
    m_column->addWidget(row.holder);
    row.holder->show();
    offerValues(row);
    showRows();
    return row;
}

void LabelForm::showRows() {
    m_summary->setText(m_rows.empty() ? qPhrase("It counts all usage")
                                      : qPhrase("It counts only usage with"));
    for (int number = 1; const Row& row : m_rows) {
        row.label->setAccessibleName(qPhrase("Label %1", QString::number(number)));
        row.value->setAccessibleName(qPhrase("Value %1", QString::number(number++)));
    }
}

void LabelForm::offerValues(Row& row) {
    auto* model = qobject_cast<QStringListModel*>(row.value->completer()->model());
    model->setStringList({});
    m_service->readSlowly(
        Scope::Shown, row.tracker,
        [label = labelOf(row)](Book& book) {
            constexpr std::size_t mostOffered = 5000;
            std::vector<std::string> values = valuesInBook(book, label);
            values.resize(std::min(mostOffered, values.size()));
            QStringList texts;
            for (const std::string& value : values) {
                texts << shown(labelText(label, value));
            }
            return texts;
        },
        [model](const QStringList& texts) { model->setStringList(texts); });
}

Label LabelForm::labelOf(const Row& row) const {
    return m_labels.at(static_cast<std::size_t>(row.label->current()));
}

std::string LabelForm::valueOf(const Row& row) const {
    for (const std::string& value : {row.given, std::string()}) {
        if (row.value->text() == shown(labelText(labelOf(row), value))) {
            return value;
        }
    }
    return typed(row.value);
}

Result<LabelForm::Values> LabelForm::values() const {
    Values values;
    for (const Row& row : m_rows) {
        if (typed(row.value).empty()) {
            return faultIn(row.value, phrase("choose one, or remove the filter."));
        }
        if (std::vector<std::string>& wanted = values[labelOf(row)];
            std::ranges::count(wanted, valueOf(row)) == 0) {
            wanted.push_back(valueOf(row));
        }
    }
    return values;
}

void LabelForm::correct(const FilterDoubt& doubt) {
    for (Row& row : m_rows) {
        if (labelOf(row) == doubt.label && valueOf(row) == doubt.value) {
            row.given = doubt.nearest;
            row.value->setText(shown(labelText(doubt.label, doubt.nearest)));
        }
    }
}

} // namespace meterbook::ui
