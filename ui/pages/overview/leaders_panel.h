#pragma once

#include "core/reports/overview.h"
#include "ui/models/request_link.h"
#include "ui/widgets/controls.h"

namespace meterbook::ui {

/// The most expensive projects, in the room of one tile.
class LeadersPanel : public QFrame {
    Q_OBJECT
public:
    LeadersPanel();
    void setView(const Overview& view);
    void setNarrow(bool isNarrow);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

private:
    struct Line {
        QFrame* frame = nullptr;
        ElidedLabel* name = nullptr;
        QLabel* share = nullptr;
        QLabel* cost = nullptr;
        RequestLink link;
    };

    ElidedLabel* m_title = new ElidedLabel(TextStyle::Secondary);
    QPushButton* m_all = makeButton({}, "link");
    RequestLink m_allLink;
    std::array<Line, mostLeaders> m_lines;
};

} // namespace meterbook::ui
