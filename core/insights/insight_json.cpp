#include "core/insights/insight_json.h"

#include "core/insights/insight_wording.h"
#include "core/pricing/card_writer.h"
#include "core/reports/report_export.h"
#include "core/text/json_values.h"

#include <QJsonDocument>

namespace meterbook {
namespace {

QJsonValue dayJson(std::optional<QDate> day) {
    return day ? textJson(formatDate(*day)) : QJsonValue();
}

QJsonObject labelValuesJson(const LabelValues& labels) {
    QJsonObject json;
    for (const auto& [label, value] : labels) {
        json[toQString(nameOf(label))] = textJson(value);
    }
    return json;
}

/// What lists its requests.
QJsonObject scopeJson(const Filter& scope) {
    QJsonObject labels;
    for (const auto& [label, values] : scope.labels) {
        QJsonArray list;
        std::ranges::transform(values, std::back_inserter(list),
                               [](const std::string& each) { return toQString(each); });
        labels[toQString(nameOf(label))] = list;
    }
    return {{"from", dayJson(scope.from)},
            {"to", dayJson(scope.to)},
            {"from_time", textJson(scope.within ? formatInstant(scope.within->from) : "")},
            {"until_time", textJson(scope.within ? formatInstant(scope.within->until) : "")},
            {"labels", labels}};
}

QJsonObject distributionJson(Quantity quantity, const Distribution& found) {
    const auto figure = [&](Int128 value) {
        if (found.count == 0) {
            return QJsonValue();
        }
        return quantity == Quantity::Cost ? amountJson(Money::fromPicos(value))
                                          : countJson(static_cast<std::int64_t>(value));
    };
    QJsonArray histogram;
    for (const Bin& bin : found.histogram) {
        histogram << QJsonObject{
            {"from", figure(bin.from)}, {"until", figure(bin.until)}, {"requests", countJson(bin.requests)}};
    }
    QJsonObject json{
        {"count", countJson(found.count)}, {"max", figure(found.most)}, {"histogram", histogram}};
    for (std::size_t i = 0; i < reportedPercentiles.size(); ++i) {
        json["p" + QString::number(reportedPercentiles.at(i))] = figure(found.percentiles.at(i));
    }
    return json;
}

QJsonObject statsJson(const RequestStats& stats) {
    QJsonObject json{
        {"requests", countJson(stats.totals.requests)},
        {"unpriced_requests", countJson(stats.totals.unpricedRequests)},
        {"incomplete_requests", countJson(stats.totals.incompleteRequests)},
        {"doubtful_requests", countJson(stats.totals.doubtfulRequests)},
        {"summed_requests", countJson(stats.summedRequests)},
        {"top_1_percent_share", stats.dearestShare ? QJsonValue(*stats.dearestShare) : QJsonValue()}};
    for (std::size_t i = 0; i < quantityNames.size(); ++i) {
        json[toQString(quantityNames.at(i))] =
            distributionJson(static_cast<Quantity>(i), stats.distributions.at(i));
    }
    return json;
}

} // namespace

QJsonObject toJson(const StatsReport& report) {
    QJsonArray rows;
    for (const auto& [keys, stats] : report.rows) {
        QJsonObject row = statsJson(stats);
        for (std::size_t i = 0; i < keys.size(); ++i) {
            row[toQString(nameOf(report.by[i]))] = textJson(keys[i]);
        }
        rows << row;
    }
    return {{"totals", statsJson(report.all)}, {"rows", rows}};
}

QJsonObject toJson(const Explanation& explanation) {
    QJsonArray drivers;
    for (const Driver& driver : explanation.drivers) {
        QJsonArray projects;
        for (const auto& [project, amount] : driver.projects) {
            projects << QJsonObject{{"project", textJson(project)}, {"amount_usd", amountJson(amount)}};
        }
        drivers << QJsonObject{{"kind", toQString(driverNames.at(static_cast<std::size_t>(driver.kind)))},
                               {"amount_usd", amountJson(driver.amount)},
                               {"projects", projects}};
    }
    QJsonArray remarks;
    for (const std::string& caveat : explanationCaveats(explanation)) {
        remarks << toQString(caveat);
    }
    return {{"previous_from", dayJson(explanation.daysBefore.first)},
            {"previous_to", dayJson(explanation.daysBefore.last)},
            {"previous_totals", totalsToJson(Totals(explanation.before) += explanation.besideBefore)},
            {"totals", totalsToJson(Totals(explanation.after) += explanation.beside)},
            {"payment", toQString(explanation.isOfPlans ? planPayment : spendPayment)},
            {"change_usd", amountJson(explanation.change())},
            {"causes", toJson(explanation.causes)},
            {"unexplained_usd", amountJson(explanation.unexplained())},
            {"drivers", drivers},
            {"summary", toQString(explanationSentence(explanation))},
            {"caveats", remarks}};
}

QJsonObject toJson(const Cause& cause) {
    return {{"kind", toQString(causeKindNames.at(static_cast<std::size_t>(cause.kind)))},
            {"amount_usd", amountJson(cause.amount)},
            {"in_period_usd", amountJson(cause.extra)},
            {"since", toQString(cause.hour.empty() ? formatDate(cause.since) : cause.hour)},
            {"until", dayJson(cause.until)},
            {"labels", labelValuesJson(cause.labels)},
            {"shared_labels", labelValuesJson(cause.shared)},
            {"is_significant", cause.isSignificant},
            {"summary", toQString(causeSentence(cause))},
            {"filter", scopeJson(cause.scope)}};
}

QJsonObject toJson(const Runaway& runaway) {
    return {{"kind", toQString(runawayKindNames.at(static_cast<std::size_t>(runaway.kind)))},
            {"day", dayJson(runaway.day)},
            {"hour", textJson(runaway.hour)},
            {"session", textJson(runaway.culprit[Label::Session])},
            {"project", textJson(runaway.culprit[Label::Project])},
            {"model", textJson(runaway.culprit[Label::Model])},
            {"requests", countJson(runaway.requests)},
            {"cost_usd", amountJson(runaway.cost)},
            {"usual_usd", amountJson(runaway.usual)},
            {"excess_usd", amountJson(runaway.excess())}};
}

QJsonObject toJson(const Saving& saving) {
    return {{"kind", toQString(savingKindNames.at(static_cast<std::size_t>(saving.kind)))},
            {"project", textJson(saving.project)},
            {"model", textJson(saving.model)},
            {"labels", labelValuesJson(saving.labels)},
            {"filter", scopeJson(saving.scope)},
            {"saving_usd", amountJson(saving.amount)},
            {"title", toQString(saving.title)},
            {"assumption", toQString(saving.assumption)}};
}

QJsonObject toJson(const BudgetStatus& status) {
    const auto forecast = [&](Int128 BudgetForecast::* figure) {
        return status.forecast ? budgetFigureJson(status.budget.unit, *status.forecast.*figure)
                               : QJsonValue();
    };
    QJsonObject json = budgetDefinitionJson(status.budget);
    json["name"] = toQString(status.budget.name);
    json["from"] = dayJson(status.period.first);
    json["to"] = dayJson(status.period.last);
    json["spent"] = budgetFigureJson(status.budget.unit, status.spent());
    json["forecast"] = forecast(&BudgetForecast::likely);
    json["forecast_low"] = forecast(&BudgetForecast::low);
    json["forecast_high"] = forecast(&BudgetForecast::high);
    json["runs_out"] = dayJson(status.runsOut);
    json["passed"] = status.isPassed();
    json["totals"] = totalsToJson(Totals(status.totals) += status.uncounted);
    return json;
}

QJsonObject toJson(const ListedRequest& request) {
    const UsageRecord& record = request.stored.sighting.record;
    const Totals& totals = request.totals;
    QJsonObject json{{"event_id", toQString(eventIdOf(record.key, request.stored.ordinal))},
                     {"request_id", textJson(record.requestId)},
                     {"occurred_at", toQString(formatInstant(record.time))},
                     {"input_tokens", countJson(totals.inputTokens)},
                     {"cache_read_tokens", countJson(totals.cacheReadTokens)},
                     {"cache_write_tokens", countJson(totals.cacheWriteTokens)},
                     {"output_tokens", countJson(totals.outputTokens)},
                     {"reasoning_tokens", countJson(record.usage.reasoning)},
                     {"cost_usd", totals.unpricedRequests > 0 ? QJsonValue() : amountJson(totals.cost)},
                     {"billed_usd", totals.unbilledRequests > 0 ? QJsonValue() : amountJson(totals.billed)},
                     {"cost_source", textJson(request.stored.costSource())},
                     {"is_complete", totals.incompleteRequests == 0},
                     {"requests", countJson(totals.requests)},
                     {"is_sum", record.isSum()},
                     {"doubt", textJson(record.doubt)}};
    for (const Label label : bookLabels) {
        json[toQString(nameOf(label))] = textJson(request.labels[label]);
    }
    json["tags"] =
        QJsonDocument::fromJson(QByteArray::fromStdString(request.labels.tags().toJson())).object();
    if (const std::string& member = request.labels[Label::Member]; !member.empty()) {
        json["member"] = toQString(member);
    }
    return json;
}

QJsonObject toJson(const RequestDetail& detail) {
    QJsonArray charges;
    for (const Charge& charge : detail.charges) {
        charges << QJsonObject{{"kind", toQString(nameOf(charge.kind))},
                               {"quantity", countJson(charge.quantity)},
                               {"usd_per_million", amountJson(charge.unitPrice)},
                               {"amount_usd", amountJson(charge.amount)}};
    }
    QJsonObject json = toJson(detail.request);
    json["charges"] = charges;
    json["usage_json"] = textJson(detail.request.stored.sighting.record.usageJson);
    json["rate_card"] = detail.card ? QJsonValue(cardToJson(*detail.card)) : QJsonValue();
    json["rate_card_version"] = textJson(detail.request.stored.price.cardVersion);
    return json;
}

} // namespace meterbook
