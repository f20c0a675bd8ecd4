#include "app/cli/reports/report_options.h"
#include "app/cli/table.h"
#include "core/base/strings.h"
#include "core/insights/insight_json.h"
#include "core/insights/insight_wording.h"
#include "core/reports/wording.h"
#include "core/sessions/titled_findings.h"

namespace meterbook::cli {
namespace {

std::string optionsFor(const Runaway& runaway) {
    if (runaway.kind == RunawayKind::Session) {
        return "--all --session " + quote(runaway.scope.labels.at(Label::Session).front());
    }
    const std::string day = formatDate(runaway.day);
    return runaway.hour.empty() ? "--from " + day + " --to " + day : "--hour " + runaway.hour;
}

void runRunaways(Invocation& call, const Arguments& arguments) {
    const Filter filter = filterOf(arguments, call.zone().dateOf(call.now()));
    call.catchUp();
    const std::vector<Runaway> runaways = findRunaways(call.book(), filter, call.zone());
    const std::vector<Cause> loops = findRunawayCalls(call.book(), filter, call.zone(), call.now());
    const UsageReport usage = usageReport(call.book(), filter, {}, call.zone());
    for (const std::string& caveat : caveatsWithHints(usage)) {
        call.warn(caveat);
    }
    if (call.wantsJson()) {
        call.write(
            withRange({{"runaways", toJson(runaways)}, {"causes", toJson(loops)}}, filter, call.zone()));
        return;
    }
    if (runaways.empty() && loops.empty()) {
        call.say("No runaways" + rangeText(filter, call.zone()) + ".");
        return;
    }
    call.say("Runaways" + rangeText(filter, call.zone()));
    for (const Cause& loop : titled(call.book(), loops)) {
        call.say("");
        call.say(causeSentence(loop));
        call.say("  " + requestsHint(loop.scope));
    }
    if (runaways.empty()) {
        return;
    }
    Table table({"When", "Project", "Model", "Requests", "Cost", "Usual", "Excess"}, 3);
    for (const Runaway& each : titled(call.book(), runaways)) {
        table.addRow({runawayTime(each), labelText(Label::Project, each.culprit[Label::Project]),
                      labelText(Label::Model, each.culprit[Label::Model]), grouped(each.requests),
                      spendText(each.cost), spendText(each.usual), spendText(each.excess())});
    }
    call.writeAsItIs("\n" + table.text());
    call.say("For the first one's requests: meterbook requests --sort cost_usd " +
             optionsFor(runaways.front()));
}

} // namespace

Command runawaysCommand() {
    return reportCommand({.name = "runaways",
                          .example = "meterbook runaways --all",
                          .help = "List the hours, days and sessions that cost far more than usual",
                          .run = runRunaways});
}

} // namespace meterbook::cli
