#include "ui/parts/request_dialog.h"

#include "core/insights/insight_wording.h"
#include "core/pricing/card_wording.h"
#include "ui/models/explore_tables.h"
#include "ui/models/shown.h"
#include "ui/widgets/form_dialog.h"
#include "ui/widgets/framing.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {
namespace {

QLabel* selectableText(const QString& text, const QString& name) {
    QLabel* label = makeParagraph(text, TextStyle::Body);
    label->setAccessibleName(name);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setMinimumWidth(1);
    return label;
}

void addFacts(QBoxLayout* column, const QString& title,
              const std::vector<std::pair<std::string, std::string>>& facts) {
    column->addSpacing(8);
    column->addWidget(makeLabel(title, TextStyle::Strong));
    auto* form = new QFormLayout;
    form->setVerticalSpacing(4);
    column->addLayout(form);
    for (const auto& [heading, text] : facts) {
        QLabel* name = makeParagraph(shown(heading), TextStyle::Secondary);
        name->setFixedWidth(150);
        form->addRow(name, selectableText(shown(text), name->text()));
    }
}

} // namespace

void showRequest(QWidget* parent, const RequestDetail& detail, const Zone& zone) {
    auto* dialog =
        new FormDialog(parent, qPhrase("Request"), shown(pricingSentence(detail)), qPhrase("Close"));
    auto* content = new QWidget;
    content->setObjectName("scrolled");
    QVBoxLayout* column = makeColumn(6, content, {0, 0, 12, 0});
    if (detail.card) {
        auto* charges = new TableView(qPhrase("Arithmetic"));
        charges->setSortingEnabled(false);
        charges->setSelectionMode(QAbstractItemView::NoSelection);
        charges->setContent(chargeTable(detail));
        charges->setFixedHeight(charges->fullHeight());
        column->addWidget(panelAround(charges));
    }
    column->addSpacing(8);
    column->addWidget(makeLabel(qPhrase("Usage object"), TextStyle::Strong));
    // It is stored with no white space, and so would have nowhere to wrap.
    const QString usage = shown(detail.request.stored.sighting.record.usageJson).replace(",\"", ", \"");
    column->addWidget(
        selectableText(usage.isEmpty() ? qPhrase("None was logged.") : usage, qPhrase("Usage object")));
    addFacts(column, qPhrase("Labels"), requestFacts(detail, zone));
    if (detail.card) {
        addFacts(column, qPhrase("Rate card: %1", shown(detail.card->model)), cardFacts(*detail.card));
    }
    column->addStretch();
    QScrollArea* scroller = makeScrollArea(content);
    scroller->setAccessibleName(qPhrase("The request"));
    scroller->setFocusPolicy(Qt::TabFocus);
    scroller->setFixedSize(680, std::clamp(parent->window()->height() - 220, 360, 640));
    dialog->addRow(scroller);
    dialog->offerNoCancel();
    dialog->ask([] { return Result<void>(); });
}

} // namespace meterbook::ui
