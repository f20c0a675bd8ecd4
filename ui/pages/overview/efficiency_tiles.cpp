#include "ui/pages/overview/efficiency_tiles.h"

#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/overview_tables.h"
#include "ui/models/shown.h"
#include "ui/widgets/opening.h"

namespace meterbook::ui {

EfficiencyTiles::EfficiencyTiles() {
    m_cacheTrend->setAccessibleName(qPhrase("Trend of the cache hit rate"));
    m_reasoningTrend->setAccessibleName(qPhrase("Trend of the reasoning share"));
    m_premiumBar->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
    for (StatTile* tile : {m_cache, m_reasoning, m_premium}) {
        tile->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); // So that they are equally wide.
        tile->setMinimumHeight(0);                                         // Three are as tall as the chart.
        tile->layout()->setContentsMargins(16, 9, 14, 9);
        m_box->addWidget(tile, 1);
        makeOpenable(tile, [this, tile] { Q_EMIT opened(m_links[tile]); });
    }
}

void EfficiencyTiles::setNarrow(bool isNarrow) {
    m_box->setDirection(isNarrow ? QBoxLayout::LeftToRight : QBoxLayout::TopToBottom);
}

void EfficiencyTiles::setView(const Overview& view, const std::vector<ChartSeries>& series, QDate today) {
    m_links[m_cache] = {
        .title = qPhrase("Longest prompts"), .filter = view.filter, .order = RequestOrder::Prompt};
    m_links[m_reasoning] = {
        .title = qPhrase("Most reasoning"), .filter = view.filter, .order = RequestOrder::Reasoning};
    m_links[m_premium] = {.title = qPhrase("Most expensive requests"), .filter = view.filter};
    showCache(view.totals);
    showReasoning(view);
    showPremium(view, series);
    std::vector<TrendPoint> cache;
    std::vector<TrendPoint> reasoning;
    for (const Bucket& bucket : view.buckets) {
        const QString title = bucketTitle(bucket, view.unit, today);
        cache.push_back({title, bucket.totals.cacheHitRate()});
        reasoning.push_back({title, bucket.totals.reasoningShare()});
    }
    m_cacheTrend->setPoints(std::move(cache));
    m_reasoningTrend->setPoints(std::move(reasoning));
}

void EfficiencyTiles::showCache(const Totals& totals) {
    m_cache->setFigure(
        shown(percent(totals.cacheHitRate())),
        shown(phrase("%1 of %2 were read from the cache. The saving is what they would have cost as plain "
                     "input, less what cache reads and writes cost.",
                     grouped(totals.cacheReadTokens), counted(totals.promptTokens(), "prompt token"))));
    if (totals.cacheSaving.isZero()) {
        m_cache->setCaption({}, totals.cacheReadTokens > 0 ? qPhrase("The saving is not known")
                                                           : qPhrase("Nothing was read from the cache"));
    } else if (totals.cacheSaving.isNegative()) {
        m_cache->setCaption(shown(spendText(-totals.cacheSaving)), qPhrase("lost on cache writes"));
    } else {
        m_cache->setCaption(shown(spendText(totals.cacheSaving)), qPhrase("saved by caching"), true);
    }
}

void EfficiencyTiles::showReasoning(const Overview& view) {
    const Totals& totals = view.totals;
    m_reasoning->setFigure(shown(percent(totals.reasoningShare())),
                           shown(phrase("%1 of %2 were reasoning, among the requests that report it.",
                                        grouped(totals.reasoningTokens),
                                        counted(totals.outputTokensWithReasoningCount, "output token"))));
    if (!totals.reasoningShare()) {
        m_reasoning->setCaption({}, qPhrase("These logs do not report it"));
    } else if (const std::optional<double> cover = view.thinReasoningCover()) {
        m_reasoning->setCaption({}, qPhrase("Few requests report it: %1 of output", percent(cover, 0)));
    } else if (totals.reasoningCost.isZero() && totals.reasoningTokens > 0) {
        m_reasoning->setCaption({}, qPhrase("Its cost is not known"));
    } else {
        m_reasoning->setCaption(shown(spendText(totals.reasoningCost)), qPhrase("on reasoning tokens"));
    }
}

void EfficiencyTiles::showPremium(const Overview& view, const std::vector<ChartSeries>& series) {
    const QString tip = qPhrase("The premium model is the one in view whose output costs most per token.");
    m_premiumBar->setVisible(!view.premiumModels.empty());
    if (view.premiumModels.empty()) {
        m_premium->setFigure(shown(noFigure), tip);
        m_premium->setCaption({}, qPhrase("No model here is dearer than another"));
        return;
    }
    QStringList names;
    std::vector<std::string> models;
    std::vector<PartsBar::Part> parts;
    for (const std::size_t rank : view.premiumModels) {
        names << shown(view.models.at(rank).model);
        models.push_back(view.models.at(rank).model);
        parts.push_back({shareOf(view.models.at(rank).totals.cost, view.totals.cost).value_or(0),
                         colorOfModel(view, series, rank)});
    }
    m_premium->setFigure(shown(percent(shareOf(view.premium.cost, view.totals.cost))), tip);
    m_premium->setCaption(costFigure(view.premium), qPhrase("on %1", names.join(", ")));
    m_links[m_premium].title = names.join(", ");
    m_links[m_premium].filter.labels[Label::Model] = models;
    m_premiumBar->setParts(std::move(parts));
}

} // namespace meterbook::ui
