#include "ui/pages/explore/finding_list.h"

namespace meterbook::ui {

FindingList::FindingList(const QString& title) : m_column(makeColumn(0, this, {16, 12, 16, 4})) {
    setObjectName("panel");
    setAccessibleName(title);
    QHBoxLayout* header = makeRow(8, nullptr, {0, 0, 0, 10});
    header->addWidget(makeLabel(title, TextStyle::PanelTitle), 1);
    header->addWidget(m_remark);
    m_column->addLayout(header);
    hide();
}

void FindingList::addLine() {
    const Line line{new QWidget, makeParagraph({}, TextStyle::Strong), makeParagraph({}, TextStyle::Caption),
                    makeLabel({}, TextStyle::Strong), makeButton(qPhrase("See its requests"), "link")};
    line.amount->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    line.amount->setMinimumWidth(96);
    QVBoxLayout* words = makeColumn(2);
    words->addWidget(line.title);
    words->addWidget(line.detail);
    QHBoxLayout* row = makeRow(16);
    row->addLayout(words, 1);
    row->addWidget(line.amount);
    row->addWidget(line.open);
    QVBoxLayout* column = makeColumn(8, line.widget, {0, 0, 0, 8});
    column->addWidget(makeRule());
    column->addLayout(row);
    m_column->addWidget(line.widget);
    connect(line.open, &QPushButton::clicked, this,
            [this, index = m_lines.size()] { Q_EMIT opened(RequestLink(m_findings.at(index).link)); });
    m_lines.push_back(line);
}

void FindingList::setFindings(std::vector<FindingLine> findings, const QString& remark) {
    m_findings = std::move(findings);
    m_remark->setText(remark);
    while (m_lines.size() < m_findings.size()) {
        addLine();
    }
    for (std::size_t i = 0; i < m_lines.size(); ++i) {
        const Line& line = m_lines[i];
        line.widget->setVisible(i < m_findings.size());
        if (i < m_findings.size()) {
            const FindingLine& each = m_findings[i];
            line.title->setText(each.title);
            line.detail->setText(each.detail);
            line.amount->setText(each.amount);
            setStyleProperty(line.amount, "tone", each.isGood ? "good" : "bad");
            line.open->setAccessibleDescription(each.title);
        }
    }
    setVisible(!m_findings.empty());
}

} // namespace meterbook::ui
