#include "core/sessions/session_list.h"

#include "core/book/agent_notes.h"
#include "core/book/requests.h"
#include "core/book/transaction.h"
#include "core/sessions/timeline.h"

namespace meterbook {
namespace {

/// The values of one label that a session has.
class ValueTally {
public:
    void add(const std::string& value, const Totals& totals) {
        if (!value.empty()) {
            Weight& weight = m_weights[value];
            weight = {weight.first + totals.cost, weight.second + totals.allTokens()};
        }
    }

    [[nodiscard]] std::vector<std::string> dearestFirst() const {
        std::vector<std::string> values;
        std::ranges::copy(std::views::keys(m_weights), std::back_inserter(values));
        std::ranges::stable_sort(values, std::greater(),
                                 [&](const std::string& value) { return m_weights.at(value); });
        return values;
    }

private:
    using Weight = std::pair<Money, std::int64_t>;
    std::map<std::string, Weight> m_weights;
};

/// What the sums tell of a session.
struct SessionSums {
    std::string id;
    Totals totals;
    bool isFound = false;
    QDate firstDay; ///< These two are UTC's, and of the whole session.
    QDate lastDay;
    std::string name; ///< Its title or its project, where the list goes by that.
};

std::vector<std::string> idsOfSessions(std::span<const SessionSums> sessions) {
    std::vector<std::string> ids;
    std::ranges::transform(sessions, std::back_inserter(ids), &SessionSums::id);
    return ids;
}

/// By their ids.
std::vector<SessionSums> matchingSessions(Book& book, Book& ownBook, Filter filter, const std::string& search,
                                          const Zone& zone) {
    filter.basis = Basis::Requests;
    LabelFilter labelFilter(filter, book);
    Scan scan = scanFor(filter, zone);
    scan.labels.insert(Label::Session);
    if (!search.empty()) {
        scan.labels.insert(allLabels.begin(), allLabels.end());
        scan.labels.insert(tagLabel("branch"));
    }
    std::map<std::string, SessionSums> byId;
    std::unordered_map<const Labels*, SessionSums*> places; // Null for labels that are left out.
    scanUsage(book, scan, [&](const Slice& slice) {
        const auto [place, isNew] = places.try_emplace(slice.labels);
        if (const Labels& labels = *slice.labels;
            isNew && !labels[Label::Session].empty() && labelFilter.accepts(labels)) {
            place->second = &byId[labels[Label::Session]];
            place->second->isFound =
                place->second->isFound || search.empty() || anyLabelHolds(labels, search);
        }
        if (place->second != nullptr) {
            place->second->totals += slice.totals;
        }
    });
    const auto isNamed = [&](const SessionNote& note) {
        return note.kind == NoteKind::PullRequest && holdsInAnyCase(note.text, search);
    };
    std::vector<SessionSums> sessions;
    for (auto& [id, sums] : byId) {
        if (sums.isFound || holdsInAnyCase(sessionTitles(ownBook, {&id, 1})[id], search) ||
            std::ranges::any_of(loadSessionNotes(ownBook, {&id, 1}), isNamed)) {
            sums.id = id;
            sessions.push_back(std::move(sums));
        }
    }
    return sessions;
}

/// Sets their days, and names them after their projects. They are in order of their ids.
void placeSessions(Book& book, std::span<SessionSums> sessions) {
    std::vector<ValueTally> projects(sessions.size());
    scanUsage(book,
              {.timeDetail = TimeDetail::Day,
               .labels = {Label::Session, Label::Project},
               .basis = Basis::Requests,
               .wanted = {{Label::Session, idsOfSessions(sessions)}},
               .isForReport = true},
              [&](const Slice& slice) {
                  const std::string& id = (*slice.labels)[Label::Session];
                  const auto found = std::ranges::lower_bound(sessions, id, {}, &SessionSums::id);
                  if (found != sessions.end() && found->id == id) {
                      found->firstDay =
                          found->firstDay.isValid() ? std::min(found->firstDay, slice.day) : slice.day;
                      found->lastDay = std::max(found->lastDay, slice.day);
                      projects.at(static_cast<std::size_t>(found - sessions.begin()))
                          .add((*slice.labels)[Label::Project], slice.totals);
                  }
              });
    for (std::size_t i = 0; i < sessions.size(); ++i) {
        sessions[i].name = joined(projects[i].dearestFirst());
    }
}

template <typename Item, typename Rank>
void sortSessionsBy(std::vector<Item>& items, const SessionChoice& choice, const Rank& rankOf) {
    std::ranges::stable_sort(items, [&](const Item& one, const Item& other) {
        return choice.isAscending ? rankOf(one) < rankOf(other) : rankOf(other) < rankOf(one);
    });
}

/// Sorts them as far as the sums can, and keeps those that may be within the limit.
void keepLikelySessions(std::vector<SessionSums>& sessions, Book& ownBook, const SessionChoice& choice) {
    auto kept = std::min<std::size_t>(sessions.size(), static_cast<std::size_t>(choice.limit));
    if (const Figure* figure = std::get_if<Figure>(&choice.order)) {
        sortSessionsBy(sessions, choice,
                       [&](const SessionSums& each) { return figureOf(each.totals, *figure); });
    } else if (const SessionOrder order = std::get<SessionOrder>(choice.order);
               order == SessionOrder::Start) {
        sortSessionsBy(sessions, choice, [](const SessionSums& each) { return each.firstDay; });
        while (kept > 0 && kept < sessions.size() && sessions[kept].firstDay == sessions[kept - 1].firstDay) {
            ++kept;
        }
    } else if (order == SessionOrder::Duration) {
        kept = sessions.size();
    } else if (order == SessionOrder::Spend) {
        sortSessionsBy(sessions, choice, [](const SessionSums& each) { return each.totals.spend(); });
    } else if (order == SessionOrder::OnPlans) {
        sortSessionsBy(sessions, choice,
                       [](const SessionSums& each) { return each.totals.subscriptionCost; });
    } else {
        SessionTitles titles =
            order == SessionOrder::Title ? sessionTitles(ownBook, idsOfSessions(sessions)) : SessionTitles();
        for (SessionSums& each : sessions) {
            const std::string& title = titles.try_emplace(each.id, each.id).first->second;
            each.name =
                toQString(order == SessionOrder::Title ? title : each.name).toCaseFolded().toStdString();
        }
        sortSessionsBy(sessions, choice, [](const SessionSums& each) { return std::string_view(each.name); });
    }
    sessions.resize(kept);
}

/// Reads their requests.
std::vector<SessionSummary> summariesOf(Book& book, std::span<const SessionSums> sessions) {
    using Values = std::vector<std::string> SessionSummary::*;
    const std::array<std::pair<Label, Values>, 4> lists = {{{Label::Project, &SessionSummary::projects},
                                                            {tagLabel("branch"), &SessionSummary::branches},
                                                            {Label::Model, &SessionSummary::models},
                                                            {Label::Member, &SessionSummary::members}}};
    Scan scan{.from = std::ranges::min(sessions | std::views::transform(&SessionSums::firstDay)),
              .to = std::ranges::max(sessions | std::views::transform(&SessionSums::lastDay)),
              .labels = {Label::Session},
              .isByRequest = true,
              .wanted = {{Label::Session, idsOfSessions(sessions)}},
              .isForReport = true};
    std::ranges::copy(std::views::keys(lists), std::inserter(scan.labels, scan.labels.end()));
    std::vector<SessionSummary> summaries;
    std::unordered_map<std::string, std::size_t> places;
    for (const SessionSums& each : sessions) {
        places[each.id] = summaries.size();
        summaries.push_back({.id = each.id, .firstRequest = Instant::max(), .totals = each.totals});
    }
    std::unordered_map<const Labels*, std::pair<Labels, Totals>> parts;
    scanUsage(book, scan, [&](const Slice& slice) {
        if (const auto place = places.find((*slice.labels)[Label::Session]); place != places.end()) {
            SessionSummary& summary = summaries[place->second];
            const UsageRecord& record = slice.request->sighting.record;
            summary.firstRequest = std::min(summary.firstRequest, record.time);
            summary.lastRequest = std::max(summary.lastRequest, record.time);
            summary.isTimed = summary.isTimed || hasOwnTime(record);
            summary.whole += slice.totals;
            const auto [part, isNew] = parts.try_emplace(slice.labels);
            if (isNew) {
                part->second.first = *slice.labels;
            }
            part->second.second += slice.totals;
        }
    });
    LabelFilter names({}, book);
    for (const auto& [label, values] : lists) {
        std::vector<ValueTally> tallies(summaries.size());
        for (const auto& [labels, totals] : std::views::values(parts)) {
            tallies[places.at(labels[Label::Session])].add(names.shownValue(labels, label), totals);
        }
        for (std::size_t i = 0; i < summaries.size(); ++i) {
            summaries[i].*values = tallies[i].dearestFirst();
        }
    }
    // A push may have taken one back from a team's server meanwhile.
    std::erase_if(summaries, [](const SessionSummary& each) { return each.firstRequest == Instant::max(); });
    return summaries;
}

void addOwnersNotes(Book& ownBook, SessionSummary& session) {
    session.title = sessionTitles(ownBook, {&session.id, 1})[session.id];
    for (const SessionNote& note : loadSessionNotes(ownBook, {&session.id, 1})) {
        if (note.kind == NoteKind::PullRequest) {
            session.pullRequest = note.text;
        }
    }
}

} // namespace

SessionList listSessions(Book& book, Book& ownBook, const Filter& filter, const SessionChoice& choice,
                         const Zone& zone) {
    const Snapshot snapshot(book);
    std::vector<SessionSums> sessions = matchingSessions(book, ownBook, filter, choice.search, zone);
    SessionList list{.count = std::ssize(sessions)};
    if (sessions.empty()) {
        return list;
    }
    for (const SessionSums& each : sessions) {
        list.totals += each.totals;
    }
    placeSessions(book, sessions);
    keepLikelySessions(sessions, ownBook, choice);
    list.sessions = summariesOf(book, sessions);
    if (choice.order == SessionChoice::Order(SessionOrder::Start)) {
        sortSessionsBy(list.sessions, choice, [](const SessionSummary& each) { return each.firstRequest; });
    } else if (choice.order == SessionChoice::Order(SessionOrder::Duration)) {
        sortSessionsBy(list.sessions, choice, [](const SessionSummary& each) { return each.duration(); });
    }
    list.sessions.resize(std::min(list.sessions.size(), static_cast<std::size_t>(choice.limit)));
    for (SessionSummary& each : list.sessions) {
        addOwnersNotes(ownBook, each);
    }
    return list;
}

} // namespace meterbook
