#include "core/sessions/session_export.h"

#include "core/insights/insight_json.h"
#include "core/reports/report_export.h"
#include "core/sessions/session_wording.h"
#include "core/text/json_values.h"

namespace meterbook {
namespace {

std::string leadingValue(std::span<const std::string> values) {
    return values.empty() ? "" : values.front();
}

QJsonObject summaryJson(const SessionSummary& session) {
    const std::optional<std::chrono::seconds> duration = session.duration();
    QJsonObject json = totalsToJson(session.totals);
    json["session"] = toQString(session.id);
    json["title"] = textJson(session.title);
    json["project"] = textJson(leadingValue(session.projects));
    json["branch"] = textJson(leadingValue(session.branches));
    json["branches"] = textsJson(session.branches);
    json["pull_request"] = textJson(session.pullRequest);
    json["models"] = textsJson(session.models);
    json["started_at"] = timeJson(session.firstRequest);
    json["ended_at"] = timeJson(session.lastRequest);
    json["duration_seconds"] = duration ? countJson(duration->count()) : QJsonValue();
    json["whole_requests"] = countJson(session.whole.requests);
    json["whole_cost_usd"] = amountJson(session.whole.cost);
    if (!session.members.empty()) {
        json["member"] = toQString(session.members.front());
    }
    return json;
}

QJsonObject eventJson(const SessionEvent& event) {
    const auto ifAny = [](std::int64_t count) { return count > 0 ? countJson(count) : QJsonValue(); };
    return {{"kind", toQString(eventKindNames.at(static_cast<std::size_t>(event.kind)))},
            {"turn", countJson(static_cast<std::int64_t>(event.turn) + 1)},
            {"at", timeJson(event.time)},
            {"detail", textJson(event.detail)},
            {"cost_usd", amountJson(event.cost)},
            {"rewritten_tokens", ifAny(event.tokens)},
            {"pause_seconds", ifAny(event.pause.count())},
            {"summary", toQString(eventSentence(event))}};
}

} // namespace

QJsonObject sessionsToJson(const SessionList& list) {
    QJsonArray sessions;
    std::ranges::transform(list.sessions, std::back_inserter(sessions), summaryJson);
    return {{"sessions", sessions}, {"count", countJson(list.count)}, {"totals", totalsToJson(list.totals)}};
}

QJsonObject sessionToJson(const SessionDetail& detail) {
    QJsonArray turns;
    for (const ListedRequest& turn : detail.timeline.turns) {
        QJsonObject json = toJson(turn);
        json["turn"] = turns.size() + 1;
        json["context_tokens"] = countJson(turn.totals.promptTokens());
        turns << json;
    }
    QJsonArray events;
    std::ranges::transform(detail.timeline.events, std::back_inserter(events), eventJson);
    QJsonObject shares;
    for (const UsageReport& share : detail.shares) {
        shares[toQString(nameOf(share.by.front()))] = reportToJson(share)["rows"];
    }
    return {{"sessions", QJsonArray{summaryJson(detail.summary)}},
            {"turns", turns},
            {"events", events},
            {"by", shares}};
}

std::string sessionsToCsv(const SessionList& list) {
    CsvWriter csv;
    for (const char* const name :
         {"session", "title", "project", "branch", "pull_request", "models", "member", "started_at",
          "ended_at", "duration_seconds", "whole_cost_usd"}) {
        csv.addText(name);
    }
    addTotalsHeadings(csv);
    csv.endRow();
    for (const SessionSummary& each : list.sessions) {
        for (const std::string& text :
             {each.id, each.title, leadingValue(each.projects), leadingValue(each.branches), each.pullRequest,
              joined(each.models, " + "), leadingValue(each.members), formatInstant(each.firstRequest),
              formatInstant(each.lastRequest)}) {
            csv.addText(text);
        }
        csv.addNumber(each.duration() ? std::to_string(each.duration()->count()) : "");
        csv.addNumber(each.whole.cost.toString());
        addTotals(csv, each.totals);
        csv.endRow();
    }
    return csv.take();
}

std::string turnsToCsv(const Timeline& timeline) {
    CsvWriter csv;
    for (const char* const name :
         {"turn", "context_tokens", "event_id", "occurred_at", "model", "agent", "tool"}) {
        csv.addText(name);
    }
    addTotalsHeadings(csv);
    csv.endRow();
    for (int number = 0; const auto& [stored, labels, totals] : timeline.turns) {
        const UsageRecord& record = stored.sighting.record;
        csv.addNumber(std::to_string(++number));
        csv.addNumber(std::to_string(totals.promptTokens()));
        for (const std::string& text :
             {eventIdOf(record.key, stored.ordinal), formatInstant(record.time), labels[Label::Model],
              labels.tags()[agentTag], labels.tags()[toolTag]}) {
            csv.addText(text);
        }
        addTotals(csv, totals);
        csv.endRow();
    }
    return csv.take();
}

} // namespace meterbook
