#pragma once

#include "ui/models/insight_tables.h"
#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// Causes or savings, each with its amount and a way to its requests. Hidden when there are none.
class FindingList : public QFrame {
    Q_OBJECT
public:
    explicit FindingList(const QString& title);

    void setFindings(std::vector<FindingLine> findings, const QString& remark = {});

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

private:
    struct Line {
        QWidget* widget;
        QLabel* title;
        QLabel* detail;
        QLabel* amount;
        QPushButton* open;
    };

    void addLine();

    QVBoxLayout* m_column;
    QLabel* m_remark = makeLabel({}, TextStyle::Caption);
    std::vector<Line> m_lines;
    std::vector<FindingLine> m_findings;
};

} // namespace meterbook::ui
