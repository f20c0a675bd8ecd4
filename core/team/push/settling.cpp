#include "core/team/push/settling.h"

#include "core/pricing/card_writer.h"
#include "core/team/pull/shared_tables.h"
#include "core/team/push/derivation.h"
#include "core/team/push/held_recounts.h"

namespace meterbook {
namespace {

std::unordered_map<Key, KnownKey> claimKeys(TeamServer& server, PushPricing& pricing,
                                            std::span<const SharedKey> shared) {
    std::vector<Key> keys;
    std::vector<std::string> areSeen;
    for (const SharedKey& each : shared) {
        keys.push_back(each.key);
        areSeen.emplace_back(each.sightings.empty() ? "f" : "t");
    }
    const std::string list = keysParameter(keys);
    server.run("SELECT claim($1, $2, $3)", {pricing.stamp(), list, arrayParameter(areSeen)});

    std::unordered_map<Key, KnownKey> held;
    server.forEachRow("SELECT " + serverSightingColumns() + " FROM sightings_of($1)", {list},
                      [&](ServerRow& row) {
                          Sighting sighting = readSightingRow(row, pricing.origins());
                          const Key key = sighting.record.key;
                          held[key].sightings.push_back(std::move(sighting));
                      });
    server.forEachRow("SELECT " + serverRequestColumns() + " FROM requests_of($1) ORDER BY ordinal", {list},
                      [&](ServerRow& row) {
                          StoredRequest request = readRequestRow(row, pricing.origins()).request;
                          KnownKey& known = held[request.sighting.record.key];
                          if (known.sightings.empty()) {
                              known.sightings.push_back(request.sighting);
                          }
                          known.requests.push_back(std::move(request));
                      });
    return held;
}

/// Gathers what settle() takes.
class Settlement {
public:
    Settlement(PushPricing& pricing, const TeamSource& self, TeamStandings standings)
        : m_pricing(&pricing), m_self(&self), m_standings(std::move(standings)) {}

    void add(SharedKey& shared, const KnownKey& held) {
        const TeamSources& origins = m_pricing->origins();
        std::vector<Sighting> sightings;
        std::vector<Sighting> ownBefore;
        std::ranges::partition_copy(held.sightings, std::back_inserter(ownBefore),
                                    std::back_inserter(sightings), [&](const Sighting& each) {
                                        return origins.at(each.sourceId).book == m_self->book &&
                                               origins.at(each.sourceId).member == m_self->member;
                                    });
        if (!shared.restsOf.empty()) {
            std::ranges::copy_if(ownBefore, std::back_inserter(shared.sightings), [&](const Sighting& each) {
                return !each.isRest() || !shared.restsOf.contains(each.record.labels[Label::Session]);
            });
        }
        if (!m_self->book.empty() && linesOf(ownBefore, origins) == linesOf(shared.sightings, origins)) {
            return;
        }
        sightings.insert(sightings.end(), shared.sightings.begin(), shared.sightings.end());
        const std::vector<LabelledRequest> derived =
            deriveInTeam(std::move(sightings), held, m_standings, *m_pricing);
        shared.held = waitingOfRecount(shared, ownBefore, held.requests, derived);
        if (shared.isHeld()) {
            return;
        }
        m_keys.push_back(shared.key);
        for (const Sighting& sighting : shared.sightings) {
            addSightingLine(m_sightings, sighting, origins);
        }
        for (std::size_t i = 0; const auto& [request, labels] : derived) {
            addRequestLine(m_requests, request, labels, origins);
            ++countOf(i < held.requests.size() ? &held.requests[i] : nullptr, request, ownBefore.empty());
            ++i;
        }
        m_counts.withdrawn += std::max<std::int64_t>(0, std::ssize(held.requests) - std::ssize(derived));
    }

