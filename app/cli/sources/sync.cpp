#include "core/connectors/sync.h"

#include "app/cli/options.h"
#include "app/cli/qt_application.h"
#include "app/cli/secret_input.h"
#include "app/cli/sources/import_json.h"
#include "core/connectors/connections.h"

namespace meterbook::cli {
namespace {

void addSummary(ImportSummary& sum, const ImportSummary& more) {
    for (const auto count : {&ImportSummary::added, &ImportSummary::updated, &ImportSummary::duplicates,
                             &ImportSummary::rejected}) {
        sum.*count += more.*count;
    }
    sum.problems.insert(sum.problems.end(), more.problems.begin(), more.problems.end());
    sum.warnings.insert(sum.warnings.end(), more.warnings.begin(), more.warnings.end());
}

void runSync(Invocation& call, const Arguments& arguments) {
    const Filter days = daysOption(arguments, call.utcToday()).value_or(Filter());
    const QtApplication application;
    const ConnectorContext context = connectorContextOf(call, arguments);
    const std::vector<Connection> connections =
        arguments.has("NAME")
            ? std::vector{orThrow(connectionNamed(call.book(), textOption(arguments, "NAME")))}
            : loadConnections(call.book());
    if (connections.empty()) {
        throw Failure("there are no connections. Add one with `meterbook connect KIND`.");
    }
    ImportSummary all;
    QJsonArray results;
    std::vector<std::string> failures;
    for (const Connection& connection : connections) {
        const SyncOutcome outcome =
            syncConnection(call.book(), context, connection, {days.from, days.to}, call.zone(), call.now());
        addSummary(all, outcome.summary);
        results.append(QJsonObject{{"name", toQString(outcome.name)},
                                   {"failed", outcome.hasFailed},
                                   {"result", toQString(outcome.sentence)}});
        if (outcome.hasFailed) {
            failures.push_back(outcome.name + ": " + outcome.sentence);
        } else if (!call.wantsJson()) {
            call.say(outcome.name + ": " + outcome.sentence);
        }
    }
    call.reportProblems(all);
    if (call.wantsJson()) {
        QJsonObject json = importToJson(all);
        json["connections"] = results;
        call.write(json);
    }
    if (!failures.empty()) {
        throw Failure(joined(failures, " ") + " Nothing of " + (failures.size() == 1 ? "it" : "them") +
                      " was changed.");
    }
}

} // namespace

Command syncCommand() {
    return {.name = "sync",
            .example = "meterbook sync openai --from 2026-03-01",
            .help = "Fetch what is new from the billing APIs; the first time, the last 90 days",
            .parameters =
                withDays({{"NAME", "", "One connection; by default, all"}, timeoutParameter()}, "UTC day"),
            .run = runSync};
}

} // namespace meterbook::cli
