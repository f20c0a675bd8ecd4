#include "app/cli/reports/report_options.h"
#include "app/cli/table.h"
#include "core/book/agent_notes.h"
#include "core/insights/insight_wording.h"
#include "core/reports/label_values.h"
#include "core/reports/session_names.h"
#include "core/reports/spend_line.h"
#include "core/reports/wording.h"
#include "core/sessions/session_export.h"
#include "core/sessions/session_wording.h"

namespace meterbook::cli {
namespace {

std::string minuteText(Instant time, const Zone& zone) {
    const std::string text = localTimeText(time, zone);
    return text.substr(0, text.rfind(':'));
}

/// The spend, and beside it what plans cover, each where any session has some.
std::vector<std::string> withPayments(std::vector<std::string> cells, Totals totals, const Totals& all) {
    const Money onPlans = totals.subscriptionCost;
    const bool isSplit = !all.subscriptionCost.isZero() && !all.spend().isZero();
    totals.cost -= isSplit ? onPlans : Money();
    cells.insert(cells.end(),
                 {requestsText(totals), costText(totals) + (totals.costMark().empty() ? " " : "")});
    if (isSplit) {
        cells.push_back(spendText(onPlans));
    }
    return cells;
}

std::string sessionsTable(const SessionList& list, const Zone& zone, bool hasMembers) {
    std::vector<std::string> headings{"Started", "Session", "Title",    hasMembers ? "Member" : "Branch",
                                      "Project", "Model",   "Duration", "Requests"};
    if (list.totals.subscriptionCost.isZero()) {
        headings.emplace_back("Cost ");
    } else if (list.totals.spend().isZero()) {
        headings.emplace_back("On plans ");
    } else {
        headings.insert(headings.end(), {"Spend ", "On plans"});
    }
    constexpr std::size_t textColumns = 6;
    Table table(headings, textColumns);
    for (const SessionSummary& each : list.sessions) {
        table.addRow(withPayments(
            {minuteText(each.firstRequest, zone), shortSessionId(each.id) + (each.isPart() ? " *" : ""),
             shortTitle(each.title),
             hasMembers ? firstOfSeveral(each.members)
                        : std::string(trimmed(firstOfSeveral(each.branches) + " " +
                                              pullRequestName(each.pullRequest))),
             firstOfSeveral(each.projects), firstOfSeveral(each.models), durationText(each.duration())},
            each.totals, list.totals));
    }
    std::vector<std::string> total{"Total of " + grouped(list.count)};
    total.resize(textColumns + 1);
    table.addRule();
    table.addRow(withPayments(std::move(total), list.totals, list.totals));
    return table.text();
}

SessionChoice sessionChoiceOf(const Arguments& arguments, bool isForPeople) {
    SessionChoice choice{.limit = isForPeople ? 20 : INT64_MAX, .search = textOption(arguments, "--search")};
    std::vector<std::string_view> keys(sessionOrderNames.begin(), sessionOrderNames.end());
    keys.insert(keys.end(), figureNames.begin(), figureNames.end());
    if (const auto key = choiceOption<std::size_t>(arguments, "--sort", keys, 0);
        key < sessionOrderNames.size()) {
        const auto order = static_cast<SessionOrder>(key);
        choice.order = order;
        choice.isAscending = order == SessionOrder::Title || order == SessionOrder::Project;
    } else {
        choice.order = static_cast<Figure>(key - sessionOrderNames.size());
    }
    choice.isAscending = choice.isAscending != arguments.has("--reverse");
    if (arguments.has("--limit")) {
        choice.limit = orWrongCall("--limit", parseCount(arguments.value("--limit")));
    }
    if (choice.limit < 1) {
        throw WrongCall("--limit is at least 1.");
    }
    return choice;
}

void printSessions(Invocation& call, const Arguments& arguments) {
    const Filter filter = filterOf(arguments, call.today());
    const SessionChoice choice = sessionChoiceOf(arguments, !call.wantsJson() && !arguments.has("--csv"));
    call.catchUp();
    const SessionList list = listSessions(call.book(), call.ownBook(), filter, choice, call.zone());
    if (call.wantsJson()) {
        call.write(withRange(sessionsToJson(list), filter, call.zone()));
        return;
    }
    if (arguments.has("--csv")) {
        call.writeAsItIs(call.safeRows(sessionsToCsv(list)));
        return;
    }
    if (list.sessions.empty()) {
        call.say("No sessions" + rangeText(filter, call.zone()) + ".");
        call.say(std::string(filter.from || filter.to ? "--all looks further back. " : "") +
                 "Sessions come from coding agents' logs, and from any log that names one.");
        return;
    }
    call.say("Sessions" + rangeText(filter, call.zone()));
    call.writeAsItIs("\n" + sessionsTable(list, call.zone(), call.isForTeam()));
    if (std::ranges::any_of(list.sessions, &SessionSummary::isPart)) {
        call.say("* It has more outside these days or filters. Its start and duration are of the whole.");
    }
    for (const std::string& caveat : caveats(list.totals, {})) {
        call.say(caveat);
    }
    call.say(std::string(std::ssize(list.sessions) < list.count ? "--limit lists more. " : "") +
             "`meterbook sessions ID" + (call.isForTeam() ? " --team" : "") + "` opens one.");
}

std::string sessionFactsTable(const SessionSummary& session, const Zone& zone) {
    Table table({}, 2);
    for (const auto& [heading, text] : std::initializer_list<std::pair<std::string, std::string>>{
             {"Session", session.id},
             {"Title", session.title},
             {"Member", joined(session.members)},
             {"Project", joined(session.projects)},
             {"Branch", joined(session.branches)},
             {"Pull request", session.pullRequest},
             {"Started", localTimeText(session.firstRequest, zone) + " (" + zone.name() + ")"},
             {"Duration", durationText(session.duration())},
             {"Cost",
              costWithPlanNote(session.whole) + " for " + counted(session.whole.requests, "request")}}) {
        if (!text.empty()) {
            table.addRow({heading, text});
        }
    }
    return table.text();
}

/// The last so many.
std::string turnsTable(const Timeline& timeline, const Zone& zone, std::int64_t limit) {
    Table table(
        {"Turn", "Time", "Request", "Model", "Subagent", "Tools", "Context", "Cache hits", "Output", "Cost"},
        6);
    for (std::int64_t number = 0; const auto& [stored, labels, totals] : timeline.turns) {
        if (++number > std::ssize(timeline.turns) - limit) {
            const UsageRecord& record = stored.sighting.record;
            table.addRow({grouped(number), localTimeText(record.time, zone),
                          record.requestId.empty() ? eventIdOf(record.key, stored.ordinal) : record.requestId,
                          labels[Label::Model], labels.tags()[agentTag], labels.tags()[toolTag],
                          grouped(totals.promptTokens()), percent(totals.cacheHitRate()),
                          grouped(totals.outputTokens), requestCostText(totals)});
        }
    }
    return table.text();
}

void printShares(const Invocation& call, const SessionDetail& detail) {
    for (const UsageReport& share : detail.shares | std::views::filter(hasValues)) {
        Table table({shareTitle(share), "Requests", "Cost"}, 1);
        for (const UsageRow& row : share.rows) {
            table.addRow({shareRowText(share, row), requestsText(row.totals), costText(row.totals)});
        }
        call.writeAsItIs("\n" + table.text());
        if (share.by.front() == Dimension(tagLabel(toolTag))) {
            call.say(sharingSentence());
        }
    }
}

void printTimeline(const Invocation& call, const Timeline& timeline, std::int64_t limit) {
    call.writeAsItIs("\n" + turnsTable(timeline, call.zone(), limit));
    call.say((std::ssize(timeline.turns) > limit ? "These are the last turns: --limit lists more. " : "") +
             std::string("`meterbook requests ID` shows how one was priced."));
    if (!timeline.events.empty()) {
        Table table({"Turn", "What happened"}, 2);
        for (const SessionEvent& event : timeline.events) {
            table.addRow({grouped(static_cast<std::int64_t>(event.turn) + 1), eventSentence(event)});
        }
        call.writeAsItIs("\n" + table.text());
    }
}

/// An opened session is whole, so an option that would narrow it must not seem to.
void refuseNarrowing(const Arguments& arguments, QDate today) {
    const std::optional<Filter> days = daysOption(arguments, today);
    if ((days && (days->from || days->to)) || !labelsOption(arguments).empty() || arguments.has("--search") ||
        arguments.has("--sort") || arguments.has("--reverse")) {
        throw WrongCall("a session opens whole, with no days, filters, search or sorting.");
    }
}

void printOneSession(Invocation& call, const Arguments& arguments) {
    refuseNarrowing(arguments, call.today());
    const std::int64_t limit = sessionChoiceOf(arguments, true).limit;
    call.catchUp();
    const std::string id = orWrongCall("ID", sessionNamed(call.book(), arguments.value("ID")));
    const std::optional<SessionDetail> detail = openSession(call.book(), call.ownBook(), id, call.zone());
    if (!detail) {
        throw Failure("there is no session " + quote(id) + ". `meterbook sessions --all` lists them.");
    }
    if (call.wantsJson()) {
        call.write(sessionToJson(*detail));
        return;
    }
    const std::string gap = timelineGap(*detail);
    if (arguments.has("--csv")) {
        call.writeAsItIs(call.safeRows(turnsToCsv(detail->timeline)));
        if (!gap.empty()) {
            call.warn(gap);
        }
        return;
    }
    call.writeAsItIs(sessionFactsTable(detail->summary, call.zone()));
    for (const std::string& caveat : sessionCaveats(detail->summary.whole, detail->unpriced)) {
        call.say(caveat);
    }
    if (!gap.empty()) {
        call.say(gap);
    }
    if (!detail->timeline.turns.empty()) {
        printTimeline(call, detail->timeline, limit);
    }
    printShares(call, *detail);
}

void runSessions(Invocation& call, const Arguments& arguments) {
    allowOneOf(arguments, {"--csv", "--json"});
    arguments.has("ID") ? printOneSession(call, arguments) : printSessions(call, arguments);
}

void runTitles(Invocation& call, const Arguments& arguments) {
    constexpr std::array<std::string_view, 2> choices = {"off", "on"};
    if (arguments.has("CHOICE")) {
        setKeepsTitles(call.ownBook(), choiceOption<int>(arguments, "CHOICE", choices, 0) == 1);
    }
    const bool isOn = keepsTitles(call.ownBook());
    if (call.wantsJson()) {
        call.write({{"titles", isOn}});
    } else {
        call.say(isOn ? "The book keeps the titles that your agents' logs give their sessions."
                      : "The book has no titles of sessions, and stores none.");
    }
}

} // namespace

Command sessionsCommand() {
    return reportCommand(
        {.name = "sessions",
         .example = "meterbook sessions --last 7d --sort cost_usd",
         .help = "List sessions, or open one to its timeline and what its cost was for",
         .parameters =
             {{"ID", "", "A session's id, or the start of that"},
              {"--sort", "KEY",
               "started_at (the default), duration_seconds, title, project, or a figure such as cost_usd"},
              {"--reverse", "", "Sort the other way"},
              {"--search", "TEXT", "Only those of which the title, a branch or a label holds this"},
              {"--limit", "N", "How many sessions or turns to list; in a table, by default 20"},
              {"--csv", "", "Write CSV"}},
         .run = runSessions,
         .subcommands = {{.name = "titles",
                          .example = "meterbook sessions titles off",
                          .help = "Choose whether the book keeps sessions' titles. Off erases them",
                          .parameters = {{"CHOICE", "", "on or off"}},
                          .run = runTitles}}});
}

} // namespace meterbook::cli
