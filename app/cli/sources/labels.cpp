#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/table.h"
#include "core/book/label_names.h"
#include "core/reports/label_values.h"

#include <QJsonArray>

namespace meterbook::cli {
namespace {

void listLabelNames(Invocation& call, const Arguments& /*arguments*/) {
    QJsonArray json;
    Table table({"Label", "Logged as", "Shown as"}, 3);
    for (const LabelNames chosen(call.book()); const auto& [label, names] : chosen.all()) {
        for (const auto& [logged, name] : names) {
            json << QJsonObject{{"label", toQString(nameOf(label))},
                                {"logged", toQString(logged)},
                                {"name", toQString(name)}};
            table.addRow({std::string(nameOf(label)), logged, name});
        }
    }
    if (call.wantsJson()) {
        call.write({{"names", json}});
    } else if (json.isEmpty()) {
        call.say("Nothing is renamed. Try `meterbook labels rename project shop-old shop`.");
    } else {
        call.writeAsItIs(table.text());
    }
}

Label labelOption(const Arguments& arguments) {
    const std::optional<Label> label = labelNamed(arguments.value("LABEL"));
    if (!label) {
        throw WrongCall("LABEL: " + quote(arguments.value("LABEL")) + " is not " +
                        joinedNames(renamableLabels) + " or tag:KEY.");
    }
    return *label;
}

void runRenameLabel(Invocation& call, const Arguments& arguments) {
    const Label label = labelOption(arguments);
    const std::string old = textOption(arguments, "OLD");
    call.catchUpIfBegun();
    const bool isInUse = std::ranges::count(valuesInUse(call.book(), {}, label, call.zone()),
                                            LabelNames(call.book()).shown(label, old)) > 0;
    orThrow(renameLabel(call.book(), label, old, textOption(arguments, "NEW")));
    call.tell("Reports show " + quote(old) + " as " + quote(LabelNames(call.book()).shown(label, old)) + ".");
    if (!isInUse) {
        call.warn("No request has " + quote(old) + " yet. Names must match exactly.");
    }
}

void runRestoreLabel(Invocation& call, const Arguments& arguments) {
    const Label label = labelOption(arguments);
    const std::string old = textOption(arguments, "OLD");
    if (LabelNames(call.book()).shown(label, old) == old) {
        throw Failure(quote(old) + " is not renamed. `meterbook labels` lists those that are.");
    }
    orThrow(renameLabel(call.book(), label, old, old));
    call.tell("Reports show " + quote(old) + " as it was logged.");
}

} // namespace

Command labelsCommand() {
    const Parameter label{"LABEL", "", "project, feature, environment, org or tag:KEY",
                          Parameter::Count::Required};
    const Parameter old{"OLD", "", "The value as it is logged", Parameter::Count::Required};
    return {.name = "labels",
            .example = "meterbook labels rename project shop-old shop",
            .help = "Rename or merge projects and other labels",
            .run = listLabelNames,
            .subcommands = {
                {.name = "list",
                 .example = "meterbook labels list",
                 .help = "List what is renamed",
                 .run = listLabelNames},
                {.name = "rename",
                 .example = "meterbook labels rename project shop-old shop",
                 .help = "Show a value under another name, or merge it with another",
                 .parameters = {label, old, {"NEW", "", "The name to show", Parameter::Count::Required}},
                 .run = runRenameLabel},
                {.name = "restore",
                 .example = "meterbook labels restore project shop-old",
                 .help = "Show a value as it was logged again",
                 .parameters = {label, old},
                 .run = runRestoreLabel}}};
}

} // namespace meterbook::cli
