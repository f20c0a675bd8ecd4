#include "app/cli/command_table.h"

#include <algorithm>

namespace meterbook::cli {

// Each is defined in the file that is named after it.
Command importCommand();
Command connectCommand();
Command syncCommand();
Command usageCommand();
Command costCommand();
Command limitsCommand();
Command statuslineCommand();
Command sessionsCommand();
Command requestsCommand();
Command statsCommand();
Command explainCommand();
Command summaryCommand();
Command savingsCommand();
Command runawaysCommand();
Command budgetCommand();
Command planCommand();
Command alertsCommand();
Command estimateCommand();
Command accountCommand();
Command teamCommand();
Command serveCommand();
Command queueCommand();
Command ledgerCommand();
Command invoiceCommand();
Command reconcileCommand();
Command exportCommand();
Command sourcesCommand();
Command tagsCommand();
Command labelsCommand();
Command ratesCommand();
Command repriceCommand();
Command checkCommand();
Command backupCommand();

namespace {

Command alsoForTeams(Command command) {
    command.parameters.push_back({"--team", "", "Work on the team's book, which is pulled first"});
    std::ranges::transform(command.subcommands, command.subcommands.begin(), alsoForTeams);
    return command;
}

Command convertible(Command command) {
    command.parameters.push_back({"--display-currency", "CODE=USD",
                                  "Show amounts in another currency, given its worth in dollars: EUR=1.08"});
    return command;
}

void visitCommands(const Command& command, const std::string& path,
                   const std::function<void(const std::string&, const Command&)>& visit) {
    visit(path, command);
    for (const Command& child : command.subcommands) {
        visitCommands(child, std::string(path).append(path.empty() ? "" : " ").append(child.name), visit);
    }
}

} // namespace

Command rootCommand() {
    return {.name = "meterbook",
            .example = "meterbook usage --by day,model",
            .help = "Tells what your LLM usage costs, exactly. With no command, it shows the last 30 days.",
            .parameters = {{"--book", "PATH",
                            "The book to use (or METERBOOK_BOOK). By default, one in your data folder"},
                           {"--timezone", "ZONE", "The zone whose days to report, such as Europe/Berlin"},
                           {"--json", "", "Write JSON, for programs"},
                           {"--demo", "", "Use a throw-away book of sample data"}},
            .run = usageCommand().run,
            .subcommands = {importCommand(),
                            connectCommand(),
                            syncCommand(),
                            alsoForTeams(convertible(usageCommand())),
                            convertible(costCommand()),
                            convertible(limitsCommand()),
                            convertible(statuslineCommand()),
                            alsoForTeams(convertible(sessionsCommand())),
                            alsoForTeams(convertible(requestsCommand())),
                            alsoForTeams(convertible(statsCommand())),
                            alsoForTeams(convertible(explainCommand())),
                            alsoForTeams(convertible(summaryCommand())),
                            alsoForTeams(convertible(savingsCommand())),
                            convertible(runawaysCommand()),
                            alsoForTeams(budgetCommand()),
                            alsoForTeams(planCommand()),
                            alsoForTeams(alertsCommand()),
                            convertible(estimateCommand()),
                            alsoForTeams(accountCommand()),
                            alsoForTeams(ledgerCommand()),
                            alsoForTeams(invoiceCommand()),
                            alsoForTeams(reconcileCommand()),
                            alsoForTeams(exportCommand()),
                            teamCommand(),
                            serveCommand(),
                            queueCommand(),
                            sourcesCommand(),
                            tagsCommand(),
                            alsoForTeams(labelsCommand()),
                            alsoForTeams(ratesCommand()),
                            alsoForTeams(repriceCommand()),
                            checkCommand(),
                            backupCommand()}};
}

void forEachCommand(const Command& root,
                    const std::function<void(const std::string&, const Command&)>& visit) {
    visitCommands(root, {}, visit);
}

} // namespace meterbook::cli