    PushCounts send(TeamServer& server) {
        if (!m_keys.empty()) {
            m_pricing->shareCards(server);
            server.stage("sightings", serverSightingColumns(), m_sightings);
            server.stage("requests", serverRequestColumns(), m_requests);
            server.run("SELECT settle($1, $2, $3, $4)",
                       {m_pricing->stamp(), m_self->book, keysParameter(m_keys), m_self->member});
        }
        return m_counts;
    }

private:
    std::int64_t& countOf(const StoredRequest* before, const StoredRequest& after, bool isNewToIt) {
        if (before == nullptr) {
            return m_counts.added;
        }
        const bool isAlike = before->totals() == after.totals() &&
                             before->sighting.record.time == after.sighting.record.time &&
                             before->sighting.resolved().labels == after.sighting.resolved().labels;
        return isAlike && isNewToIt ? m_counts.duplicates : m_counts.updated;
    }

    PushPricing* m_pricing;
    const TeamSource* m_self;
    TeamStandings m_standings;
    std::vector<Key> m_keys;
    CopyLines m_sightings;
    CopyLines m_requests;
    PushCounts m_counts;
};

PushCounts settleBatch(TeamServer& server, PushPricing& pricing, const TeamSource& self,
                       std::span<SharedKey> keys) {
    for (const SharedKey& shared : keys) {
        for (const Sighting& sighting : shared.sightings) {
            pricing.expectMonthOf(sighting.record.time);
        }
    }
    pricing.addMonths(server);
    server.makeStage();
    TeamServer::Transaction transaction(server);
    std::unordered_map<Key, KnownKey> held = claimKeys(server, pricing, keys);
    Settlement settlement(pricing, self, teamStandingsOf(server, keys));
    for (SharedKey& shared : keys) {
        settlement.add(shared, held[shared.key]);
    }
    const PushCounts counts = settlement.send(server);
    transaction.commit();
    return counts;
}

} // namespace

PushCounts& PushCounts::operator+=(const PushCounts& other) {
    added += other.added;
    updated += other.updated;
    duplicates += other.duplicates;
    withdrawn += other.withdrawn;
    return *this;
}

PushPricing::PushPricing(Book& copy)
    : m_stamp(pulledStamp(copy)), m_catalogue(copy.catalogue()), m_calculator(copy) {}

void PushPricing::expectMonthOf(Instant time) {
    if (const std::int64_t day = utcDayNumber(time); std::exchange(m_lastDay, day) != day) {
        m_isMonthAdded.try_emplace(Month::of(time), false);
    }
}

void PushPricing::addMonths(TeamServer& server) {
    for (auto& [month, isAdded] : m_isMonthAdded) {
        if (!std::exchange(isAdded, true)) {
            server.run("SELECT add_month($1)", {formatDate(month.firstDay())});
        }
    }
}

void PushPricing::shareCards(TeamServer& server) {
    std::map<std::string, const CatalogueCard*> unshared; // In order, since they take locks.
    for (const auto& [used, version] : m_calculator.pricer().versionsUsed()) {
        if (m_sharedCards.insert(version).second) {
            unshared[version] = used;
        }
    }
    for (const auto& [version, used] : unshared) {
        shareUsedCard(server, version, cardToText(used->card));
    }
}

PushCounts settleKeys(TeamServer& server, PushPricing& pricing, const TeamSource& self,
                      std::span<SharedKey> keys) {
    const TeamServer::Visit connected(server);
    PushCounts counts;
    for (std::size_t first = 0; first < keys.size(); first += keysInBatch) {
        counts += settleBatch(server, pricing, self,
                              keys.subspan(first, std::min(keysInBatch, keys.size() - first)));
    }
    return counts;
}

PushCounts deriveUnsettled(TeamServer& server, PushPricing& pricing) {
    std::vector<SharedKey> keys;
    server.forEachRow("SELECT DISTINCT key FROM unsettled_keys ORDER BY 1", {},
                      [&](ServerRow& row) { keys.push_back({.key = row.key()}); });
    PushCounts counts = settleKeys(server, pricing, {}, keys);
    counts.duplicates = 0;
    return counts;
}

} // namespace meterbook
