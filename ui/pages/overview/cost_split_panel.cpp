#include "ui/pages/overview/cost_split_panel.h"

#include "core/reports/wording.h"
#include "ui/models/series_colors.h"
#include "ui/models/shown.h"
#include "ui/theme/theme.h"
#include "ui/widgets/opening.h"

#include <QGridLayout>

namespace meterbook::ui {

CostSplitPanel::CostSplitPanel() {
    setObjectName("panel");
    setAccessibleName(qPhrase("Cost by token kind"));
    QVBoxLayout* column = makeColumn(0, this, {16, 12, 16, 6});
    column->addWidget(makeLabel(accessibleName(), TextStyle::PanelTitle));
    column->addSpacing(12);
    column->addWidget(m_bar);
    column->addSpacing(8);
    for (std::size_t i = 0; const QString& name : {qPhrase("Input"), qPhrase("Cache read"),
                                                   qPhrase("Cache write"), qPhrase("Output")}) {
        addLine(name, theme().parts.at(i++), column);
    }
    addLine(qPhrase("Search fees"), theme().caption, column);
    addLine(qPhrase("Reported as one sum"), otherColor(), column);
    column->addStretch();
}

void CostSplitPanel::addLine(const QString& name, const QColor& color, QVBoxLayout* column) {
    const Line line{new QWidget, makeLabel({}, TextStyle::Strong), makeLabel({}, TextStyle::Caption),
                    makeLabel({}, TextStyle::Caption), color};
    line.cost->setAccessibleName(qPhrase("%1 cost", name));

    QVBoxLayout* ruled = makeColumn(0, line.widget);
    if (!m_lines.empty()) {
        ruled->addWidget(makeRule());
    }
    auto* frame = new QFrame;
    frame->setAccessibleName(name);
    constexpr std::array orders = {RequestOrder::Prompt, RequestOrder::Prompt, RequestOrder::Prompt,
                                   RequestOrder::Output, RequestOrder::Cost,   RequestOrder::Cost};
    makeOpenable(frame, [this, name, order = orders.at(m_lines.size())] { Q_EMIT opened(name, order); });
    ruled->addWidget(frame);
    auto* grid = new QGridLayout(frame);
    grid->setContentsMargins(0, 2, 0, 2);
    grid->setHorizontalSpacing(8);
    grid->setVerticalSpacing(1);
    grid->addWidget(makeSwatch(color), 0, 0);
    grid->addWidget(makeLabel(name, TextStyle::Body), 0, 1);
    grid->addWidget(line.cost, 0, 2, Qt::AlignRight);
    grid->addWidget(line.tokens, 1, 1);
    grid->addWidget(line.share, 1, 2, Qt::AlignRight);
    grid->setColumnStretch(1, 1);
    column->addWidget(line.widget);
    m_lines.push_back(line);
}

void CostSplitPanel::setTotals(const Totals& totals) {
    using Part = std::pair<Money, std::optional<std::int64_t>>;
    const std::array<Part, 6> parts = {{{totals.inputCost, totals.inputTokens},
                                        {totals.cacheReadCost, totals.cacheReadTokens},
                                        {totals.cacheWriteCost, totals.cacheWriteTokens},
                                        {totals.outputCost, totals.outputTokens},
                                        {totals.feeCost, std::nullopt},
                                        {totals.unsplitCost(), std::nullopt}}};
    std::vector<PartsBar::Part> bar;
    for (std::size_t i = 0; const auto& [cost, tokens] : parts) {
        const Line& line = m_lines.at(i++);
        const bool isUnknown = totals.isPartUnknown(cost, tokens.value_or(0));
        const std::optional<double> share = isUnknown ? std::nullopt : shareOf(cost, totals.cost);
        line.widget->setVisible(tokens || !cost.isZero());
        line.cost->setText(shown(isUnknown ? std::string(noFigure) : spendText(cost)));
        line.cost->setToolTip(isUnknown ? QString() : shown(exactDollars(cost)));
        line.tokens->setText(tokens ? qPhrase("%1 tokens", shown(compact(*tokens))) : QString());
        line.tokens->setToolTip(tokens ? shown(counted(*tokens, "token")) : QString());
        line.share->setText(shown(percent(share)));
        bar.push_back({share.value_or(0), line.color});
    }
    m_bar->setParts(std::move(bar));
}

} // namespace meterbook::ui
