#include "app/cli/reports/report_options.h"
#include "app/cli/table.h"
#include "core/book/transaction.h"
#include "core/insights/insight_json.h"
#include "core/insights/insight_wording.h"
#include "core/sessions/titled_findings.h"

namespace meterbook::cli {
namespace {

void printExplanation(Invocation& call, const Explanation& explanation) {
    const auto daysText = [](DaySpan days) {
        return formatDate(days.first) + " to " + formatDate(days.last);
    };
    Table table({"", "Factor", "Projects", "Amount"}, 3);
    table.addRow({"Before", daysText(explanation.daysBefore), "", costText(explanation.before)});
    for (const Driver& driver : explanation.drivers) {
        table.addRow({driverTitle(driver.kind), std::string(driverCause(driver)), driverProjects(driver),
                      changeText(driver.amount)});
    }
    table.addRule();
    table.addRow({"After", daysText(explanation.days), "", costText(explanation.after)});
    call.say(explanation.causes.empty() ? explanationSentence(explanation) : changeSentence(explanation));
    if (!explanation.causes.empty()) {
        call.say("");
    }
    for (int number = 0; const Cause& cause : titled(call.ownBook(), explanation.causes)) {
        call.say(std::to_string(++number) + ". " + causeSentence(cause));
        if (cause.isSignificant) {
            call.say("   " + requestsHint(cause.scope));
        }
    }
    if (const std::string rest = unexplainedSentence(explanation); !rest.empty()) {
        call.say(rest);
    }
    call.writeAsItIs("\n" + table.text());
    for (const std::string& caveat : explanationCaveats(explanation)) {
        call.say(caveat);
    }
}

void runExplain(Invocation& call, const Arguments& arguments) {
    const QDate today = call.zone().dateOf(call.now());
    Filter filter = filterOf(arguments, today);
    filter.to = filter.to.value_or(today);
    if (!filter.from || filter.from > filter.to) {
        throw WrongCall("give --from, up to --to or today: the period is compared with the one before it.");
    }
    call.catchUp();
    const Snapshot snapshot(call.book());
    const Explanation explanation = explain(call.book(), filter, call.zone(), call.now());
    const std::vector<Runaway> runaways = findRunaways(call.book(), filter, call.zone());
    if (call.wantsJson()) {
        QJsonObject json = withRange(toJson(explanation), filter, call.zone());
        json["runaways"] = toJson(runaways);
        call.write(json);
        return;
    }
    printExplanation(call, explanation);
    for (const Runaway& runaway : titled(call.ownBook(), runaways)) {
        if (!isToldBy(explanation.causes, runaway)) {
            call.say("Runaway: " + runawayTime(runaway) + ", " + runawayText(runaway) + ".");
        }
    }
    call.say("`meterbook savings` says what would cost less.");
}

} // namespace

Command explainCommand() {
    Command command = reportCommand({.name = "explain",
                                     .example = "meterbook explain --from 2026-03-09 --to 2026-03-15",
                                     .help = "Say why spend differs from the period before",
                                     .parameters = {basisParameter()},
                                     .run = runExplain});
    std::erase_if(command.parameters, [](const Parameter& each) { return each.name == "--all"; });
    return command;
}

} // namespace meterbook::cli
