#include "app/cli/pdf_program.h"
#include "app/cli/reports/report_options.h"
#include "core/summary/page_forms.h"
#include "core/summary/page_wording.h"
#include "core/team/pull/pull.h"
#include "core/text/json_values.h"

namespace meterbook::cli {
namespace {

SummaryOrder summaryOrderOf(const Invocation& call, const Arguments& arguments) {
    const QDate today = call.zone().dateOf(call.now());
    const std::optional<Filter> days = daysOption(arguments, today);
    SummaryOrder order{.filter = days.value_or(daysOf(usualSummaryRange(today), today)),
                       .zone = call.zone(),
                       .now = call.now(),
                       .isSample = arguments.has("--demo")};
    order.filter.labels = labelsOption(arguments);
    order.filter.basis = basisOption(arguments);
    if (arguments.has("--range")) {
        order.unit = specOf(orWrongCall("--range", rangeNamed(arguments.value("--range")))).unit;
    } else if (arguments.has("--last")) {
        order.unit = CalendarUnit::Day;
    }
    return order;
}

void runReport(Invocation& call, const Arguments& arguments) {
    SummaryOrder order = summaryOrderOf(call, arguments);
    const std::string path = arguments.value("--output");
    const bool isSaved = arguments.has("--output");
    if (isSaved) {
        orWrongCall("--output", pageFormOf(path));
    }
    call.catchUp();
    order.pulledAt = call.isForTeam() ? lastPullOf(call.book()) : std::nullopt;
    const Summary summary = summarise(call.book(), order);
    const SummaryPage page = pageOf(summary);
    if (isSaved) {
        savePage(call.book(), page, pageProgramIn(call.surroundings().programFolder), path);
    }
    if (call.wantsJson()) {
        QJsonObject json = toJson(summary);
        json["warnings"] = textsJson(page.warnings);
        json["path"] = textJson(path);
        call.write(json);
    } else if (isSaved) {
        call.say("Saved the report for " + periodTitle(summary.period) + " to " + path);
        for (const std::string& warning : page.warnings) {
            call.warn(warning);
        }
    } else {
        call.writeAsItIs(pageToMarkdown(page));
    }
}

} // namespace

Command summaryCommand() {
    return reportCommand(
        {.name = "report",
         .example = "meterbook report --month 2026-03 --output march.pdf",
         .help =
             "Write one page on a period's spend, its causes, budgets and forecast; by default, this month's",
         .parameters = {{"--output", "PATH",
                         "Save it as .pdf, .html or .md. Otherwise it is printed as Markdown"},
                        basisParameter()},
         .run = runReport});
}

} // namespace meterbook::cli
