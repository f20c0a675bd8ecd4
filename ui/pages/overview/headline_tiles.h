#pragma once

#include "core/insights/month_pace.h"
#include "ui/pages/overview/leaders_panel.h"
#include "ui/widgets/stat_tile.h"
#include "ui/widgets/tag.h"

namespace meterbook::ui {

/// How much was spent in the range, today and this month, and on which projects.
class HeadlineTiles : public QWidget {
    Q_OBJECT
public:
    HeadlineTiles();

    void setView(const Overview& view, const MonthPace& pace, QDate today);
    void setNarrow(bool isNarrow);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

private:
    void showSpend(const Overview& view);
    void showPace(const MonthPace& pace, bool isOfPlans, QDate today);

    Tag* m_change = new Tag;
    StatTile* m_spend = new StatTile(qPhrase("Spend"), m_change);
    StatTile* m_today = new StatTile(qPhrase("Today"), new QWidget);
    StatTile* m_month = new StatTile(qPhrase("This month"), new QWidget);
    LeadersPanel* m_leaders = new LeadersPanel;
    std::map<StatTile*, RequestLink> m_links;
};

} // namespace meterbook::ui
