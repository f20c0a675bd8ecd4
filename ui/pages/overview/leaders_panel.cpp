#include "ui/pages/overview/leaders_panel.h"

#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/theme/painting.h"
#include "ui/theme/theme.h"
#include "ui/widgets/opening.h"

namespace meterbook::ui {

LeadersPanel::LeadersPanel() {
    setObjectName("panel");
    QVBoxLayout* column = makeColumn(0, this);
    QHBoxLayout* header = makeRow(4, nullptr, {6, 0, 0, 0});
    header->addStrut(24);
    header->addWidget(m_title, 1);
    header->addWidget(m_all);
    m_all->setFont(uiFont(12, QFont::Medium));
    column->addLayout(header);
    connect(m_all, &QPushButton::clicked, this, [this] { Q_EMIT opened(m_allLink); });
    for (Line& line : m_lines) {
        line = {.frame = new QFrame,
                .name = new ElidedLabel(TextStyle::Body, Qt::ElideMiddle),
                .share = makeLabel({}, TextStyle::Caption),
                .cost = makeLabel({}, TextStyle::Strong)};
        line.cost->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        QHBoxLayout* row = makeRow(8, line.frame, {4, 0, 4, 0});
        row->addWidget(line.name, 1);
        row->addWidget(line.share);
        row->addWidget(line.cost);
        column->addWidget(line.frame);
        makeOpenable(line.frame, [this, &line] { Q_EMIT opened(line.link); });
    }
    column->addStretch();
}

void LeadersPanel::setNarrow(bool isNarrow) {
    layout()->setContentsMargins(isNarrow ? QMargins(6, 8, 5, 6) : QMargins(10, 11, 10, 8));
    for (const Line& line : m_lines) {
        line.share->setVisible(!isNarrow);
    }
}

void LeadersPanel::setView(const Overview& view) {
    const Leaders& leaders = view.leaders;
    const std::map<Label, QString> titles = {{Label::Project, qPhrase("Top projects")},
                                             {Label::Feature, qPhrase("Top features")},
                                             {Label::Source, qPhrase("Top sources")}};
    m_title->setText(titles.at(leaders.label));
    setAccessibleName(m_title->text());
    m_allLink = {.title = m_title->text(), .filter = view.filter, .by = leaders.label};
    m_all->setText(qPhrase("All %1", grouped(leaders.count)));
    m_all->setVisible(leaders.count > std::ssize(leaders.first));
    int costWidth = 0;
    for (std::size_t rank = 0; rank < leaders.first.size(); ++rank) {
        const UsageRow& row = leaders.first[rank];
        Line& line = m_lines.at(rank);
        line.link = {.title = shown(labelText(leaders.label, row.keys.front())), .filter = view.filter};
        line.link.filter.labels[leaders.label] = row.keys;
        line.name->setText(line.link.title);
        line.share->setText(shown(percent(
            row.totals.isWhollyUnpriced() ? std::nullopt : shareOf(row.totals.cost, view.totals.cost), 0)));
        line.cost->setText(costFigure(row.totals));
        line.frame->setAccessibleName(line.link.title + ", " + line.cost->text());
        line.frame->setToolTip(plainTip(line.link.title + "\n" + costTip(row.totals)));
        costWidth = std::max(costWidth, line.cost->fontMetrics().horizontalAdvance(line.cost->text()) + 1);
    }
    for (std::size_t rank = 0; const Line& line : m_lines) {
        line.frame->setVisible(rank++ < leaders.first.size());
        line.cost->setFixedWidth(costWidth);
    }
}

} // namespace meterbook::ui
