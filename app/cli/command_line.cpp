#include "app/cli/command_line.h"

#include "core/base/text.h"

#include <CLI/CLI.hpp>

#include <algorithm>

namespace meterbook::cli {
namespace {

Command alsoForTeams(Command command) {
    command.parameters.push_back({"--team", "", "Work on the team's book, which is pulled first"});
    std::ranges::transform(command.subcommands, command.subcommands.begin(), alsoForTeams);
    return command;
}

Command rootCommand() {
    return {.name = "meterbook",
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
                            alsoForTeams(usageCommand()),
                            costCommand(),
                            alsoForTeams(requestsCommand()),
                            alsoForTeams(statsCommand()),
                            alsoForTeams(explainCommand()),
                            alsoForTeams(savingsCommand()),
                            runawaysCommand(),
                            alsoForTeams(budgetCommand()),
                            estimateCommand(),
                            alsoForTeams(accountCommand()),
                            alsoForTeams(ledgerCommand()),
                            alsoForTeams(invoiceCommand()),
                            alsoForTeams(reconcileCommand()),
                            alsoForTeams(exportCommand()),
                            teamCommand(),
                            serveCommand(),
                            queueCommand(),
                            sourcesCommand(),
                            alsoForTeams(ratesCommand()),
                            alsoForTeams(repriceCommand()),
                            checkCommand(),
                            backupCommand()}};
}

void declareParameter(CLI::App& app, const Parameter& parameter) {
    const bool isOption = parameter.name.starts_with('-');
    if (isOption && parameter.valueName.empty()) {
        app.add_flag(parameter.name)->description(parameter.help)->disable_flag_override();
        return;
    }
    CLI::Option* option =
        app.add_option(parameter.name)->description(parameter.help)->type_name(parameter.valueName);
    option->required(parameter.count == Parameter::Count::Required);
    if (parameter.count == Parameter::Count::Many) {
        option->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
        if (!isOption) {
            option->expected(1, -1)->allow_extra_args();
        }
    }
}

void declare(CLI::App& app, const Command& command) {
    app.fallthrough(); // The global options may follow the command.
    app.require_subcommand(0, 1);
    for (const Parameter& parameter : command.parameters) {
        declareParameter(app, parameter);
    }
    for (const Command& subcommand : command.subcommands) {
        CLI::App* child = app.add_subcommand(subcommand.name, subcommand.help);
        child->footer("The options --book, --timezone, --json and --demo apply too.");
        declare(*child, subcommand);
    }
}

/// Collects the arguments of each level, and returns the innermost command that was called.
const Command* collect(const CLI::App& app, const Command& command, Arguments& arguments) {
    for (const Parameter& parameter : command.parameters) {
        if (const CLI::Option* option = app.get_option(parameter.name); option->count() > 0) {
            arguments.set(parameter.name, option->results());
        }
    }
    for (const Command& subcommand : command.subcommands) {
        if (const CLI::App* child = app.get_subcommand(subcommand.name); child->parsed()) {
            return collect(*child, subcommand, arguments);
        }
    }
    return &command;
}

void parseAndRun(std::vector<std::string> words, const Surroundings& surroundings) {
    const Command root = rootCommand();
    CLI::App app(root.help, root.name);
    app.set_version_flag("--version", "meterbook " METERBOOK_VERSION);
    declare(app, root);
    try {
        std::ranges::reverse(words); // CLI11 takes them from the back.
        app.parse(words);
    } catch (const CLI::Success& helpOrVersion) {
        app.exit(helpOrVersion, *surroundings.out, *surroundings.err);
        return;
    } catch (const CLI::ParseError& error) {
        throw WrongCall(std::string(error.what()) + ". Try --help.");
    }
    Arguments arguments;
    const Command* command = collect(app, root, arguments);
    Invocation invocation(surroundings, arguments);
    command->run(invocation, arguments);
}

} // namespace

ExitStatus runCommandLine(std::vector<std::string> words, const Surroundings& surroundings) {
    try {
        parseAndRun(std::move(words), surroundings);
        if (!surroundings.out->flush()) {
            throw Failure("the output could not be written.");
        }
        return ExitStatus::Done;
    } catch (const WrongCall& error) {
        *surroundings.err << "meterbook: " << printable(error.what()) << '\n';
        return ExitStatus::WrongCall;
    } catch (const CheckSaysNo& verdict) {
        surroundings.out->flush();
        *surroundings.err << "meterbook: " << printable(verdict.what()) << '\n';
        return ExitStatus::CheckSaysNo;
    } catch (const Interrupted& stop) {
        *surroundings.err << printable(stop.what()) << '\n';
        return ExitStatus::Interrupted;
    } catch (const std::exception& error) {
        *surroundings.err << "meterbook: " << printable(error.what()) << '\n';
        return ExitStatus::Failed;
    }
}

} // namespace meterbook::cli
