#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "core/reports/wording.h"
#include "core/server/queue/backlog.h"
#include "core/text/json_values.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace meterbook::cli {
namespace {

void runQueueList(Invocation& call, const Arguments& /*arguments*/) {
    const Backlog backlog = listBacklog(call.book());
    QJsonArray calls;
    Table table({"Call", "State", "Time (UTC)", "Account", "Model", "Held", "Retries", "Cause"}, 8);
    for (const BacklogEntry& entry : backlog.entries) {
        const QueuedCall& queued = entry.call;
        const std::string inQueue = queued.state == CallState::Dead ? "dead" : "waiting";
        const std::string state = entry.isHeld ? "held" : inQueue;
        calls.append(QJsonObject{
            {"id", textJson(queued.id)},
            {"state", textJson(state)},
            {"account", textJson(entry.account)},
            {"held_usd", amountJson(queued.held)},
            {"retries", countJson(queued.retries)},
            {"cause", textJson(queued.cause)},
            {"requests", QJsonDocument::fromJson(QByteArray::fromStdString(queued.records)).array()}});
        table.addRow({queued.id, state, entry.time ? formatInstant(*entry.time) : "", entry.account,
                      entry.model, fineDollars(queued.held), grouped(queued.retries), queued.cause});
    }
    if (call.wantsJson()) {
        QJsonArray meters;
        for (const RunningMeter& meter : backlog.meters) {
            meters.append(QJsonObject{{"url", textJson(meter.url)}, {"stripe", meter.hasStripe}});
        }
        call.write({{"meters", meters},
                    {"under_way", countJson(backlog.counts.open)},
                    {"waiting", countJson(backlog.counts.waiting)},
                    {"dead", countJson(backlog.counts.dead)},
                    {"held", countJson(backlog.held.calls)},
                    {"held_usd", amountJson(allHolds(call.book()).held)},
                    {"calls", calls}});
        return;
    }
    for (const RunningMeter& meter : backlog.meters) {
        call.say("A meter is running at " + meter.url + ".");
    }
    if (calls.isEmpty()) {
        call.say("No call is waiting or held, and there are no dead letters.");
        return;
    }
    call.writeAsItIs(table.text() + "\n");
    if (const std::string lacking = backlogSentence(backlog.counts); !lacking.empty()) {
        call.say(lacking + " `meterbook queue replay` stores them.");
    }
    if (backlog.held.calls > 0) {
        call.say(heldCallsSentence(backlog.held) +
                 " Your provider's usage for the day may settle them, or `meterbook queue settle` does.");
    }
}

void runQueueSettle(Invocation& call, const Arguments& arguments) {
    const std::string id = arguments.value("ID");
    if (arguments.has("--all") != id.empty() || arguments.has("--charge") == arguments.has("--free")) {
        throw WrongCall("give a call's id or --all, and --charge or --free.");
    }
    call.tell(orThrow(endHolds(call.book(), id, amountOption(arguments, "--charge").value_or(Money()))));
}

} // namespace

Command queueCommand() {
    return {
        .name = "queue",
        .example = "meterbook queue replay",
        .help = "List the metered calls that are not in the book yet or keep a hold, and settle them",
        .run = runQueueList,
        .subcommands = {{.name = "list",
                         .example = "meterbook queue list",
                         .help = "List those that wait, the dead letters and the held calls",
                         .run = runQueueList},
                        {.name = "replay",
                         .example = "meterbook queue replay",
                         .help = "Store them now. One whose usage is unknown counts as an incomplete request",
                         .parameters = {{"ID", "", "Only this call"}},
                         .run =
                             [](Invocation& call, const Arguments& given) {
                                 call.tell(orThrow(replayBacklog(call.book(), given.value("ID"))));
                             }},
                        {.name = "settle",
                         .example = "meterbook queue settle --all --charge 0.02",
                         .help = "End the hold of a call that gave an answer and no usage",
                         .parameters = {{"ID", "", "The call's id"},
                                        {"--all", "", "Every held call"},
                                        {"--charge", "USD", "What to debit for each"},
                                        {"--free", "", "Debit nothing more"}},
                         .run = runQueueSettle},
                        {.name = "discard",
                         .example = "meterbook queue discard ID",
                         .help = "Drop a dead letter for good",
                         .parameters = {{"ID", "", "The call's id", Parameter::Count::Required}},
                         .run = [](Invocation& call, const Arguments& given) {
                             call.tell(orThrow(discardDeadLetter(call.book(), given.value("ID"))));
                         }}}};
}

} // namespace meterbook::cli
