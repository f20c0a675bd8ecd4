#include "core/team/push/team_sessions.h"

#include "core/team/push/shared_session.h"

#include <ranges>

namespace meterbook {
namespace {

constexpr std::size_t sessionsInBatch = 200;

/// The ids of the server's notes, by session.
using DueSessions = std::map<std::string, std::vector<std::string>>;
/// By member and book.
using RestChanges = std::map<std::pair<std::string, std::string>, std::map<Key, SharedKey>>;

std::map<std::string, SharedSession> readSessions(TeamServer& server, TeamSources& origins,
                                                  const DueSessions& due) {
    std::vector<std::string> names;
    std::ranges::transform(due, std::back_inserter(names), &DueSessions::value_type::first);
    const Parameters list{arrayParameter(names)};
    std::map<std::string, SharedSession> sessions;
    std::map<Key, std::vector<Sighting>> byKey; // Stand-ins for keys would all hash alike.
    TeamServer::Transaction snapshot(server, "BEGIN ISOLATION LEVEL REPEATABLE READ");
    server.forEachRow("SELECT " + serverSightingColumns() +
                          " FROM session_sightings($1) ORDER BY member, book, source, key",
                      list, [&](ServerRow& row) {
                          Sighting each = readSightingRow(row, origins);
                          SharedSession& session = sessions[each.record.labels[Label::Session]];
                          if (each.isRest() || each.record.sumsSession()) {
                              (each.isRest() ? session.rests : session.totals).push_back(each);
                          }
                          byKey[each.record.key].push_back(std::move(each));
                      });
    server.forEachRow("SELECT " + serverRequestColumns() + " FROM session_requests($1) ORDER BY key, ordinal",
                      list, [&](ServerRow& row) {
                          StoredRequest request = readRequestRow(row, origins).request;
                          SharedSession& session = sessions[request.sighting.record.labels[Label::Session]];
                          const std::vector<Sighting>& sightings = byKey[request.sighting.record.key];
                          if (request.sighting.isRest() && request.accountId != 0) {
                              session.payerId = request.accountId;
                          }
                          if (!request.sighting.isRest()) {
                              session.calls.push_back({std::move(request), sightings});
                          } else if (sightings.empty()) {
                              session.rests.push_back(std::move(request.sighting));
                          }
                      });
    snapshot.commit();
    return sessions;
}

/// Each book's keys whose rests are not the wanted ones.
RestChanges changesOfRests(std::span<const Sighting> held, std::span<const Sighting> wanted,
                           const TeamSources& origins) {
    const auto byBook = [&](std::span<const Sighting> rests) {
        RestChanges sorted;
        for (const Sighting& rest : rests) {
            const TeamSource& origin = origins.at(rest.sourceId);
            sorted[{origin.member, origin.book}][rest.record.key].sightings.push_back(rest);
        }
        return sorted;
    };
    RestChanges changes = byBook(wanted);
    for (const auto& [book, keys] : byBook(held)) {
        for (const auto& [key, before] : keys) {
            if (linesOf(before.sightings, origins) == linesOf(changes[book][key].sightings, origins)) {
                changes[book].erase(key);
            }
        }
    }
    std::erase_if(changes, [](const auto& each) { return each.second.empty(); });
    return changes;
}

class SessionDeriver {
public:
    SessionDeriver(TeamServer& server, PushPricing& pricing, std::string member)
        : m_server(&server), m_pricing(&pricing), m_member(std::move(member)), m_rests(pricing),
          m_isFinance(server.value("SELECT is_finance()") == "t") {}

    PushCounts derive(const DueSessions& due) {
        std::map<std::string, SharedSession> sessions = readSessions(*m_server, m_pricing->origins(), due);
        std::vector<std::string> derived;
        std::vector<std::string> forFinance;
        for (const auto& [name, ids] : due) {
            std::ranges::copy(ids, std::back_inserter(add(name, sessions[name]) ? derived : forFinance));
        }
        PushCounts counts;
        for (auto& [book, keys] : std::exchange(m_changes, {})) {
            std::vector<SharedKey> shared;
            std::ranges::move(keys | std::views::values, std::back_inserter(shared));
            counts += settleKeys(*m_server, *m_pricing, {.member = book.first, .book = book.second}, shared);
        }
        m_server->run("SELECT close_sessions($1, $2)", {arrayParameter(derived), arrayParameter(forFinance)});
        counts.duplicates = 0;
        return counts;
    }

private:
    /// Says whether all of its changes are this member's to make.
    bool add(const std::string& name, const SharedSession& session) {
        RestChanges changes = changesOfRests(session.rests, m_rests.of(session), m_pricing->origins());
        const bool isWhole = m_isFinance || std::erase_if(changes, [this](const auto& each) {
                                                return each.first.first != m_member;
                                            }) == 0;
        // Half of a change would count less than the total. What is left of a withdrawn one goes at once.
        if (!isWhole && !session.totals.empty()) {
            return false;
        }
        for (auto& [book, keys] : changes) {
            for (auto& [key, change] : keys) {
                SharedKey& shared = m_changes[book][key];
                shared.key = key;
                shared.recount = Recount::Accepted;
                shared.restsOf.insert(name);
                std::ranges::move(change.sightings, std::back_inserter(shared.sightings));
            }
        }
        return isWhole;
    }

    TeamServer* m_server;
    PushPricing* m_pricing;
    std::string m_member;
    TeamRests m_rests;
    bool m_isFinance;
    RestChanges m_changes;
};

} // namespace

PushCounts deriveSessions(TeamServer& server, PushPricing& pricing, const std::string& member) {
    const TeamServer::Visit connected(server);
    PushCounts counts;
    // A change notes its session again, and the second round finds that it stands.
    for (int round = 0; round < 2; ++round) {
        DueSessions due;
        server.forEachRow("SELECT session, id FROM due_sessions", {}, [&](ServerRow& row) {
            std::vector<std::string>& ids = due[row.text()];
            ids.push_back(std::to_string(row.integer()));
        });
        if (due.empty()) {
            break;
        }
        server.run("SELECT await_pushes()");
        for (SessionDeriver deriver(server, pricing, member); !due.empty();) {
            DueSessions batch;
            while (!due.empty() && batch.size() < sessionsInBatch) {
                batch.insert(due.extract(due.begin()));
            }
            counts += deriver.derive(batch);
        }
    }
    return counts;
}

} // namespace meterbook
