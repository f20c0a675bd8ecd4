#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/qt_application.h"
#include "app/cli/secret_input.h"
#include "app/cli/sources/import_json.h"
#include "app/cli/sources/overlap_questions.h"
#include "app/cli/table.h"
#include "core/connectors/connections.h"
#include "core/reports/report_export.h"
#include "core/reports/source_report.h"
#include "core/reports/wording.h"

namespace meterbook::cli {
namespace {

QJsonObject sourceToJson(const SourceSummary& summary) {
    const Source& source = summary.source;
    QJsonObject foreign;
    for (const auto& [currency, amount] : summary.foreignCosts) {
        foreign[toQString(currency)] = amountJson(amount);
    }
    return {{"name", toQString(source.name)},
            {"path", toQString(source.path)},
            {"present", summary.isPresent},
            {"watched", source.isWatched},
            {"subscription", source.isSubscription},
            {"files", static_cast<qint64>(summary.files)},
            {"formats", textsJson(summary.formats)},
            {"rejected_records", static_cast<qint64>(summary.rejectedRecords)},
            {"problems", problemsToJson(summary.problems)},
            {"changes", problemsToJson(summary.changes)},
            {"totals", totalsToJson(summary.totals)},
            {"reported", totalsToJson(summary.reported)},
            {"original_costs", foreign}};
}

void listSources(Invocation& call) {
    const std::vector<SourceSummary> summaries = sourceReport(call.book());
    QJsonArray json;
    Table table({"Source", "Path", "Watched", "Subscription", "Files", "Requests", "Cost", "Problems"}, 4);
    for (const SourceSummary& summary : summaries) {
        const Source& source = summary.source;
        json.append(sourceToJson(summary));
        table.addRow({source.name, source.path + (summary.isPresent ? "" : " (gone)"),
                      source.isWatched ? "yes" : "no", source.isSubscription ? "yes" : "no",
                      grouped(summary.files), requestsText(summary.shownTotals()),
                      costText(summary.shownTotals()), grouped(summary.problemCount())});
    }
    if (call.wantsJson()) {
        call.write({{"sources", json}});
    } else if (summaries.empty()) {
        call.say("There are no sources yet. Add one with `meterbook import PATH`.");
    } else {
        call.writeAsItIs(table.text());
        Totals all;
        for (const SourceSummary& summary : summaries) {
            all += summary.totals;
            for (const Error& change : summary.changes) {
                call.say(change.text());
            }
        }
        for (const std::string& caveat : caveats(all, {})) {
            call.say(caveat);
        }
    }
}

void runSourcesList(Invocation& call, const Arguments& /*arguments*/) {
    call.catchUp();
    listSources(call);
}

void runSourcesProblems(Invocation& call, const Arguments& /*arguments*/) {
    std::vector<Error> problems = overlapProblems(call);
    for (const SourceSummary& summary : sourceReport(call.book())) {
        problems.insert(problems.end(), summary.problems.begin(), summary.problems.end());
    }
    if (call.wantsJson()) {
        call.write({{"problems", problemsToJson(problems)}});
        return;
    }
    for (const Error& problem : problems) {
        call.say(problem.text());
    }
    if (problems.empty()) {
        call.say("No source has a problem.");
    }
}

std::string realPathOf(const std::string& name) {
    std::error_code error;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(name, error), error).string();
}

std::vector<Source> namedSources(Invocation& call, const Arguments& arguments) {
    const std::string name = arguments.value("SOURCE");
    const std::string path = realPathOf(name);
    std::vector<Source> sources = loadSources(call.book());
    std::erase_if(sources, [&](const Source& source) { return source.name != name && source.path != path; });
    if (sources.empty()) {
        throw Failure("there is no source " + quote(name) + ". `meterbook sources` lists them.");
    }
    return sources;
}

void runSourcesRemove(Invocation& call, const Arguments& arguments) {
    if (!arguments.has("--yes")) {
        throw WrongCall("this deletes the source's requests and reverses their debits. Only its logs can "
                        "bring them back, and the meter keeps none. Add --yes to go on.");
    }
    std::int64_t removed = 0;
    for (const Source& source : namedSources(call, arguments)) {
        if (const Result<Connection> connection = connectionNamed(call.book(), source.name);
            connection && source.isConnection()) {
            const QtApplication application;
            call.warn(removeConnection(call.book(), connectorContextOf(call, arguments), *connection));
        }
        removed += removeSource(call.book(), source);
    }
    if (call.wantsJson()) {
        call.write({{"removed_requests", static_cast<qint64>(removed)}});
    } else {
        call.say("Removed the source and " + counted(removed, "request") + ". No file was touched.");
    }
}

void runSourcesAnswer(Invocation& call, const Arguments& arguments) {
    const std::optional<bool> replaces = switchOption(arguments, "--replaces", "--adds");
    if (!replaces) {
        throw WrongCall("give --replaces or --adds.");
    }
    const std::string path = realPathOf(arguments.value("FILE"));
    const std::vector<VersionPair> pairs = pairsAskedOf(notablePairs(call.book()), path);
    if (pairs.empty()) {
        if (answerForProject(call, call.book(), arguments.value("FILE"), *replaces)) {
            return;
        }
        throw Failure("there is no question on " + path +
                      ". `meterbook sources problems` lists them, each after the name of its later file.");
    }
    answerPairs(call.book(), pairs, *replaces ? Answer::Replaces : Answer::Adds);
    call.tell("Answered " + counted(std::ssize(pairs), "question") + ".");
}

void runSourcesSet(Invocation& call, const Arguments& arguments) {
    const std::optional<bool> subscription = switchOption(arguments, "--subscription", "--no-subscription");
    const std::optional<bool> watch = switchOption(arguments, "--watch", "--no-watch");
    if (!subscription && !watch) {
        throw WrongCall("give --subscription, --no-subscription, --watch or --no-watch.");
    }
    if (watch == false) {
        call.catchUpIfBegun();
    }
    for (const Source& source : namedSources(call, arguments)) {
        if (subscription) {
            setSubscription(call.book(), source.id, *subscription);
        }
        if (watch) {
            setWatched(call.book(), source.id, *watch);
        }
    }
    listSources(call);
}

} // namespace

