#include "ui/shell/sidebar.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {

Sidebar::Sidebar(const QStringList& pageTitles, const QString& footnote) {
    setObjectName("sidebar");
    setAccessibleName(qPhrase("Pages"));
    setFixedWidth(200);
    QVBoxLayout* column = makeColumn(2, this, {12, 20, 12, 16});

    QHBoxLayout* brand = makeRow(8, nullptr, {7, 0, 0, 18});
    auto* logo = new QLabel;
    logo->setPixmap(lineIcon("logo", {}).pixmap(QSize(24, 24), devicePixelRatioF()));
    brand->addWidget(logo);
    brand->addWidget(makeLabel("Meterbook", TextStyle::PanelTitle), 1);
    column->addLayout(brand);

    for (int page = 0; const QString& title : pageTitles) {
        QPushButton* button = makeButton(" " + qPhrase(title.toStdString()), "page");
        button->setAccessibleName(button->text().trimmed());
        button->setIcon(lineIcon(title.toLower(), theme().secondary));
        button->setCheckable(true);
        button->setToolTip(shortcutOf(page).toString(QKeySequence::NativeText));
        m_pages.addButton(button, page++);
        column->addWidget(button);
    }
    column->addStretch();
    if (!footnote.isEmpty()) {
        auto* note = new QFrame;
        note->setObjectName("notice");
        makeRow(0, note, {12, 10, 12, 10})->addWidget(makeParagraph(footnote, TextStyle::Body));
        column->addWidget(note);
    }
    connect(&m_pages, &QButtonGroup::idToggled, this, [this](int page, bool isOn) {
        m_pages.button(page)->setVisible(isOn || !m_irrelevant.contains(page));
        if (isOn) {
            Q_EMIT chosen(page);
        }
    });
}

void Sidebar::setRelevant(int page, bool isRelevant) {
    if (isRelevant) {
        m_irrelevant.remove(page);
    } else {
        m_irrelevant.insert(page);
    }
    m_pages.button(page)->setVisible(isRelevant || page == current());
}

} // namespace meterbook::ui
