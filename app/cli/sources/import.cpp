#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "app/cli/sources/import_json.h"
#include "app/cli/sources/table_preview.h"
#include "core/book/tags.h"
#include "core/formats/tables/column_names.h"
#include "core/import/import_wording.h"
#include "core/import/source_setup.h"
#include "core/parse/json.h"
#include "core/reports/wording.h"

namespace meterbook::cli {
namespace {

SourceOptions sourceOptions(const Invocation& call, const Arguments& arguments) {
    SourceOptions options{.watch = arguments.has("--watch"),
                          .subscription = arguments.has("--subscription"),
                          .givenTime = call.timeOption("--at")};
    for (const Label label : bookLabels) {
        options.give(label, arguments.value("--" + std::string(nameOf(label))));
    }
    for (const std::string& typed : arguments.all("--tag")) {
        const auto [key, value] = orWrongCall("--tag", parseTag(typed));
        options.defaults.labels.tags().add(key, value);
    }
    options.defaults.serviceTier = normalServiceTier(arguments.value("--service-tier"));
    for (const std::string& rate : arguments.all("--rate")) {
        options.rates.push_back(orWrongCall("--rate", GivenRate::parse(rate)));
    }
    TableSettings mapped;
    for (const std::string& typed : arguments.all("--map")) {
        if (const Result<void> added = typed == "auto" ? Result<void>() : addColumnMap(typed, mapped);
            !added) {
            throw WrongCall("--map: " + added.error().message);
        }
        options.columns = mapped.columns;
    }
    if (arguments.has("--date-order")) {
        options.dateOrder = choiceOption(arguments, "--date-order", dateOrderNames, DateOrder::Unknown);
    }
    if (arguments.has("--decimal")) {
        options.decimalMark = choiceOption(arguments, "--decimal", decimalMarkNames, DecimalMark::Unknown);
    }
    return options;
}

void runImport(Invocation& call, const Arguments& arguments) {
    const SourceOptions options = sourceOptions(call, arguments);
    if (arguments.has("--preview")) {
        previewTable(call, arguments.all("PATH"), options);
        return;
    }
    TagKeys kept;
    for (const std::string& typed : arguments.all("--keep-tag")) {
        kept.insert(orWrongCall("--keep-tag", tagKeyFrom(typed)));
    }
    const std::vector<AgentFolder> agents = call.agentFolders();
    const std::vector<Source> sources =
        arguments.has("PATH") ? orThrow(addSources(call.book(), arguments.all("PATH"), options, agents))
                              : addAgentSources(call.book(), options, agents);
    if (sources.empty()) {
        call.warn("Found no coding agent's logs. These folders will be read if they appear:");
        for (const AgentFolder& folder : agents) {
            call.warn("  " + folder.path);
        }
    }
    keepTags(call.book(), kept);
    const ImportSummary summary = call.import(sources);
    if (summary.addedWithoutTime > 0) {
        call.warn("No time in " + counted(summary.addedWithoutTime, "record") +
                  ", so the file's time stands in. To give one, import again with --at.");
    }
    if (summary.addedWithoutModel > 0) {
        call.warn("No model in " + counted(summary.addedWithoutModel, "record") +
                  ". To name one, import again with --model.");
    }
    if (const std::string& account = options.defaults.labels[Label::Account];
        !account.empty() && !historyOf(call.book(), account)) {
        call.warn("There is no account " + quote(account) +
                  " yet, so it is only a label. `meterbook account add` "
                  "makes it one, and charges it for these requests.");
    }
    if (call.wantsJson()) {
        QJsonObject json = importToJson(summary);
        json["json_kernel"] = toQString(jsonKernelName());
        call.write(json);
    } else {
        call.say(importSentence(summary));
        if (!summary.newTagKeys.empty()) {
            call.say("These logs also have " + joined(summary.newTagKeys) +
                     ". To report by one, run `meterbook tags keep KEY`.");
        }
    }
}

} // namespace

Command importCommand() {
    Command command{
        .name = "import",
        .example = "meterbook import ~/app/logs --watch --project shop",
        .help = "Read logs, tables and billing exports. With no PATH, find and watch the coding agents' logs",
        .parameters = {{"PATH", "", "Files or folders; their format is detected", Parameter::Count::Many},
                       {"--watch", "", "Read these again before each report"},
                       {"--subscription", "",
                        "A flat plan pays for these: show them at API prices, and never bill them"},
                       {"--source", "NAME", "What to call these in reports"},
                       {"--at", "TIME", "The date or time of records that have none"},
                       {"--rate", "CODE=USD",
                        "What one of a currency in these is worth in dollars: CNY=0.14, or 2026-05:CNY=0.14 "
                        "for one month",
                        Parameter::Count::Many},
                       {"--map", "FIELD=COLUMN",
                        "What a table's column holds, such as input_tokens=Sent; or auto",
                        Parameter::Count::Many},
                       {"--date-order", "ORDER",
                        "How to read dates such as 03/04/2026: dmy, mdy, ymd or auto"},
                       {"--decimal", "MARK", "A table's decimal mark: point, comma or auto"},
                       {"--tag", "KEY=VALUE", "A tag for records that lack it", Parameter::Count::Many},
                       {"--keep-tag", "KEY", "Keep this key of the logs' metadata as a tag, from now on",
                        Parameter::Count::Many},
                       {"--preview", "", "Show how a table would be read, and store nothing"},
                       {"--service-tier", "TIER", "The tier of records that name none, such as batch"}},
        .run = runImport};
    for (const Label label : bookLabels) {
        if (label != Label::Source) {
            const std::string name(nameOf(label));
            command.parameters.push_back({"--" + name, "NAME", "The " + name + " of records that name none"});
        }
    }
    return command;
}

} // namespace meterbook::cli
