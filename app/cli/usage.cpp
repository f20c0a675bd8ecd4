#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/watching.h"
#include "core/base/text.h"
#include "core/reports/report_export.h"
#include "core/reports/wording.h"

#include <QJsonDocument>

#include <algorithm>

namespace meterbook::cli {
namespace {

constexpr int defaultDays = 30;

Filter filterOf(const Arguments& arguments, QDate today) {
    Filter filter = daysOption(arguments);
    if (!arguments.has("--all") && !filter.from && !filter.to) {
        filter = lastDays(defaultDays, today);
    }
    filter.labels = labelsOption(arguments);
    filter.basis = basisOption(arguments);
    return filter;
}

std::vector<Dimension> dimensionsOf(const Arguments& arguments) {
    std::vector<Dimension> by;
    for (const std::string& list : arguments.all("--by")) {
        for (const QString& name : toQString(list).split(',')) {
            const Dimension dimension = orWrongCall("--by", dimensionNamed(name.toStdString()));
            if (std::ranges::find(by, dimension) == by.end()) {
                by.push_back(dimension);
            }
        }
    }
    return by.empty() ? std::vector<Dimension>{TimeUnit::Day} : by;
}

std::string rangeText(const Filter& filter, const Zone& zone) {
    const std::string from = filter.from ? " from " + formatDate(*filter.from) : "";
    const std::string to = filter.to ? (filter.from ? " to " : " up to ") + formatDate(*filter.to) : "";
    return (from + to).empty() ? " for all time (" + zone.name() + ")" : from + to + " (" + zone.name() + ")";
}

std::vector<std::string> withFigures(std::vector<std::string> cells, const Totals& totals) {
    cells.insert(cells.end(),
                 {requestsText(totals), grouped(totals.inputTokens), grouped(totals.cacheReadTokens),
                  grouped(totals.cacheWriteTokens), grouped(totals.outputTokens),
                  percent(totals.cacheHitRate()), percent(totals.reasoningShare()),
                  costText(totals) + (totals.isCostShort() ? "" : " ")});
    return cells;
}

std::string usageTable(const UsageReport& report) {
    std::vector<std::string> headings;
    std::ranges::transform(report.by, std::back_inserter(headings),
                           [](Dimension each) { return capitalized(nameOf(each)); });
    headings.insert(headings.end(), {"Requests", "Input", "Cache read", "Cache write", "Output", "Cache hits",
                                     "Reasoning", "Cost "});
    Table table(headings, report.by.size());
    for (const UsageRow& row : report.rows) {
        std::vector<std::string> keys = row.keys;
        for (std::size_t i = 0; i < keys.size(); ++i) {
            if (const Label* label = std::get_if<Label>(&report.by[i])) {
                keys[i] = labelText(*label, keys[i]);
            }
        }
        table.addRow(withFigures(std::move(keys), row.totals));
    }
    std::vector<std::string> totalKeys{"Total"};
    totalKeys.resize(report.by.size());
    table.addRule();
    table.addRow(withFigures(std::move(totalKeys), report.totals));
    return table.text();
}

std::string emptyReportText(Book& book, const Filter& filter, const Zone& zone) {
    const std::optional<DaySpan> history = spanOfUsage(book, zone);
    if (!history) {
        return "The book " + printable(book.path()) +
               " is empty.\nRead some logs with `meterbook import PATH`, or try `meterbook --demo`.\n";
    }
    const std::string text =
        (filter.labels.empty() ? "No usage" : "No matching usage") + rangeText(filter, zone) + ".\n";
    return text + (filter.from || filter.to
                       ? "The book runs from " + formatDate(history->first) + " to " +
                             formatDate(history->last) + ": try `meterbook usage --all`.\n"
                       : "");
}

std::string usageText(Invocation& call, const Arguments& arguments, const Filter& filter,
                      const std::vector<Dimension>& by) {
    const UsageReport report = usageReport(call.book(), filter, by, call.zone());
    if (call.wantsJson()) {
        QJsonObject json = reportToJson(report);
        json["from"] = filter.from ? QJsonValue(toQString(formatDate(*filter.from))) : QJsonValue();
        json["to"] = filter.to ? QJsonValue(toQString(formatDate(*filter.to))) : QJsonValue();
        json["timezone"] = toQString(call.zone().name());
        json["basis"] = toQString(basisNames.at(static_cast<std::size_t>(filter.basis)));
        const QJsonDocument document(json);
        return (arguments.has("--watch") ? document.toJson(QJsonDocument::Compact) + '\n' : document.toJson())
            .toStdString();
    }
    if (arguments.has("--csv")) {
        return reportToCsv(report);
    }
    if (report.rows.empty()) {
        return emptyReportText(call.book(), filter, call.zone());
    }
    std::string text =
        (filter.basis == Basis::Provider ? "Usage that providers report, by their own days," : "Usage") +
        rangeText(filter, call.zone()) + "\n\n" + usageTable(report);
    for (const std::string& caveat : caveats(report.totals, report.unpriced)) {
        text.append(printable(caveat)).append("\n");
    }
    return text;
}

void runUsage(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--csv", "--json"});
    const Filter filter = filterOf(arguments, call.zone().dateOf(call.now()));
    const std::vector<Dimension> by = dimensionsOf(arguments);
    if (arguments.has("--watch")) {
        keepReporting(call, !call.wantsJson() && !arguments.has("--csv"), [&](QDate today) {
            return usageText(call, arguments, filterOf(arguments, today), by);
        });
        return;
    }
    call.catchUp();
    call.writeAsItIs(usageText(call, arguments, filter, by));
}

} // namespace

Command usageCommand() {
    Command command{
        .name = "usage",
        .help = "Report usage and cost; by default the last 30 days, by day",
        .parameters = {{"--from", "DATE", "The first day, as YYYY-MM-DD"},
                       {"--to", "DATE", "The last day"},
                       {"--all", "", "All time"},
                       {"--by", "LIST", "Any of hour, day, week, month and the labels below, with commas",
                        Parameter::Count::Many},
                       basisParameter(),
                       {"--csv", "", "Write CSV"},
                       {"--watch", "", "Keep the report up to date, until Ctrl-C"}},
        .run = runUsage};
    addLabelParameters(command);
    return command;
}

} // namespace meterbook::cli
