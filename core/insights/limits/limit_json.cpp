#include "core/insights/limits/limit_wording.h"
#include "core/text/json_values.h"

namespace meterbook {
namespace {

QJsonValue hundredthsJson(std::optional<std::int64_t> hundredths) {
    return hundredths ? QJsonValue(static_cast<double>(*hundredths) / onePercent) : QJsonValue();
}

QJsonValue percentWorthJson(const std::optional<PercentWorth>& worth) {
    if (!worth) {
        return {};
    }
    return QJsonObject{{"usd", amountJson(worth->amount())},
                       {"low_usd", amountJson(worth->low())},
                       {"high_usd", amountJson(worth->high())},
                       {"measured_percent", hundredthsJson(worth->rise)},
                       {"incomplete_requests", countJson(worth->totals.incompleteRequests)}};
}

QJsonObject quotaUseJson(const QuotaUse& use, Instant now) {
    QJsonArray sessions;
    for (const SessionQuota& each : use.sessions) {
        sessions << QJsonObject{{"session", textJson(each.session)},
                                {"project", textJson(each.project)},
                                {"used_percent", hundredthsJson(each.used)},
                                {"requests", countJson(each.totals.requests)},
                                {"unpriced_requests", countJson(each.totals.unpricedRequests)},
                                {"incomplete_requests", countJson(each.totals.incompleteRequests)},
                                {"cost_usd", amountJson(each.totals.cost)}};
    }
    QJsonObject json = limitJson(use.window, now);
    json["sessions"] = sessions;
    json["unexplained_percent"] = hundredthsJson(use.unexplained);
    json["percent_worth"] = percentWorthJson(use.worth);
    return json;
}

} // namespace

QJsonObject limitJson(const LimitWindow& window, Instant now) {
    const std::optional<Instant> end = projectedEnd(window, now);
    QJsonValue projection;
    if (end) {
        projection = QJsonObject{{"runs_out_at", timeJson(window.isOpenAt(*end) ? end : std::nullopt)}};
    }
    return {
        {"provider", toQString(window.provider)},
        {"name", textJson(window.name)},
        {"plan", textJson(window.plan)},
        {"window_minutes", window.minutes > 0 ? countJson(window.minutes) : QJsonValue()},
        {"used_percent", hundredthsJson(window.used())},
        {"resets_at", timeJson(window.resetsAt)},
        {"seen_at", timeJson(window.seenAt())},
        {"age_seconds", countJson(std::chrono::floor<std::chrono::seconds>(now - window.seenAt()).count())},
        {"projection", projection}};
}

QJsonObject limitsJson(const LimitsReport& report, Instant now) {
    QJsonArray open;
    QJsonArray ended;
    for (const QuotaUse& each : report.latest) {
        (each.window.isOpenAt(now) ? open : ended) << quotaUseJson(each, now);
    }
    QJsonArray weeks;
    for (const QuotaUse& each : report.weeks) {
        weeks << QJsonObject{{"provider", toQString(each.window.provider)},
                             {"plan", textJson(each.window.plan)},
                             {"started_at", timeJson(each.window.start)},
                             {"percent_worth", percentWorthJson(each.worth)}};
    }
    return {{"at", timeJson(now)}, {"limits", open}, {"ended", ended}, {"weeks", weeks}};
}

} // namespace meterbook
