#include "core/sessions/session_wording.h"

#include "core/reports/wording.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

std::string paidForEvent(const SessionEvent& event) {
    if (!event.cost) {
        return phrase("an unknown amount");
    }
    return event.totals.subscriptionCost.isZero() ? eventCostText(event)
                                                  : phrase("%1 at API prices", eventCostText(event));
}

std::string compactionSentence(const SessionEvent& event) {
    if (event.contextAfter == 0) {
        return event.contextBefore == 0
                   ? phrase("The context was compacted.")
                   : phrase("The context of %1 tokens was compacted.", compact(event.contextBefore));
    }
    const std::string change = event.contextBefore == 0
                                   ? phrase("A compaction left %1 tokens", compact(event.contextAfter))
                                   : phrase("A compaction turned %1 tokens into %2",
                                            compact(event.contextBefore), compact(event.contextAfter));
    return event.tokens == 0 ? change + "."
                             : phrase("%1, which cost %2 to cache.", change, paidForEvent(event));
}

std::string causeOfMiss(const SessionEvent& event) {
    if (event.kind == EventKind::Pause) {
        return phrase("A pause of %1", durationText(event.pause));
    }
    if (event.kind == EventKind::ModelSwitch) {
        return phrase("Switching to %1", labelText(Label::Model, event.detail));
    }
    const std::map<std::string_view, const char*> stated = {
        {"system_changed", translatable("A change to the system prompt")},
        {"tools_changed", translatable("A change of tools")},
        {"messages_changed", translatable("A change to earlier messages")}};
    return stated.contains(event.detail) ? phrase(stated.at(event.detail)) : phrase("A cache miss");
}

} // namespace

std::string durationText(std::optional<std::chrono::seconds> duration) {
    if (!duration) {
        return std::string(noFigure);
    }
    if (*duration < std::chrono::minutes(1)) {
        return phrase("%1 s", grouped(duration->count()));
    }
    const std::int64_t minutes = std::chrono::round<std::chrono::minutes>(*duration).count();
    if (minutes < 60) {
        return phrase("%1 min", grouped(minutes));
    }
    if (const std::int64_t hours = minutes / 60; hours < 24) {
        return minutes % 60 == 0 ? phrase("%1 h", grouped(hours))
                                 : phrase("%1 h %2 min", grouped(hours), grouped(minutes % 60));
    }
    const std::int64_t hours = std::chrono::round<std::chrono::hours>(*duration).count();
    return hours % 24 == 0 ? phrase("%1 d", grouped(hours / 24))
                           : phrase("%1 d %2 h", grouped(hours / 24), grouped(hours % 24));
}

std::string firstOfSeveral(std::span<const std::string> values) {
    if (values.empty()) {
        return {};
    }
    return values.size() == 1 ? values.front() : values.front() + " +" + grouped(std::ssize(values) - 1);
}

std::string pullRequestName(const std::string& address) {
    static const QRegularExpression number(R"(/(\d{1,9})/?$)");
    const QRegularExpressionMatch match = number.match(toQString(address));
    return match.hasMatch() ? "#" + match.captured(1).toStdString() : address;
}

std::string eventTitle(EventKind kind) {
    constexpr std::array titles = {translatable("Compaction"), translatable("Subagent"),
                                   translatable("Pause"), translatable("Model switch"),
                                   translatable("Cache miss")};
    return phrase(titles.at(static_cast<std::size_t>(kind)));
}

std::string eventSentence(const SessionEvent& event) {
    if (event.kind == EventKind::Compaction) {
        return compactionSentence(event);
    }
    if (event.kind == EventKind::Subagent) {
        const std::string requests = counted(event.totals.requests, "request");
        return event.detail == "subagent"
                   ? phrase("A subagent made %1, for %2.", requests, paidForEvent(event))
                   : phrase("The subagent %1 made %2, for %3.", event.detail, requests, paidForEvent(event));
    }
    return phrase("%1 cost %2 to rewrite %3 tokens of the cache.", causeOfMiss(event), paidForEvent(event),
                  compact(event.tokens));
}

std::string eventCostText(const SessionEvent& event) {
    if (event.kind == EventKind::Subagent) {
        return costText(event.totals);
    }
    if (event.tokens == 0) {
        return std::string(noFigure);
    }
    return event.cost ? spendText(*event.cost) + (event.totals.doubtfulRequests > 0 ? "?" : "")
                      : phrase("unpriced");
}

std::string shareTitle(const UsageReport& share) {
    const std::map<std::string_view, const char*> titles = {
        {"model", translatable("Model")},     {"branch", translatable("Branch")},
        {agentTag, translatable("Subagent")}, {skillTag, translatable("Skill")},
        {toolTag, translatable("Tool")},      {mcpServerTag, translatable("MCP server")}};
    return phrase(titles.at(wordOf(std::get<Label>(share.by.front()))));
}

std::string shareRowText(const UsageReport& share, const UsageRow& row) {
    const std::map<std::string_view, const char*> absences = {
        {"model", translatable("(no model)")},
        {"branch", translatable("(no branch)")},
        {agentTag, translatable("(main conversation)")},
        {skillTag, translatable("(no skill)")},
        {toolTag, translatable("(no tool)")},
        {mcpServerTag, translatable("(no MCP server)")}};
    return row.keys.front().empty() ? phrase(absences.at(wordOf(std::get<Label>(share.by.front()))))
                                    : row.keys.front();
}

bool hasValues(const UsageReport& share) {
    return std::ranges::any_of(share.rows, [](const UsageRow& row) { return !row.keys.front().empty(); });
}

std::string sharingSentence() {
    return phrase("A request counts whole under its tools. Several share a row, as in Bash + Read.");
}

std::vector<std::string> sessionCaveats(Totals totals, std::span<const UnpricedModel> unpriced) {
    totals.subscriptionCost = totals.discount = totals.rebate = Money();
    return caveats(totals, unpriced);
}

std::string timelineGap(const SessionDetail& detail) {
    Totals rest = detail.summary.whole;
    for (const ListedRequest& turn : detail.timeline.turns) {
        rest -= turn.totals;
    }
    if (rest.requests == 0 && rest.cost.isZero()) {
        return {};
    }
    if (detail.timeline.turns.empty()) {
        return phrase("Its log has only sums, or no times, so it has no timeline.");
    }
    return phrase("The timeline leaves out %1: sums, requests with no time, and any after the first %2.",
                  costText(rest), grouped(mostTurns));
}

} // namespace meterbook
