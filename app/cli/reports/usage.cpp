#include "app/cli/reports/report_options.h"
#include "app/cli/sources/overlap_questions.h"
#include "app/cli/table.h"
#include "core/base/strings.h"
#include "core/reports/arrangement.h"
#include "core/reports/report_export.h"
#include "core/reports/session_names.h"
#include "core/reports/wording.h"
#include "core/team/pull/pull.h"
#include "core/text/spelling.h"

#include <QJsonDocument>

#include <algorithm>

namespace meterbook::cli {
namespace {

/// With `isSplit`, the spend and what plans cover have a column each.
std::vector<std::string> withFigures(std::vector<std::string> cells, Totals totals, bool isSplit) {
    const Money onPlans = totals.subscriptionCost;
    totals.cost -= isSplit ? onPlans : Money();
    cells.insert(cells.end(),
                 {requestsText(totals), grouped(totals.inputTokens), grouped(totals.cacheReadTokens),
                  grouped(totals.cacheWriteTokens), grouped(totals.outputTokens),
                  percent(totals.cacheHitRate()), percent(totals.reasoningShare()),
                  costText(totals) + (totals.costMark().empty() ? " " : "")});
    if (isSplit) {
        cells.push_back(amountText(onPlans, Currency::Display));
    }
    return cells;
}

std::string usageTable(const UsageReport& report, const SessionTitles& titles) {
    std::vector<std::string> headings = keyHeadings(report.by);
    headings.insert(headings.end(), {"Requests", "Input", "Cache read", "Cache write", "Output", "Cache hits",
                                     "Reasoning", "Cost "});
    const bool hasPlans = !report.totals.subscriptionCost.isZero();
    const bool isSplit = hasPlans && !report.totals.spend().isZero();
    if (hasPlans) {
        headings.back() = isSplit ? "Spend " : "On plans ";
    }
    if (isSplit) {
        headings.emplace_back("On plans");
    }
    Table table(headings, report.by.size());
    for (const UsageRow& row : report.rows) {
        table.addRow(
            withFigures(keyCells(report.by, withTitles(report.by, row.keys, titles)), row.totals, isSplit));
    }
    std::vector<std::string> totalKeys{"Total"};
    totalKeys.resize(report.by.size());
    table.addRule();
    table.addRow(withFigures(std::move(totalKeys), report.totals, isSplit));
    return table.text();
}

/// For the first value of the filter that no request has.
std::string labelSuggestion(Book& book, const Filter& filter) {
    LabelFilter names({}, book);
    for (const auto& [label, values] : filter.labels) {
        std::vector<std::string> known;
        for (const UsageRow& row : usageReport(book, {}, {label}, Zone()).rows) {
            known.push_back(row.keys.front());
        }
        Labels typed;
        typed[label] = values.front();
        if (std::ranges::count(known, names.shownValue(typed, label)) == 0) {
            return didYouMean(values.front(), known);
        }
    }
    return {};
}

std::string emptyReportText(Book& book, const Filter& filter, const Zone& zone, bool isSearched) {
    const std::optional<DaySpan> history = spanOfUsage(book, zone);
    if (!history && book.store().hasMembers()) {
        return "The team has no usage yet. `meterbook team push` shares this book's usage.\n";
    }
    if (!history) {
        return "The book " + printable(book.path()) +
               " is empty.\nRead some logs with `meterbook import PATH`, or try `meterbook --demo`.\n";
    }
    const std::string text = (filter.labels.empty() && !isSearched ? "No usage" : "No matching usage") +
                             rangeText(filter, zone) + "." + printable(labelSuggestion(book, filter)) + "\n";
    return text + (filter.from || filter.to ? "The book runs from " + formatDate(history->first) + " to " +
                                                  formatDate(history->last) + ": try `meterbook usage --all" +
                                                  (book.store().hasMembers() ? " --team" : "") + "`.\n"
                                            : "");
}

Arrangement arrangementOf(const Arguments& arguments, std::span<const Dimension> by) {
    Arrangement arrangement{.search = textOption(arguments, "--search")};
    const std::string name = arguments.value("--sort");
    if (const auto* const figure = std::ranges::find(figureNames, name); figure != figureNames.end()) {
        arrangement.sortBy = static_cast<Figure>(figure - figureNames.begin());
    } else if (const Result<Dimension> key = dimensionNamed(name); key && std::ranges::count(by, *key) > 0) {
        arrangement.sortBy = *key;
        arrangement.isAscending = true;
    } else if (arguments.has("--sort") || arguments.has("--reverse")) {
        throw WrongCall("--sort takes a key of --by, or one of " + joined(figureNames) + ".");
    }
    arrangement.isAscending = arrangement.isAscending != arguments.has("--reverse");
    return arrangement;
}

std::string usageText(Invocation& call, const Arguments& arguments, const Filter& filter,
                      const std::vector<Dimension>& by, const Arrangement& arrangement) {
    const UsageReport report = arranged(usageReport(call.book(), filter, by, call.zone()), arrangement);
    if (call.wantsJson()) {
        QJsonObject json = withRange(reportToJson(report), filter, call.zone());
        json["basis"] = toQString(basisNames.at(static_cast<std::size_t>(filter.basis)));
        if (call.isForTeam()) {
            json["pulled_at"] = toQString(formatInstant(lastPullOf(call.book()).value_or(Instant())));
        }
        const QJsonDocument document(json);
        return (arguments.has("--watch") ? document.toJson(QJsonDocument::Compact) + '\n' : document.toJson())
            .toStdString();
    }
    if (arguments.has("--csv")) {
        return call.safeRows(reportToCsv(report));
    }
    if (report.rows.empty()) {
        return emptyReportText(call.book(), filter, call.zone(), arguments.has("--search"));
    }
    std::string text =
        (filter.basis == Basis::Provider ? "Usage that providers report, by their own days," : "Usage") +
        rangeText(filter, call.zone()) + "\n\n" + usageTable(report, titlesIn(call.ownBook(), report));
    for (const std::string& caveat : caveatsWithHints(report)) {
        text.append(printable(caveat)).append("\n");
    }
    return text;
}

void runUsage(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--csv", "--json"});
    const Filter filter = filterOf(arguments, call.zone().dateOf(call.now()));
    const std::vector<Dimension> by =
        arguments.has("--by") ? dimensionsOf(arguments) : std::vector<Dimension>{TimeUnit::Day};
    const Arrangement arrangement = arrangementOf(arguments, by);
    if (arguments.has("--watch")) {
        keepReporting(call, !call.wantsJson() && !arguments.has("--csv"), [&](QDate today) {
            return usageText(call, arguments, filterOf(arguments, today), by, arrangement);
        });
        return;
    }
    call.catchUp();
    if (filter.basis == Basis::Combined && !filter.within) {
        warnOfOverlaps(call, filter.from, filter.to);
    }
    call.writeAsItIs(usageText(call, arguments, filter, by, arrangement));
}

} // namespace

Command usageCommand() {
    return reportCommand(
        {.name = "usage",
         .example = "meterbook usage --month 2026-03 --by project,model",
         .help = "Report usage and cost; by default the last 30 days, by day",
         .parameters = {byParameter(),
                        basisParameter(),
                        {"--sort", "KEY", "A key of --by, or a figure such as cost_usd, largest first"},
                        {"--reverse", "", "Sort the other way"},
                        {"--search", "TEXT", "Only the rows of which a key holds this"},
                        {"--csv", "", "Write CSV"},
                        {"--watch", "", "Keep the report up to date, until Ctrl-C"}},
         .run = runUsage});
}

} // namespace meterbook::cli
