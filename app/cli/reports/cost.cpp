#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/reports/report_options.h"
#include "app/cli/table.h"
#include "core/base/strings.h"
#include "core/book/transaction.h"
#include "core/import/source_setup.h"
#include "core/reports/label_values.h"
#include "core/reports/latest_request.h"
#include "core/reports/report_export.h"
#include "core/reports/session_names.h"
#include "core/reports/spend_line.h"
#include "core/reports/wording.h"

namespace meterbook::cli {
namespace {

void printSession(Invocation& call, const std::string& session, const UsageReport& report) {
    const Totals& totals = report.totals;
    call.say("Session " + sessionName(session, sessionTitles(call.book(), {&session, 1})) + ": " +
             costText(totals) + " for " + counted(totals.requests, "request"));
    Table kinds({"", "Tokens", "Cost"}, 1);
    const auto addKind = [&](const std::string& name, std::optional<std::int64_t> tokens, Money cost) {
        kinds.addRow(
            {name, tokens ? grouped(*tokens) : "",
             totals.isPartUnknown(cost, tokens.value_or(0)) ? std::string(noFigure) : spendText(cost)});
    };
    addKind("Input", totals.inputTokens, totals.inputCost);
    addKind("Cache read", totals.cacheReadTokens, totals.cacheReadCost);
    addKind("Cache write", totals.cacheWriteTokens, totals.cacheWriteCost);
    addKind("Output", totals.outputTokens, totals.outputCost);
    if (totals.reasoningShare()) {
        addKind("  of which reasoning", totals.reasoningTokens, totals.reasoningCost);
    }
    if (!totals.feeCost.isZero()) {
        addKind("Search fees", std::nullopt, totals.feeCost);
    }
    if (!totals.unsplitCost().isZero()) {
        addKind("Reported as one sum", std::nullopt, totals.unsplitCost());
    }
    Table models({"Model", "Requests", "Cache hits", "Cost"}, 1);
    for (const UsageRow& row : report.rows) {
        models.addRow({labelText(Label::Model, row.keys.front()), grouped(row.totals.requests),
                       percent(row.totals.cacheHitRate()), costText(row.totals)});
    }
    call.writeAsItIs("\n" + kinds.text() + "\n" + models.text());
    for (const std::string& caveat : caveatsWithHints(report)) {
        call.say(caveat);
    }
}

Filter chosenSources(Invocation& call, const Arguments& arguments) {
    Filter filter;
    std::vector<std::string> names;
    std::ranges::transform(loadSources(call.book()), std::back_inserter(names), &Source::name);
    for (const std::string& name : arguments.all("--source")) {
        if (std::ranges::count(names, name) == 0) {
            throw WrongCall("--source: there is no source " + quote(name) + "." + didYouMean(name, names));
        }
        filter.labels[Label::Source].push_back(name);
    }
    return filter;
}

std::string chosenSession(Invocation& call, const Arguments& arguments) {
    if (arguments.has("--session")) {
        return orWrongCall("--session", sessionNamed(call.book(), arguments.value("--session")));
    }
    const std::optional<ListedRequest> latest =
        latestOfSessions(call.book(), chosenSources(call, arguments), call.now());
    return latest ? latest->labels[Label::Session] : "";
}

/// A prompt cannot wait for another writer or show progress, and has its line before a session's first
/// request too.
void printCostLine(Invocation& call, const Arguments& arguments) {
    Book& book = call.book();
    book.setWritePatience(std::chrono::seconds(1));
    std::string remark;
    try {
        call.reportProblems(importSources(book, watchedSources(book, call.agentFolders()), call.zone()));
    } catch (const BookBusy&) {
        remark = " (not up to date)";
    }
    const Snapshot snapshot(book);
    const std::string session = chosenSession(call, arguments);
    Filter ofToday = chosenSources(call, arguments);
    ofToday.from = ofToday.to = call.today();
    const Totals today = usageSums(book, ofToday, {}, call.zone()).totals;
    call.say((session.empty() ? todayLine(today)
                              : costLine(sessionReport(book, session, call.zone()).totals, today)) +
             remark);
}

void runCost(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--line", "--json"});
    if (arguments.has("--line")) {
        printCostLine(call, arguments);
        return;
    }
    call.catchUp();
    const std::string session = chosenSession(call, arguments);
    if (session.empty()) {
        throw Failure("there is no session to show. Sessions come from coding agents' logs, or from `import "
                      "--session`.");
    }
    const UsageReport report = sessionReport(call.book(), session, call.zone());
    if (report.rows.empty()) {
        throw Failure("there is no session " + quote(session) + ". `meterbook sessions --all` lists them.");
    }
    if (call.wantsJson()) {
        QJsonObject json = reportToJson(report);
        json["session"] = toQString(session);
        call.write(json);
    } else {
        printSession(call, session, report);
    }
}

} // namespace

Command costCommand() {
    return {
        .name = "cost",
        .example = "meterbook cost --line",
        .help = "Show one session's totals",
        .parameters = {{"--session", "ID", "Its id, or the start of that; by default, the latest"},
                       {"--source", "NAME",
                        "Take the latest session, and today's cost, from this source; repeat it for several",
                        Parameter::Count::Many},
                       {"--line", "", "One short line with today's cost too, for a prompt or a status bar"}},
        .run = runCost};
}

} // namespace meterbook::cli
