#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "core/base/text.h"
#include "core/reports/report_export.h"
#include "core/reports/wording.h"

#include <algorithm>

namespace meterbook::cli {
namespace {

constexpr int defaultDays = 30;

Filter filterOf(const Invocation& call, const Arguments& arguments) {
    Filter filter = daysOption(arguments);
    if (!arguments.has("--all") && !filter.from && !filter.to) {
        filter = lastDays(defaultDays, call.zone().dateOf(call.now()));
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

void explainEmptyReport(Invocation& call, const Filter& filter) {
    const std::optional<DaySpan> history = spanOfUsage(call.book(), call.zone());
    if (!history) {
        call.say("The book " + call.book().path() + " is empty.");
        call.say("Read some logs with `meterbook import PATH`, or try `meterbook --demo`.");
        return;
    }
    call.say((filter.labels.empty() ? "No usage" : "No matching usage") + rangeText(filter, call.zone()) +
             ".");
    if (filter.from || filter.to) {
        call.say("The book runs from " + formatDate(history->first) + " to " + formatDate(history->last) +
                 ": try `meterbook usage --all`.");
    }
}

void runUsage(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--csv", "--json"});
    const Filter filter = filterOf(call, arguments);
    std::vector<Dimension> by = dimensionsOf(arguments);
    call.catchUp();
    const UsageReport report = usageReport(call.book(), filter, std::move(by), call.zone());
    if (call.wantsJson()) {
        QJsonObject json = reportToJson(report);
        json["from"] = filter.from ? QJsonValue(toQString(formatDate(*filter.from))) : QJsonValue();
        json["to"] = filter.to ? QJsonValue(toQString(formatDate(*filter.to))) : QJsonValue();
        json["timezone"] = toQString(call.zone().name());
        json["basis"] = toQString(basisNames.at(static_cast<std::size_t>(filter.basis)));
        call.write(json);
    } else if (arguments.has("--csv")) {
        call.writeAsItIs(reportToCsv(report));
    } else if (report.rows.empty()) {
        explainEmptyReport(call, filter);
    } else {
        call.say(
            (filter.basis == Basis::Provider ? "Usage that providers report, by their own days," : "Usage") +
            rangeText(filter, call.zone()));
        call.writeAsItIs("\n" + usageTable(report));
        for (const std::string& caveat : caveats(report.totals, report.unpriced)) {
            call.say(caveat);
        }
    }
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
                       {"--csv", "", "Write CSV"}},
        .run = runUsage};
    addLabelParameters(command);
    return command;
}

} // namespace meterbook::cli
