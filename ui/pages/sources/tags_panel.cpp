#include "ui/pages/sources/tags_panel.h"

#include "core/base/strings.h"
#include "core/book/tags.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/pages/sources/names_dialog.h"
#include "ui/parts/submit.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {
namespace {

std::string tagsSummary(std::span<const TagKey> keys) {
    std::vector<std::string> present;
    std::vector<std::string> offered;
    for (const TagKey& each : keys) {
        if (each.isInBook || !each.isKept) {
            (each.isInBook ? present : offered).push_back(each.key);
        }
    }
    const std::string has = present.empty() ? phrase("No request has a tag, such as a customer or a release.")
                                            : phrase("Reports can go by %1.", joined(present));
    return offered.empty() ? has : phrase("%1 Not kept: %2.", has, joined(offered));
}

class TagsDialog : public FormDialog {
public:
    TagsDialog(QWidget* parent, BookService& service)
        : FormDialog(
              parent, qPhrase("Tags"),
              qPhrase("A tag is one of your logs' own keys, by which reports can go. Keep only those that "
                      "hold no prompts. Keeping one reads the files again."),
              qPhrase("Done")),
          m_service(&service) {
        m_table->setFixedWidth(480);
        addRow(m_table);
        auto* actions = new QWidget;
        QHBoxLayout* row = makeRow(8, actions);
        m_keep = addButton(row, qPhrase("Keep"), {}, [this] { keep(); });
        m_drop = addButton(row, qPhrase("Erase…"), {}, [this] { confirmDrop(); });
        m_share = addButton(row, qPhrase("Share with the team"), {}, [this] { toggleSharing(); });
        row->addStretch();
        addRow(actions);
        connect(m_table, &TableView::currentRowChanged, this, &TagsDialog::showActions);
        connect(&service, &BookService::changed, this, &TagsDialog::load);
        offerNoCancel();
        showKeys({});
        load();
        ask([] { return Result<void>(); });
    }

private:
    [[nodiscard]] TagKey selected() const {
        const int row = m_table->currentContentRow();
        return row >= 0 && row < std::ssize(m_keys) ? m_keys[static_cast<std::size_t>(row)] : TagKey();
    }

    void load() {
        m_service->read(Scope::Own, m_tracker, loadTagKeys,
                        [this](const std::vector<TagKey>& keys) { showKeys(keys); });
    }

    void showKeys(const std::vector<TagKey>& keys) {
        const int row = std::max(0, m_table->currentContentRow());
        m_keys = keys;
        const auto mark = [](bool isSo) {
            return isSo ? textCell(phrase("Yes"), CellTone::Good) : textCell(phrase("No"), CellTone::Quiet);
        };
        TableContent table{
            .columns = {{qPhrase("Key")}, {qPhrase("Kept")}, {qPhrase("In the book")}, {qPhrase("Shared")}}};
        for (const TagKey& each : keys) {
            table.rows.push_back(
                {textCell(each.key), mark(each.isKept), mark(each.isInBook), mark(each.isShared)});
        }
        m_table->setContent(std::move(table));
        m_table->setFixedHeight(std::min(m_table->fullHeight(), 300));
        m_table->selectContentRow(row);
        showActions();
    }

    void showActions() {
        const TagKey tag = selected();
        m_keep->setEnabled(!tag.key.empty() && !tag.isAsked &&
                           (!tag.isKept || tag.key == "user" || tag.key == "customer"));
        m_keep->setText(tag.isKept ? qPhrase("Keep every value") : qPhrase("Keep"));
        m_drop->setEnabled(tag.isKept || tag.isInBook);
        m_share->setEnabled(tag.isKept || tag.isInBook);
        m_share->setText(tag.isShared ? qPhrase("Stop sharing") : qPhrase("Share with the team"));
    }

    void keep() {
        change(
            *m_service, m_service,
            [key = selected().key](Book& book) {
                keepTags(book, {key});
                return phrase("The book keeps %1.", quote(key));
            },
            [service = m_service](const Result<std::string>& outcome) {
                Q_EMIT service->announced(shown(outcome ? *outcome : outcome.error().message));
                service->refresh();
            },
            Scope::Own);
    }

    void confirmDrop() {
        const std::string key = selected().key;
        auto* dialog = new FormDialog(
            this, qPhrase("Erase the tag"),
            shown(phrase("Erase %1 wherever a log gave it, and read it no more? Keeping it again "
                         "brings it back only from files that still exist.",
                         quote(key))),
            qPhrase("Erase"));
        dialog->ask([dialog, service = m_service, key] {
            return submit(
                dialog, *service,
                [key](Book& book) {
                    orThrow(dropTag(book, key));
                    return phrase("Erased %1.", quote(key));
                },
                {}, Scope::Own);
        });
    }

    void toggleSharing() {
        m_service->writeOwn([tag = selected()](Book& book) { shareTag(book, tag.key, !tag.isShared); });
    }

    BookService* m_service;
    QueryTracker m_tracker;
    std::vector<TagKey> m_keys;
    TableView* m_table = new TableView(qPhrase("Tags"));
    QPushButton* m_keep = nullptr;
    QPushButton* m_drop = nullptr;
    QPushButton* m_share = nullptr;
};

} // namespace

TagsPanel::TagsPanel(BookService& service) {
    setObjectName("panel");
    setAccessibleName(qPhrase("Tags"));
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    QHBoxLayout* row = makeRow(8, this, {16, 12, 16, 12});
    QVBoxLayout* words = makeColumn(2);
    row->addLayout(words, 1);
    words->addWidget(makeLabel(qPhrase("Tags"), TextStyle::PanelTitle));
    words->addWidget(m_summary);
    addButton(row, qPhrase("Rename or merge…"), {}, [this, &service] { askForLabelNames(this, service); });
    addButton(row, qPhrase("Choose tags…"), {}, [this, &service] { new TagsDialog(this, service); });
    connect(&service, &BookService::changed, this, [this, &service] {
        service.read(Scope::Own, m_tracker, loadTagKeys, [this](const std::vector<TagKey>& keys) {
            m_summary->setText(shown(tagsSummary(keys)));
        });
    });
}

} // namespace meterbook::ui
