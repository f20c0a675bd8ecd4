#include "app/cli/options.h"
#include "app/cli/qt_application.h"
#include "app/cli/secret_input.h"
#include "app/cli/table.h"
#include "core/alerts/alert_wording.h"
#include "core/alerts/unattended.h"
#include "core/import/source_setup.h"
#include "core/insights/insight_wording.h"
#include "core/team/membership.h"
#include "core/team/team_book.h"
#include "core/text/json_values.h"

namespace meterbook::cli {
namespace {

Sending sendingOf(Invocation& call, const Arguments& arguments) {
    return {.file =
                AlertFile(call.ownBook().path(), call.surroundings().environment, arguments.has("--demo")),
            .context = connectorContextOf(call, arguments),
            .zone = call.zone(),
            .now = call.now(),
            .isDryRun = arguments.has("--dry-run")};
}

std::vector<AlertTarget> chosenTargets(const Invocation& call, const Sending& sending) {
    std::vector<AlertTarget> targets = sending.file.load();
    std::erase_if(targets, [&](const AlertTarget& each) { return call.isForTeam() && !each.isForTeam; });
    return targets;
}

std::string noTargetsText(const Invocation& call) {
    return std::string(call.isForTeam() ? "The team's alerts" : "This book's alerts") +
           " have no target. Add one with `meterbook alerts add chat --url-env SLACK_WEBHOOK" +
           (call.isForTeam() ? " --team`." : "`.");
}

void runAlertsAdd(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--url-env", "--command"});
    TargetOrder order{.name = textOption(arguments, "NAME"),
                      .isForTeam = call.isForTeam(),
                      .format =
                          choiceOption(arguments, "--format", messageFormatNames, MessageFormat::Automatic),
                      .command = textOption(arguments, "--command"),
                      .urlVariable = textOption(arguments, "--url-env")};
    if (arguments.has("--kinds")) {
        order.kinds = orWrongCall("--kinds", parseAlertKinds(arguments.value("--kinds")));
    }
    if (order.command.empty() && order.urlVariable.empty()) {
        order.url = readSecret(call, "The webhook's URL");
        if (trimmed(order.url).empty()) {
            throw WrongCall("give --url-env or --command, or the webhook's URL on standard input.");
        }
    }
    if (const Result<void> checked = checkTargetOrder(order); !checked) {
        throw WrongCall(checked.error().message);
    }
    if (call.isForTeam()) {
        std::ignore = requireMembership(call.ownBook());
    }
    const QtApplication application;
    const Sending sending = sendingOf(call, arguments);
    call.tell(addTarget(sending.file, sending.context, order, call.now()) +
              " `meterbook alerts test` tries it, and `meterbook alerts send` sends what is due.");
}

void runAlertsList(Invocation& call, const Arguments& arguments) {
    const std::vector<AlertTarget> targets = chosenTargets(call, sendingOf(call, arguments));
    const std::vector<SendReport::Entry> recent = recentDeliveries(targets);
    if (call.wantsJson()) {
        call.write({{"targets", targetsJson(targets)}, {"alerts", deliveriesJson(recent)}});
        return;
    }
    if (targets.empty()) {
        call.say(noTargetsText(call));
        return;
    }
    Table table({"Target", "Book", "Goes to", "Kinds", "State"}, 5);
    for (const AlertTarget& each : targets) {
        table.addRow({each.name, each.isForTeam ? "Team's" : "Own", destinationText(each),
                      alertKindsText(each.kinds), targetStateText(each, call.now())});
    }
    call.writeAsItIs(table.text());
    constexpr std::size_t mostShown = 10;
    for (const auto& [target, delivery] : std::span(recent).first(std::min(mostShown, recent.size()))) {
        call.say("");
        call.say(localTimeText(delivery.alert.raisedAt, call.zone()) + ", for " + target + ": " +
                 deliveryStateText(delivery.state) + "." +
                 (delivery.fault.empty() ? "" : " " + delivery.fault));
        call.say("  " + delivery.alert.text);
    }
}

/// Unlike a report's, it says nothing of the logs' problems, which cron would mail on every run.
void catchUpQuietly(Invocation& call, const Sending& sending, bool maySync) {
    Book& book = call.ownBook();
    std::ignore = importSources(book, watchedSources(book, call.agentFolders()), call.zone(), {});
    for (const std::string& warning : maySync ? syncWhatIsDue(book, sending.context, call.zone(), call.now())
                                              : std::vector<std::string>()) {
        call.warn(warning);
    }
}

void printSendReport(const Invocation& call, const SendReport& report, bool isDryRun) {
    if (call.wantsJson()) {
        call.write({{"alerts", deliveriesJson(report.entries)}, {"faults", textsJson(report.faults)}});
        return;
    }
    for (const auto& [target, delivery] : report.entries) {
        if (isDryRun || delivery.state == DeliveryState::Sent) {
            call.say((isDryRun ? "Would send to " : "Sent to ") + target + ": " + delivery.alert.text);
        }
    }
    if (report.entries.empty() && report.faults.empty() &&
        (isDryRun || call.surroundings().isOutputATerminal)) {
        call.say("There is nothing to send.");
    }
}

void runAlertsSend(Invocation& call, const Arguments& arguments) {
    const QtApplication application;
    const Sending sending = sendingOf(call, arguments);
    if (chosenTargets(call, sending).empty()) {
        throw Failure(noTargetsText(call));
    }
    SendReport report;
    if (!call.isForTeam()) {
        try {
            catchUpQuietly(call, sending, !sending.isDryRun && !arguments.has("--no-sync"));
        } catch (const Failure& failure) {
            report.faults.push_back("The book could not be brought up to date. " +
                                    std::string(failure.what()));
        }
        report += sendOwnAlerts(sending, call.ownBook());
    }
    report += sendTeamAlerts(sending, call.ownBook(),
                             [&] { return openTeamBook(call.ownBook().path(), call.teamSettings()); });
    printSendReport(call, report, sending.isDryRun);
    if (!report.faults.empty()) {
        throw Failure(joined(report.faults, " "));
    }
}

void runAlertsTest(Invocation& call, const Arguments& arguments) {
    const QtApplication application;
    const Sending sending = sendingOf(call, arguments);
    if (arguments.has("NAME")) {
        call.tell(testTarget(sending, textOption(arguments, "NAME")));
        return;
    }
    std::vector<std::string> sentences;
    bool hasFailed = false;
    for (const AlertTarget& target : chosenTargets(call, sending)) {
        try {
            sentences.push_back(testTarget(sending, target.name));
        } catch (const Failure& failure) {
            sentences.push_back(target.name + ": " + failure.what());
            hasFailed = true;
        }
    }
    if (hasFailed || sentences.empty()) {
        throw Failure(hasFailed ? joined(sentences, " ") : noTargetsText(call));
    }
    call.tell(joined(sentences, " "));
}

void runAlertsRemove(Invocation& call, const Arguments& arguments) {
    const QtApplication application;
    const Sending sending = sendingOf(call, arguments);
    call.tell(removeTarget(sending.file, sending.context, textOption(arguments, "NAME")));
}

} // namespace

Command alertsCommand() {
    const Parameter name{"NAME", "", "The target's name", Parameter::Count::Required};
    return {.name = "alerts",
            .example = "meterbook alerts add chat --url-env SLACK_WEBHOOK",
            .help = "Send budgets, runaways and other trouble to a chat or a command",
            .run = runAlertsList,
            .subcommands = {
                {.name = "add",
                 .example = "meterbook alerts add chat --url-env SLACK_WEBHOOK --kinds budget,runaway",
                 .help = "Add a target, or change the one of its name",
                 .parameters =
                     {name,
                      {"--url-env", "VAR",
                       "The environment variable that holds the webhook's URL; by default, it is read from "
                       "standard input, and stored"},
                      {"--command", "LINE", "A shell command, which gets each alert on standard input"},
                      {"--kinds", "LIST",
                       "Some of budget, forecast, runaway, balance, unpriced and sync; by default, all"},
                      {"--format", "FORMAT",
                       "slack, teams, discord, json or text; by default, as the URL shows"}},
                 .run = runAlertsAdd},
                {.name = "send",
                 .example = "meterbook alerts send --dry-run",
                 .help = "Read what is new, and send each alert that is due. It suits cron",
                 .parameters = {{"--dry-run", "", "Only say what would be sent"},
                                {"--no-sync", "", "Leave the billing APIs and the price feed alone"},
                                timeoutParameter()},
                 .run = runAlertsSend},
                {.name = "list",
                 .example = "meterbook alerts list",
                 .help = "Show the targets, and what was sent or has failed",
                 .run = runAlertsList},
                {.name = "test",
                 .example = "meterbook alerts test chat",
                 .help = "Send a trial message",
                 .parameters = {{"NAME", "", "One target; by default, all"}, timeoutParameter()},
                 .run = runAlertsTest},
                {.name = "remove",
                 .example = "meterbook alerts remove chat",
                 .help = "Remove a target, and erase its stored URL",
                 .parameters = {name},
                 .run = runAlertsRemove}}};
}

} // namespace meterbook::cli
