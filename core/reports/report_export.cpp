#include "core/reports/report_export.h"

#include "core/text/json_values.h"

#include <QJsonArray>
#include <QLocale>

namespace meterbook {
namespace {

using Field = std::pair<const char*, QJsonValue>;

std::vector<Field> fieldsOf(const Totals& totals) {
    const auto rate = [](std::optional<double> value) { return value ? QJsonValue(*value) : QJsonValue(); };
    return {
        {"requests", countJson(totals.requests)},
        {"input_tokens", countJson(totals.inputTokens)},
        {"cache_read_tokens", countJson(totals.cacheReadTokens)},
        {"cache_write_tokens", countJson(totals.cacheWriteTokens)},
        {"output_tokens", countJson(totals.outputTokens)},
        {"reasoning_tokens", countJson(totals.reasoningTokens)},
        {"cost_usd", amountJson(totals.cost)},
        {"billed_usd", amountJson(totals.billed)},
        {"unpriced_requests", countJson(totals.unpricedRequests)},
        {"incomplete_requests", countJson(totals.incompleteRequests)},
        {"cache_hit_rate", rate(totals.cacheHitRate())},
        {"reasoning_share", rate(totals.reasoningShare())},
        {"undated_requests", countJson(totals.undatedRequests)},
        {"subscription_usd", amountJson(totals.subscriptionCost)},
        {"input_usd", amountJson(totals.inputCost)},
        {"cache_read_usd", amountJson(totals.cacheReadCost)},
        {"cache_write_usd", amountJson(totals.cacheWriteCost)},
        {"output_usd", amountJson(totals.outputCost)},
        {"fees_usd", amountJson(totals.feeCost)},
        {"unsplit_usd", amountJson(totals.unsplitCost())},
        {"reasoning_usd", amountJson(totals.reasoningCost)},
        {"cache_saving_usd", amountJson(totals.cacheSaving)},
        {"unbilled_requests", countJson(totals.unbilledRequests)},
        {"not_in_logs_usd", amountJson(totals.unloggedCost)},
        {"estimated_usd", amountJson(totals.estimatedCost)},
        {"unpriced_totals", countJson(totals.unpricedTotals)},
        {"spend_usd", amountJson(totals.spend())},
        {"discount_usd", amountJson(totals.listPrice() - totals.cost)},
        {"doubtful_requests", countJson(totals.doubtfulRequests)},
        {"plan_fees_usd", amountJson(totals.planFees)},
    };
}

std::string csvNumber(const QJsonValue& value) {
    const QVariant number = value.toVariant();
    if (number.typeId() == QMetaType::Double) {
        return QString::number(number.toDouble(), 'f', QLocale::FloatingPointShortest).toStdString();
    }
    return number.toString().toStdString();
}

} // namespace

QJsonObject totalsToJson(const Totals& totals) {
    QJsonObject object;
    for (const auto& [name, value] : fieldsOf(totals)) {
        object.insert(QLatin1StringView(name), value);
    }
    return object;
}

QJsonObject reportToJson(const UsageReport& report) {
    QJsonArray rows;
    for (const UsageRow& row : report.rows) {
        QJsonObject object = totalsToJson(row.totals);
        for (std::size_t i = 0; i < report.by.size(); ++i) {
            object[toQString(nameOf(report.by[i]))] = textJson(row.keys[i]);
        }
        rows.append(object);
    }
    QJsonArray unpriced;
    for (const UnpricedModel& each : report.unpriced) {
        unpriced.append(QJsonObject{{"model", textJson(each.model)},
                                    {"provider", textJson(each.provider)},
                                    {"reason", toQString(each.reason)},
                                    {"requests", countJson(each.requests)}});
    }
    return {{"totals", totalsToJson(report.totals)}, {"rows", rows}, {"unpriced", unpriced}};
}

void addTotalsHeadings(CsvWriter& csv) {
    for (const auto& [name, value] : fieldsOf({})) {
        csv.addText(name);
    }
}

void addTotals(CsvWriter& csv, const Totals& totals) {
    for (const auto& [name, value] : fieldsOf(totals)) {
        csv.addNumber(csvNumber(value));
    }
}

std::string reportToCsv(const UsageReport& report, CsvDialect dialect) {
    CsvWriter csv(dialect);
    for (const Dimension dimension : report.by) {
        csv.addText(nameOf(dimension));
    }
    addTotalsHeadings(csv);
    csv.endRow();
    for (const UsageRow& row : report.rows) {
        for (const std::string& key : row.keys) {
            csv.addText(key);
        }
        addTotals(csv, row.totals);
        csv.endRow();
    }
    return csv.take();
}

} // namespace meterbook
