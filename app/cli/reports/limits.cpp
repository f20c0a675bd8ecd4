#include "app/cli/invocation.h"
#include "app/cli/table.h"
#include "core/insights/limits/limit_wording.h"
#include "core/reports/session_names.h"
#include "core/reports/wording.h"

namespace meterbook::cli {
namespace {

void printQuotaSessions(Invocation& call, const QuotaUse& use) {
    constexpr std::size_t mostListed = 10;
    const std::vector<std::string> parts = partTexts(use);
    const SessionTitles titles = sessionTitles(call.book(), use.sessionIds());
    Table table({"Session", "Project", "Requests", "At API prices", "Of the limit"}, 2);
    for (std::size_t i = 0; i < std::min(mostListed, use.sessions.size()); ++i) {
        const SessionQuota& each = use.sessions[i];
        table.addRow({labelText(Label::Session, sessionName(each.session, titles)),
                      labelText(Label::Project, each.project), grouped(each.totals.requests),
                      costText(each.totals), parts[i]});
    }
    if (use.unexplained > 0) {
        table.addRow({unexplainedTitle(), "", "", "", parts.back()});
    }
    call.writeAsItIs("\n" + table.text() + "\n");
    if (use.sessions.size() > mostListed) {
        call.say("--json lists all " + counted(std::ssize(use.sessions), "session") + ".");
    }
}

void runLimits(Invocation& call, const Arguments& /*arguments*/) {
    if (call.isForTeam()) {
        throw WrongCall("readings of limits stay in their owner's book, so a team has none. Leave out --team "
                        "to see your own.");
    }
    const Instant at = call.timeOption("--at").value_or(call.now());
    call.catchUp();
    const LimitsReport report = limitsReport(call.book(), at);
    if (call.wantsJson()) {
        call.write(limitsJson(report, at));
        return;
    }
    if (report.latest.empty()) {
        call.say("There is no reading of a plan's limit. Codex logs its own. For Claude Code's, run "
                 "`meterbook statusline --install`.");
    }
    for (const QuotaUse& use : report.latest) {
        call.say(limitSentence(use.window, call.zone(), at));
    }
    for (const QuotaUse& use : report.latest) {
        call.say("");
        call.say(limitTitle(use.window) + ", from " + momentText(use.window.start, call.zone(), at));
        if (!use.sessions.empty()) {
            printQuotaSessions(call, use);
        }
        call.say(partsNote(use));
        for (const std::string& sentence : worthSentences(use, report, call.zone())) {
            call.say(sentence);
        }
    }
}

} // namespace

Command limitsCommand() {
    return {.name = "limits",
            .example = "meterbook limits",
            .help = "Show how much of a plan's limits is used, and by which sessions",
            .parameters = {{"--at", "TIME", "As they stood then, by the readings up to that time"},
                           {"--team", "", "Refused: readings stay in their owner's book"}},
            .run = runLimits};
}

} // namespace meterbook::cli