Command sourcesCommand() {
    return {.name = "sources",
            .example = "meterbook sources problems",
            .help = "List the sources and what each gave, or change one",
            .run = runSourcesList,
            .subcommands = {
                {.name = "list",
                 .example = "meterbook sources list",
                 .help = "List the sources",
                 .run = runSourcesList},
                {.name = "problems",
                 .example = "meterbook sources problems",
                 .help = "List questions, doubts, unread files and rejected records",
                 .run = runSourcesProblems},
                {.name = "answer",
                 .example = "meterbook sources answer may_v2.csv --replaces",
                 .help = "Say whether a file corrects an earlier one or adds to it",
                 .parameters =
                     {{"FILE", "",
                       "The later file, a folder for all of its files, or a project that is asked about",
                       Parameter::Count::Required},
                      {"--replaces", "", "It corrects or repeats the earlier one"},
                      {"--adds", "", "The rows of both count"}},
                 .run = runSourcesAnswer},
                {.name = "set",
                 .example = "meterbook sources set codex --subscription",
                 .help = "Change how a source is paid for, or whether it is watched",
                 .parameters = {{"SOURCE", "", "Its name or path", Parameter::Count::Required},
                                {"--subscription", "", "A flat plan pays for it"},
                                {"--no-subscription", "", "It is paid by use"},
                                {"--watch", "", "Read it again before each report"},
                                {"--no-watch", "", "Stop reading it; its requests stay"}},
                 .run = runSourcesSet},
                {.name = "remove",
                 .example = "meterbook sources remove old-logs --yes",
                 .help = "Take a source out of the book, with the requests that no other source holds",
                 .parameters = {{"SOURCE", "", "Its name or path", Parameter::Count::Required},
                                {"--yes", "", "Confirm it"}},
                 .run = runSourcesRemove}}};
}

} // namespace meterbook::cli
