#include "core/sessions/session_detail.h"

#include "core/book/agent_notes.h"
#include "core/book/transaction.h"
#include "core/insights/request_detail.h"

namespace meterbook {

std::optional<SessionDetail> openSession(Book& book, Book& ownBook, const std::string& id, const Zone& zone) {
    const Snapshot snapshot(book);
    Filter scope{.labels = {{Label::Session, {id}}}, .basis = Basis::Requests};
    SessionList list = listSessions(book, ownBook, scope, {}, zone);
    if (list.sessions.empty()) {
        return std::nullopt;
    }
    SessionDetail detail{.summary = std::move(list.sessions.front())};
    scope.from = zone.dateOf(detail.summary.firstRequest);
    scope.to = zone.dateOf(detail.summary.lastRequest);
    detail.scope = scope;
    for (const Label label : {tagLabel(toolTag), tagLabel(agentTag), tagLabel(skillTag),
                              tagLabel(mcpServerTag), tagLabel("branch"), Label::Model}) {
        detail.shares.push_back(usageSums(book, scope, {label}, zone));
    }
    if (detail.summary.whole.hasUnpriced()) {
        detail.unpriced = unpricedModels(book, scope, zone);
    }
    std::vector<ListedRequest> requests =
        requestsIn(book, scope, {.isAscending = true, .limit = mostTurns}, zone);
    std::vector<SessionNote> notes = loadSessionNotes(ownBook, {&id, 1});
    if (std::ssize(requests) == mostTurns) {
        std::erase_if(notes, [&](const SessionNote& note) {
            return note.time > requests.back().stored.sighting.record.time;
        });
    }
    LabelFilter names({}, book);
    for (ListedRequest& each : requests) {
        each.labels[Label::Model] = names.shownValue(each.labels, Label::Model);
    }
    detail.timeline = timelineOf(book, std::move(requests), notes);
    return detail;
}

Totals missesOf(const SessionDetail& detail) {
    Totals sum;
    for (const SessionEvent& event : detail.timeline.events | std::views::filter(&SessionEvent::isMiss)) {
        ++sum.requests;
        sum.unpricedRequests += event.cost ? 0 : 1;
        sum.doubtfulRequests += event.totals.doubtfulRequests;
        sum.cost += event.cost.value_or(Money());
    }
    sum.incompleteRequests = detail.summary.whole.requests - std::ssize(detail.timeline.turns);
    return sum;
}

} // namespace meterbook
