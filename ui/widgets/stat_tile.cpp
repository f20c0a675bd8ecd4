#include "ui/widgets/stat_tile.h"

#include "ui/theme/painting.h"
#include "ui/theme/theme.h"
#include "ui/widgets/tag.h"

namespace meterbook::ui {

StatTile::StatTile(const QString& title, QWidget* beside)
    : m_title(new ElidedLabel(TextStyle::Secondary)), m_figure(makeLabel({}, TextStyle::Figure)),
      m_amount(makeLabel({}, TextStyle::Caption)), m_rest(new ElidedLabel(TextStyle::Caption)) {
    setObjectName("card");
    setAccessibleName(title);
    setFixedHeight(112);
    m_title->setText(title);
    m_amount->setFont(uiFont(12, QFont::Medium));

    QVBoxLayout* column = makeColumn(4, this, {16, 14, 16, 14});
    column->addWidget(m_title);
    QHBoxLayout* middle = makeRow(8);
    middle->addWidget(m_figure);
    const bool isTag = qobject_cast<Tag*>(beside) != nullptr;
    middle->addWidget(beside, 0, Qt::AlignVCenter);
    middle->insertStretch(isTag ? 2 : 1);
    column->addLayout(middle, 1);
    QHBoxLayout* caption = makeRow(0);
    caption->addWidget(m_amount);
    caption->addWidget(m_rest, 1);
    column->addLayout(caption);
}

void StatTile::setTitle(const QString& title) {
    m_title->setText(title);
}

void StatTile::setFigure(const QString& figure, const QString& tip) {
    m_figure->setText(figure);
    setToolTip(plainTip(tip));
}

void StatTile::setCaption(const QString& amount, const QString& rest, bool isGood) {
    m_amount->setText(amount);
    m_amount->setVisible(!amount.isEmpty());
    setStyleProperty(m_amount, "tone", isGood ? "good" : "");
    m_rest->setText(amount.isEmpty() ? rest : " " + rest);
    m_rest->setToolTip(plainTip(caption()));
    setAccessibleDescription(figure() + ". " + caption());
}

} // namespace meterbook::ui
