#include "app/cli/command_line.h"

#include "app/cli/colours.h"
#include "app/cli/command_table.h"
#include "core/text/spelling.h"

#include <CLI/CLI.hpp>

#include <algorithm>

namespace meterbook::cli {
namespace {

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

void declare(CLI::App& app, const Command& command, const std::string& path) {
    app.footer((path.empty() ? "" : "The options --book, --timezone, --json and --demo apply too.\n\n") +
               ("Example:\n  " + command.example));
    app.fallthrough(); // The global options may follow the command.
    app.require_subcommand(0, 1);
    for (const Parameter& parameter : command.parameters) {
        declareParameter(app, parameter);
    }
    for (const Command& subcommand : command.subcommands) {
        declare(*app.add_subcommand(subcommand.name, subcommand.help), subcommand,
                std::string(trimmed(path + " " + subcommand.name)));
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

/// For the first word that is neither a command nor an option.
std::string suggestionFor(const CLI::App& app, const Command& root) {
    const std::vector<std::string> unknown = app.remaining(true);
    const Command* command = &root;
    for (const CLI::App* level = &app; !level->get_subcommands().empty();) {
        level = level->get_subcommands().front();
        command = &*std::ranges::find(command->subcommands, level->get_name(), &Command::name);
    }
    std::vector<std::string> known;
    std::ranges::transform(command->subcommands, std::back_inserter(known), &Command::name);
    for (const Command* each : {command, &root}) {
        std::ranges::transform(each->parameters, std::back_inserter(known), &Parameter::name);
    }
    std::erase_if(known, [](const std::string& name) { return name != asciiLower(name); }); // Such as PATH.
    return unknown.empty() ? "" : didYouMean(unknown.front().substr(0, unknown.front().find('=')), known);
}

void parseAndRun(std::vector<std::string> words, const Surroundings& surroundings) {
    const Command root = rootCommand();
    // The shells' completions and the package's manual page come from the same table as the help.
    if (!words.empty() && (words.front() == "--complete" || words.front() == "--manual-page")) {
        *surroundings.out << (words.front() == "--complete" ? completionsOf(root, std::span(words).subspan(1))
                                                            : manualPage(root));
        return;
    }
    if (!words.empty() && words.front() == "help") {
        words.erase(words.begin());
        words.emplace_back("--help");
    }
    CLI::App app(root.help, root.name);
    app.set_version_flag("--version", "meterbook " METERBOOK_VERSION);
    declare(app, root, {});
    try {
        std::ranges::reverse(words); // CLI11 takes them from the back.
        app.parse(words);
    } catch (const CLI::Success& helpOrVersion) {
        app.exit(helpOrVersion, *surroundings.out, *surroundings.err);
        return;
    } catch (const CLI::ExtrasError&) {
        const std::vector<std::string> unknown = app.remaining(true);
        const std::string word = unknown.empty() ? "" : unknown.front();
        // A URL can be a secret.
        throw WrongCall((word.contains("://") ? "a URL" : quote(word)) + " was not expected here." +
                        suggestionFor(app, root) + " Try --help.");
    } catch (const CLI::ParseError& error) {
        throw WrongCall(std::string(error.what()) + ". Try --help.");
    }
    Arguments arguments;
    const Command* command = collect(app, root, arguments);
    Invocation invocation(surroundings, arguments);
    if (!surroundings.onlyParses) {
        invocation.run(*command);
    }
}

} // namespace

ExitStatus runCommandLine(std::vector<std::string> words, const Surroundings& surroundings) {
    const Colours colours(surroundings);
    try {
        parseAndRun(std::move(words), surroundings);
        if (!surroundings.out->flush()) {
            throw Failure("the output could not be written.");
        }
        return ExitStatus::Done;
    } catch (const WrongCall& error) {
        *surroundings.err << inked(Ink::Error, "meterbook: ") << printable(error.what()) << '\n';
        return ExitStatus::WrongCall;
    } catch (const CheckSaysNo& verdict) {
        surroundings.out->flush();
        *surroundings.err << inked(Ink::Error, "meterbook: ") << printable(verdict.what()) << '\n';
        return ExitStatus::CheckSaysNo;
    } catch (const Interrupted& stop) {
        *surroundings.err << printable(stop.what()) << '\n';
        return ExitStatus::Interrupted;
    } catch (const std::bad_alloc&) {
        *surroundings.err << inked(Ink::Error, "meterbook: ")
                          << "there is not enough memory. What was not stored is read again next time.\n";
        return ExitStatus::Failed;
    } catch (const std::exception& error) {
        *surroundings.err << inked(Ink::Error, "meterbook: ") << printable(error.what()) << '\n';
        return ExitStatus::Failed;
    }
}

} // namespace meterbook::cli
