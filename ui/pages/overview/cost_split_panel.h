#pragma once

#include "core/book/requests.h"
#include "ui/charts/parts_bar.h"
#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// The cost by kind of token, with fees and costs that a log gave as one sum where there are any.
class CostSplitPanel : public QFrame {
    Q_OBJECT
public:
    CostSplitPanel();
    void setTotals(const Totals& totals);

Q_SIGNALS:
    /// A line was clicked, whose largest requests this order puts first.
    void opened(const QString& title, meterbook::RequestOrder order);

private:
    struct Line {
        QWidget* widget;
        QLabel* cost;
        QLabel* tokens;
        QLabel* share;
        QColor color;
    };

    void addLine(const QString& name, const QColor& color, QVBoxLayout* column);

    PartsBar* m_bar = new PartsBar(20);
    std::vector<Line> m_lines;
};

} // namespace meterbook::ui
