#include "app/cli/command_table.h"
#include "core/book/scan.h"
#include "core/connectors/connector.h"
#include "core/reports/named_range.h"

#include <algorithm>

namespace meterbook::cli {
namespace {

using Candidates = std::vector<std::pair<std::string, std::string>>;

/// No book is opened, so that completing creates nothing and never waits.
Candidates valuesOf(const std::string& option) {
    std::vector<std::string> values;
    if (option == "--model" || option == "MODEL") {
        values = builtInCatalogue()->models();
    } else if (option == "--basis") {
        values = {basisNames.begin(), basisNames.end()};
    } else if (option == "--last") {
        values = {"7d", "30d", "90d", "week", "month", "quarter", "year"};
    } else if (option == "--range") {
        std::ranges::transform(namedRanges, std::back_inserter(values),
                               [](const NamedRangeSpec& each) { return std::string(each.name); });
    } else if (option == "--by") {
        values = {"hour", "day", "week", "month"};
        std::ranges::transform(allLabels, std::back_inserter(values),
                               [](Label label) { return std::string(nameOf(label)); });
    } else if (option == "KIND") {
        std::ranges::transform(connectorTable(), std::back_inserter(values),
                               [](const Connector& each) { return std::string(each.kind); });
    }
    Candidates candidates;
    std::ranges::transform(values, std::back_inserter(candidates),
                           [](const std::string& value) { return std::pair(value, std::string()); });
    return candidates;
}

Candidates candidatesAfter(const Command& root, std::span<const std::string> words, bool isOption) {
    const Command* command = &root;
    std::vector<Parameter> parameters = root.parameters;
    std::string awaitsValue;
    for (const std::string& word : words) {
        const auto child = std::ranges::find(command->subcommands, word, &Command::name);
        const auto option = std::ranges::find(parameters, word, &Parameter::name);
        if (!std::exchange(awaitsValue, {}).empty()) {
            continue;
        }
        if (child != command->subcommands.end()) {
            command = &*child;
            parameters = command->parameters;
            parameters.insert(parameters.end(), root.parameters.begin(), root.parameters.end());
        } else if (option != parameters.end() && word.starts_with('-') && !option->valueName.empty()) {
            awaitsValue = word;
        }
    }
    if (!awaitsValue.empty()) {
        return valuesOf(awaitsValue);
    }
    Candidates candidates;
    for (const Command& child : command->subcommands) {
        candidates.emplace_back(child.name, child.help);
    }
    for (const Parameter& parameter : parameters) {
        if (!parameter.name.starts_with('-')) {
            std::ranges::move(valuesOf(parameter.name), std::back_inserter(candidates));
        } else if (isOption) {
            candidates.emplace_back(parameter.name, parameter.help);
        }
    }
    return candidates;
}

} // namespace

std::string completionsOf(const Command& root, std::span<const std::string> words) {
    const std::string typed = words.empty() ? "" : words.back();
    std::string lines;
    for (const auto& [word, help] :
         candidatesAfter(root, words.first(words.empty() ? 0 : words.size() - 1), typed.starts_with('-'))) {
        if (word.starts_with(typed)) {
            lines.append(word).append(help.empty() ? "" : "\t").append(help) += '\n';
        }
    }
    return lines;
}

} // namespace meterbook::cli
