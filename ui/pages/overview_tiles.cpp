#include "ui/pages/overview_tiles.h"

#include "core/reports/wording.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"

namespace meterbook::ui {
namespace {

QString comparisonText(const Overview& view) {
    if (!view.previous) {
        return shown(counted(view.totals.requests, "request"));
    }
    const PreviousPeriod& previous = *view.previous;
    const QString period =
        previous.days == 1 ? "the day before" : shown("the " + counted(previous.days, "day") + " before");
    if (previous.isBeforeToday) {
        return "So far. All of yesterday: " + costFigure(previous.totals);
    }
    if (previous.predatesBook) {
        return "History is too short to compare";
    }
    return previous.totals.isEmpty() ? "No usage " + period
                                     : "Was " + costFigure(previous.totals) + " " + period;
}

} // namespace

OverviewTiles::OverviewTiles() {
    m_cacheTrend->setAccessibleName("Trend of the cache hit rate");
    m_reasoningTrend->setAccessibleName("Trend of the reasoning share");
    m_premiumBar->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
    m_grid->setContentsMargins({});
    m_grid->setSpacing(12);
    setColumns(4);
}

void OverviewTiles::setColumns(int columns) {
    for (int i = 0; StatTile * tile : {m_spend, m_cache, m_reasoning, m_premium}) {
        m_grid->removeWidget(tile);
        m_grid->addWidget(tile, i / columns, i % columns);
        m_grid->setColumnStretch(i, i < columns ? 1 : 0);
        ++i;
    }
}

void OverviewTiles::setView(const Overview& view, const std::vector<QColor>& modelColors, QDate today) {
    showSpend(view);
    showCache(view.totals);
    showReasoning(view.totals);
    showPremium(view, modelColors);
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

void OverviewTiles::showSpend(const Overview& view) {
    const Totals& totals = view.totals;
    if (totals.subscriptionCost.isZero()) {
        m_spend->setTitle(totals.unloggedCost.isZero()
                              ? "Spend"
                              : shown("Spend, " + dollars(totals.unloggedCost) + " not in your logs"));
    } else {
        m_spend->setTitle(totals.subscriptionCost == totals.cost
                              ? "Subscription use, at API prices"
                              : shown("Spend, with " + dollars(totals.subscriptionCost) + " at API prices"));
    }
    m_spend->setFigure(costFigure(totals), costTip(totals));
    m_spend->setCaption({}, comparisonText(view));
    const double change = view.previous ? view.previous->changeTo(totals).value_or(0) : 0;
    const QString arrow = change > 0 ? "↑ " : "↓ ";
    m_change->say(change == 0 ? QString() : arrow + shown(percent(std::abs(change))),
                  change > 0 ? CellTone::Warning : CellTone::Good);
}

void OverviewTiles::showCache(const Totals& totals) {
    m_cache->setFigure(
        shown(percent(totals.cacheHitRate())),
        shown(grouped(totals.cacheReadTokens) + " of " + counted(totals.promptTokens(), "prompt token") +
              " were read from the cache. The saving is what they would have cost as plain input, "
              "less what cache reads and writes cost."));
    if (totals.cacheSaving.isZero()) {
        m_cache->setCaption({}, totals.cacheReadTokens > 0 ? "The saving is not known"
                                                           : "Nothing was read from the cache");
    } else if (totals.cacheSaving.isNegative()) {
        m_cache->setCaption(shown(dollars(-totals.cacheSaving)), "lost on cache writes");
    } else {
        m_cache->setCaption(shown(dollars(totals.cacheSaving)), "saved by caching", true);
    }
}

void OverviewTiles::showReasoning(const Totals& totals) {
    m_reasoning->setFigure(shown(percent(totals.reasoningShare())),
                           shown(grouped(totals.reasoningTokens) + " of " +
                                 counted(totals.outputTokensWithReasoningCount, "output token") +
                                 " were reasoning, among the requests that report it."));
    if (!totals.reasoningShare()) {
        m_reasoning->setCaption({}, "These logs do not report it");
    } else if (totals.reasoningCost.isZero() && totals.reasoningTokens > 0) {
        m_reasoning->setCaption({}, "Its cost is not known");
    } else {
        m_reasoning->setCaption(shown(dollars(totals.reasoningCost)), "spent on reasoning tokens");
    }
}

void OverviewTiles::showPremium(const Overview& view, const std::vector<QColor>& modelColors) {
    const QString tip = "The premium model is the one in view whose output costs most per token.";
    m_premiumBar->setVisible(!view.premiumModels.empty());
    if (view.premiumModels.empty()) {
        m_premium->setFigure(shown(noFigure), tip);
        m_premium->setCaption({}, "No model here is dearer than another");
        return;
    }
    QStringList names;
    std::vector<PartsBar::Part> parts;
    for (const std::size_t rank : view.premiumModels) {
        names << shown(view.models.at(rank).model);
        parts.push_back(
            {shareOf(view.models.at(rank).totals.cost, view.totals.cost).value_or(0), modelColors.at(rank)});
    }
    m_premium->setFigure(shown(percent(shareOf(view.premium.cost, view.totals.cost))), tip);
    m_premium->setCaption(costFigure(view.premium), "on " + names.join(", "));
    m_premiumBar->setParts(std::move(parts));
}

} // namespace meterbook::ui
