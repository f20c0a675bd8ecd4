#pragma once

#include "core/base/zone.h"
#include "core/insights/limits/limit_window.h"
#include "ui/widgets/controls.h"

#include <QProgressBar>

namespace meterbook::ui {

/// One window of a plan's limit: how full it is, when it resets, and how old the reading is.
class LimitGauge : public QFrame {
    Q_OBJECT
public:
    LimitGauge();

    void setWindow(const LimitWindow& window, const Zone& zone, Instant now);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    /// A narrow one has fewer words, and a line for each fact.
    void showWindow();

    std::optional<LimitWindow> m_window;
    Zone m_zone;
    Instant m_now;
    ElidedLabel* m_title = new ElidedLabel(TextStyle::Secondary);
    QLabel* m_used = makeLabel({}, TextStyle::PanelTitle);
    QProgressBar* m_bar = new QProgressBar;
    QLabel* m_caption = makeParagraph({}, TextStyle::Caption);
    QLabel* m_warning = makeParagraph({}, TextStyle::Error);
};

} // namespace meterbook::ui
