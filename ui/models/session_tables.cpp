#include "ui/models/session_tables.h"

#include "core/insights/insight_wording.h"
#include "core/reports/session_names.h"
#include "core/reports/spend_line.h"
#include "core/reports/wording.h"
#include "core/sessions/session_wording.h"
#include "ui/models/cells.h"
#include "ui/models/shown.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {
namespace {

Cell severalCell(std::span<const std::string> values) {
    return {.text = shown(firstOfSeveral(values)), .tip = shown(joined(values)), .tone = CellTone::Quiet};
}

Cell sessionNameCell(const SessionSummary& session) {
    Cell name = textCell(session.title.empty() ? shortSessionId(session.id) : session.title);
    name.tip = (shown(session.title) + "\n" + shown(session.id)).trimmed();
    if (session.isPart()) {
        name.tag = qPhrase("Part");
        name.tagTone = CellTone::Quiet;
        name.tip +=
            "\n" + shown(phrase("The filter leaves some of it out. The whole is %1, for %2.",
                                costWithPlanNote(session.whole), counted(session.whole.requests, "request")));
    }
    return name;
}

Cell branchCell(const SessionSummary& session) {
    constexpr qsizetype longestBranch = 24;
    Cell branch = severalCell(session.branches);
    if (branch.text.size() > longestBranch) {
        branch.text = branch.text.first(longestBranch - 1) + "…";
    }
    if (const std::string name = pullRequestName(session.pullRequest); !name.empty()) {
        branch.tag = name == session.pullRequest ? qPhrase("Pull request") : shown(name);
        branch.tagTone = CellTone::Quiet;
        branch.tip = (branch.tip + "\n" + shown(session.pullRequest)).trimmed();
    }
    return branch;
}

/// The spend or what plans cover, with the marks of what is missing from either.
Cell paymentCell(Totals totals, bool isOnPlans) {
    const Money other = isOnPlans ? totals.spend() : totals.subscriptionCost;
    totals.cost = isOnPlans ? totals.subscriptionCost : totals.spend();
    totals.subscriptionCost = isOnPlans ? totals.cost : Money();
    return totals.cost.isZero() && (isOnPlans || !other.isZero()) ? shareCell({}) : costCell(totals);
}

CellTone toneOfEvent(const SessionEvent& event) {
    if (event.isMiss()) {
        return CellTone::Bad;
    }
    return event.kind == EventKind::Subagent ? CellTone::Good : CellTone::Quiet;
}

/// "09:30:15".
QString secondsClock(Instant time, const Zone& zone) {
    return toQString(localTimeText(time, zone)).section(' ', 1, 1).first(8);
}

/// As short as tells the timeline's turns apart.
QString turnTimeText(const Timeline& timeline, Instant time, const Zone& zone, QDate today) {
    const Instant first = timeline.turns.front().stored.sighting.record.time;
    const Instant last = timeline.turns.back().stored.sighting.record.time;
    if (last - first < std::chrono::minutes(20)) {
        return secondsClock(time, zone);
    }
    return zone.dateOf(first) == zone.dateOf(last) ? secondsClock(time, zone).chopped(3)
                                                   : dayAndClockText(time, zone, today);
}

ChartBar turnBar(const Timeline& timeline, std::size_t index, const Zone& zone, QDate today) {
    const auto& [stored, labels, totals] = timeline.turns[index];
    const std::string& agent = labels.tags()[agentTag];
    const std::string& tools = labels.tags()[toolTag];
    ChartBar bar{.axisLabel = turnTimeText(timeline, stored.sighting.record.time, zone, today),
                 .title = qPhrase("Turn %1", grouped(static_cast<std::int64_t>(index) + 1)),
                 .totalText = shown(requestCostText(totals))};
    bar.detail = bar.axisLabel + shown(" · " + labelText(Label::Model, labels[Label::Model]) +
                                       (tools.empty() ? "" : " · " + shortTitle(tools)));
    bar.segments.resize(static_cast<std::size_t>(TimelinePart::Miss) + 1);
    const auto segmentOf = [&](TimelinePart part) -> ChartSegment& {
        return bar.segments[static_cast<std::size_t>(part)];
    };
    if (timeline.isMain[index] || !agent.empty()) {
        segmentOf(agent.empty() ? TimelinePart::Context : TimelinePart::SubagentsContext) = {
            static_cast<double>(totals.promptTokens()), shown(grouped(totals.promptTokens()))};
    }
    segmentOf(agent.empty() ? TimelinePart::Cost : TimelinePart::SubagentsCost) = {plottedValue(totals.cost),
                                                                                   bar.totalText};
    return bar;
}

} // namespace

