#include "app/cli/invocation.h"
#include "app/cli/options.h"
#include "core/billing/exports/data_export.h"
#include "core/reports/wording.h"
#include "core/text/json_values.h"
#include "core/text/spelling.h"

namespace meterbook::cli {
namespace {

ExportOrder exportOrderOf(const Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--csv", "--jsonl"});
    const std::string what = arguments.has("WHAT") ? arguments.value("WHAT") : "requests";
    const auto* const kind = std::ranges::find(exportKindNames, what);
    if (kind == exportKindNames.end()) {
        throw WrongCall(notOneOf(what, exportKindNames));
    }
    const bool impliesJson = arguments.has("--output")
                                 ? asciiLower(arguments.value("--output")).ends_with(".jsonl")
                                 : call.wantsJson();
    const Zone zone = arguments.has("--month") && !arguments.has("--timezone") ? Zone() : call.zone();
    ExportOrder order{
        .kind = static_cast<ExportKind>(kind - exportKindNames.begin()),
        .style = {.isJsonLines = arguments.has("--jsonl") || (impliesJson && !arguments.has("--csv")),
                  .dialect = dialectOption(arguments)},
        .filter = daysOption(arguments, zone.dateOf(call.now())).value_or(Filter()),
        .zone = zone};
    order.filter.basis = basisOption(arguments);
    order.filter.labels = labelsOption(arguments);
    if (const Result<void> possible = checkExport(order); !possible) {
        throw WrongCall(possible.error().text());
    }
    return order;
}

void runExport(Invocation& call, const Arguments& arguments) {
    const ExportOrder order = exportOrderOf(call, arguments);
    call.catchUp();
    const std::string path = arguments.value("--output");
    const bool isSaved = arguments.has("--output");
    const ExportSummary summary = isSaved ? saveExport(call.book(), order, path)
                                          : exportRows(call.book(), order, [&](std::string_view text) {
                                                call.writeAsItIs(call.safeRows(text));
                                            });
    if (isSaved && call.wantsJson()) {
        call.write({{"path", toQString(path)}, {"rows", countJson(summary.rows)}});
    } else if (isSaved) {
        call.say("Saved " + counted(summary.rows, "row") + " to " + path);
    }
    for (const std::string& caveat : summary.caveats) {
        call.warn(caveat);
    }
}

} // namespace

Command exportCommand() {
    Command command{.name = "export",
                    .example = "meterbook export requests --month 2026-03 --output march.csv",
                    .help = "Write requests, daily totals, the ledger or FOCUS 1.2; by default, for all time",
                    .parameters =
                        withDays({{"WHAT", "", "requests (the default), daily, ledger or focus"},
                                  {"--month", "MONTH", "One month, in UTC unless --timezone is given"},
                                  {"--all", "", "All time"},
                                  basisParameter(),
                                  {"--csv", "", "Write CSV, which is the default"},
                                  {"--semicolon", "", "Write CSV with semicolons and decimal commas"},
                                  {"--jsonl", "", "Write JSON Lines"},
                                  {"--output", "PATH", "Save it there, whole or not at all"}}),
                    .run = runExport};
    addLabelParameters(command);
    return command;
}

} // namespace meterbook::cli
