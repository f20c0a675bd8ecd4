#include "core/summary/summary_files.h"

#include "core/billing/invoices/invoice_files.h"
#include "core/insights/insight_json.h"
#include "core/reports/report_export.h"
#include "core/summary/page_forms.h"
#include "core/text/json_values.h"

namespace meterbook {
namespace {

QJsonObject withDaySpan(QJsonObject json, DaySpan days) {
    json["from"] = toQString(formatDate(days.first));
    json["to"] = toQString(formatDate(days.last));
    return json;
}

QJsonArray rankingJson(const Ranking& ranking) {
    QJsonArray rows;
    for (const RankedValue& each : ranking.top) {
        QJsonObject row = totalsToJson(each.totals);
        row[toQString(nameOf(ranking.label))] = textJson(each.value);
        row["cost_before_usd"] = amountJson(each.before.cost);
        rows << row;
    }
    return rows;
}

QJsonValue summaryForecastJson(const std::optional<BudgetForecast>& forecast) {
    if (!forecast) {
        return {};
    }
    return QJsonObject{{"likely_usd", amountJson(Money::fromPicos(forecast->likely))},
                       {"low_usd", amountJson(Money::fromPicos(forecast->low))},
                       {"high_usd", amountJson(Money::fromPicos(forecast->high))}};
}

} // namespace

Result<PageForm> pageFormOf(const std::string& path) {
    const std::string extension = asciiLower(std::filesystem::path(path).extension().string());
    for (const auto& [known, form] : {std::pair(".pdf", PageForm::Pdf),
                                      {".html", PageForm::Html},
                                      {".htm", PageForm::Html},
                                      {".md", PageForm::Markdown},
                                      {".markdown", PageForm::Markdown}}) {
        if (extension == known) {
            return form;
        }
    }
    return fail(phrase("A report's name must end in .pdf, .html or .md, which chooses its form."));
}

void savePage(const Book& book, const SummaryPage& page, const PagePrinter& print, const std::string& path) {
    const Result<PageForm> form = pageFormOf(path);
    if (!form) {
        throw Failure(form.error().message);
    }
    const std::array<PagePrinter, 3> writers = {print, pageToHtml, pageToMarkdown};
    saveBesideBook(book, path,
                   [&](const Sink& sink) { sink(writers.at(static_cast<std::size_t>(*form))(page)); });
}

QJsonObject toJson(const Summary& summary) {
    QJsonArray bars;
    for (const SummaryBar& bar : summary.bars) {
        if (bar.days.first <= summary.daysSoFar.last || !bar.totals.isEmpty()) {
            bars << withDaySpan({{"cost_usd", amountJson(bar.totals.cost)}}, bar.days);
        }
    }
    QJsonArray budgets;
    for (const SummaryBudget& each : summary.budgets) {
        QJsonObject budget = toJson(each.status);
        budget["earlier_overruns"] = countJson(each.earlierOverruns);
        budgets << budget;
    }
    Totals whole = summary.spend;
    whole += summary.onPlans;
    return withDaySpan({{"timezone", toQString(summary.order.zone.name())},
                        {"totals", totalsToJson(whole)},
                        {"change", toJson(summary.change)},
                        {"forecast", summaryForecastJson(summary.forecast)},
                        {"chart", bars},
                        {"projects", rankingJson(summary.projects)},
                        {"models", rankingJson(summary.models)},
                        {"budgets", budgets},
                        {"questions", countJson(std::ssize(summary.questions))}},
                       summary.period.days);
}

} // namespace meterbook