QString dayAndClockText(Instant time, const Zone& zone, QDate today) {
    return rangeText(zone.dateOf(time), zone.dateOf(time), today) + ", " +
           secondsClock(time, zone).chopped(3);
}

SessionTable sessionTable(const SessionList& list, const Zone& zone, QDate today) {
    SessionTable table;
    table.content.rows.resize(list.sessions.size());
    const auto addColumn = [&](Column column, std::optional<SessionChoice::Order> order,
                               const std::function<Cell(const SessionSummary&)>& cellOf) {
        table.content.columns.push_back(std::move(column));
        table.orders.push_back(order);
        for (std::size_t row = 0; row < list.sessions.size(); ++row) {
            table.content.rows[row].push_back(cellOf(list.sessions[row]));
        }
        return static_cast<int>(table.orders.size()) - 1;
    };
    const auto anyHas = [&](auto member) {
        return std::ranges::any_of(list.sessions,
                                   [&](const SessionSummary& each) { return !(each.*member).empty(); });
    };
    addColumn({qPhrase("Session")}, SessionOrder::Title, sessionNameCell);
    if (anyHas(&SessionSummary::members)) {
        addColumn({qPhrase("Member")}, {}, [](const auto& each) { return severalCell(each.members); });
    }
    addColumn({qPhrase("Project")}, SessionOrder::Project,
              [](const auto& each) { return severalCell(each.projects); });
    const bool hasBranches = anyHas(&SessionSummary::branches) || anyHas(&SessionSummary::pullRequest);
    const int branch = hasBranches ? addColumn({qPhrase("Branch")}, {}, branchCell) : -1;
    const int model =
        addColumn({qPhrase("Model")}, {}, [](const auto& each) { return severalCell(each.models); });
    addColumn({qPhrase("Started")}, SessionOrder::Start, [&](const auto& each) {
        return Cell{.text = dayAndClockText(each.firstRequest, zone, today), .tone = CellTone::Quiet};
    });
    const int duration = addColumn({qPhrase("Duration"), true}, SessionOrder::Duration, [](const auto& each) {
        return textCell(durationText(each.duration()), CellTone::Quiet);
    });
    const int requests = addColumn({qPhrase("Requests"), true}, Figure::Requests,
                                   [](const auto& each) { return requestsCell(each.totals); });
    if (const bool hasPlans = !list.totals.subscriptionCost.isZero();
        hasPlans && !list.totals.spend().isZero()) {
        addColumn({qPhrase("Spend"), true}, SessionOrder::Spend,
                  [](const auto& each) { return paymentCell(each.totals, false); });
        addColumn({qPhrase("On plans"), true}, SessionOrder::OnPlans,
                  [](const auto& each) { return paymentCell(each.totals, true); });
    } else {
        addColumn({hasPlans ? qPhrase("On plans") : qPhrase("Cost"), true}, Figure::Cost,
                  [](const auto& each) { return costCell(each.totals); });
    }
    table.expendableColumns = {model, requests, duration};
    if (hasBranches) {
        table.expendableColumns.push_back(branch);
    }
    return table;
}

