#pragma once

#include "core/reports/overview.h"
#include "ui/charts/parts_bar.h"
#include "ui/charts/sparkline.h"
#include "ui/models/chart_data.h"
#include "ui/models/request_link.h"
#include "ui/widgets/stat_tile.h"

namespace meterbook::ui {

/// The shares that say how well the money is used: cache hits, reasoning and premium models.
class EfficiencyTiles : public QWidget {
    Q_OBJECT
public:
    EfficiencyTiles();

    void setView(const Overview& view, const std::vector<ChartSeries>& series, QDate today);
    /// They then stand in a row, and otherwise in a column.
    void setNarrow(bool isNarrow);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

private:
    void showCache(const Totals& totals);
    void showReasoning(const Overview& view);
    void showPremium(const Overview& view, const std::vector<ChartSeries>& series);

    QBoxLayout* m_box = makeColumn(12, this);
    std::map<StatTile*, RequestLink> m_links;
    Sparkline* m_cacheTrend = new Sparkline;
    Sparkline* m_reasoningTrend = new Sparkline;
    PartsBar* m_premiumBar = new PartsBar(8);
    StatTile* m_cache = new StatTile(qPhrase("Cache hit rate"), m_cacheTrend);
    StatTile* m_reasoning = new StatTile(qPhrase("Reasoning share"), m_reasoningTrend);
    StatTile* m_premium = new StatTile(qPhrase("Premium-model share"), m_premiumBar);
};

} // namespace meterbook::ui
