// How all members' totals and calls of one session give its rests.
#pragma once

#include "core/book/session_totals.h"
#include "core/team/push/settling.h"

namespace meterbook {

/// What the team has of one session.
struct SharedSession {
    struct Call {
        StoredRequest request;
        std::vector<Sighting> sightings; ///< Of its key. None if it is the only one.
    };

    std::vector<Sighting> totals;
    std::vector<Call> calls;
    std::vector<Sighting> rests; ///< As they stand.
    std::int64_t payerId = 0;    ///< Of those.
};

class TeamRests {
public:
    explicit TeamRests(PushPricing& pricing)
        : m_origins(&pricing.origins()), m_arithmetic(pricing.sharedCatalogue(), pricing.resolver()),
          m_pricer(pricing.catalogue()) {}

    /// As one book would have them. But anyone can name a session, so a member whose records would lower what
    /// another's total says was spent is counted beside it.
    [[nodiscard]] std::vector<Sighting> of(SharedSession session);

private:
    using Members = std::set<std::string>;
    struct Worth;
    struct Reckoning;

    [[nodiscard]] const std::string& memberOf(const Sighting& sighting) const {
        return m_origins->at(sighting.sourceId).member;
    }
    void takeOffTotals(SharedSession::Call& call);
    [[nodiscard]] Reckoning reckon(const SharedSession& session, Members members);
    [[nodiscard]] std::vector<Reckoning> groupsOf(const SharedSession& session);
    void count(const Sighting& sighting, const PricedRequest& price, Worth& worth);
    [[nodiscard]] bool isPlanProvider(const Sighting& sighting);
    void addCopies(const Sighting& rest, std::span<const Sighting> totals,
                   std::vector<Sighting>& rests) const;

    TeamSources* m_origins;
    SessionTotals m_arithmetic;
    Pricer m_pricer;
};

} // namespace meterbook