TimelineData timelineData(const Timeline& timeline, const Zone& zone, QDate today) {
    const auto nameIf = [&](const QString& name, auto isOfIt) {
        return std::ranges::any_of(timeline.events, isOfIt) ? name : QString();
    };
    const auto isSubagent = [](const SessionEvent& event) { return event.kind == EventKind::Subagent; };
    const auto isRewrite = [](const SessionEvent& event) { return event.tokens > 0; };
    TimelineData data{
        .turns = {.series = {{qPhrase("Context"), theme().parts[1]},
                             {nameIf(qPhrase("Subagent's context"), isSubagent), theme().good},
                             {qPhrase("Cost"), theme().parts[2]},
                             {nameIf(qPhrase("Subagent's cost"), isSubagent), QColor(0x16977F)},
                             {nameIf(qPhrase("Rewriting the cache"), isRewrite), theme().bad}}}};
    for (std::size_t turn = 0; turn < timeline.turns.size(); ++turn) {
        data.turns.bars.push_back(turnBar(timeline, turn, zone, today));
    }
    std::vector<SessionEvent> events = timeline.events;
    std::ranges::stable_sort(events, std::greater(), &SessionEvent::cost);
    for (const SessionEvent& event : events) {
        const std::string cost = event.cost ? " " + eventCostText(event) : "";
        data.marks.push_back(
            {static_cast<int>(event.turn), shown(eventTitle(event.kind) + cost), toneOfEvent(event)});
        if (event.tokens > 0) {
            data.turns.bars[event.turn].segments.back() = {plottedValue(event.cost.value_or(Money())),
                                                           shown(eventCostText(event))};
        }
    }
    return data;
}

TableContent turnTable(const Timeline& timeline, const Zone& zone) {
    TableContent table{.columns = {{qPhrase("Turn"), true},
                                   {qPhrase("Time")},
                                   {qPhrase("Model")},
                                   {qPhrase("Subagent")},
                                   {qPhrase("Tools")},
                                   {qPhrase("Context"), true},
                                   {qPhrase("Cache hit"), true},
                                   {qPhrase("Output"), true},
                                   {qPhrase("Cost"), true}}};
    constexpr std::size_t toolsColumn = 4;
    for (const auto& [stored, labels, totals] : timeline.turns) {
        Cell cost = costCell(totals);
        cost.text = shown(requestCostText(totals));
        table.rows.push_back({countCell(std::ssize(table.rows) + 1),
                              textCell(localTimeText(stored.sighting.record.time, zone), CellTone::Quiet),
                              textCell(labelText(Label::Model, labels[Label::Model]), CellTone::Quiet),
                              textCell(labels.tags()[agentTag], CellTone::Quiet),
                              textCell(labels.tags()[toolTag]), countCell(totals.promptTokens()),
                              shareCell(totals.cacheHitRate()), countCell(totals.outputTokens),
                              std::move(cost)});
    }
    for (const SessionEvent& event : timeline.events) {
        Cell& cell = table.rows[event.turn][toolsColumn];
        cell.tag = shown(eventTitle(event.kind));
        cell.tagTone = toneOfEvent(event);
        cell.tip = shown(eventSentence(event));
    }
    return table;
}

TableContent eventTable(const Timeline& timeline) {
    TableContent table{.columns = {{qPhrase("Turn"), true}, {qPhrase("Event")}}};
    for (const SessionEvent& event : timeline.events) {
        table.rows.push_back(
            {countCell(static_cast<std::int64_t>(event.turn) + 1), textCell(eventSentence(event))});
    }
    return table;
}

TableContent shareTable(const UsageReport& share) {
    TableContent table{.columns = {{shown(shareTitle(share))},
                                   {qPhrase("Requests"), true},
                                   {qPhrase("Cost"), true},
                                   {qPhrase("Share"), true}}};
    for (const UsageRow& row : share.rows) {
        const std::optional<double> part = shareOf(row.totals.cost, share.totals.cost);
        Cell bar = shareCell(part);
        bar.swatch = theme().parts[1];
        bar.bar = part.value_or(0);
        table.rows.push_back(
            {textCell(shareRowText(share, row), row.keys.front().empty() ? CellTone::Quiet : CellTone::Plain),
             requestsCell(row.totals), costCell(row.totals), std::move(bar)});
    }
    return table;
}

} // namespace meterbook::ui
