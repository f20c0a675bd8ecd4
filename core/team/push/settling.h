// Settling derives a request again on the server, when several books have seen it.
#pragma once

#include "core/team/push/outbox.h"

namespace meterbook {

inline constexpr std::size_t keysInBatch = 2500;

/// What a push did to the team's requests.
struct PushCounts {
    std::int64_t added = 0;
    std::int64_t updated = 0;
    std::int64_t duplicates = 0; ///< The team had them from another book.
    std::int64_t withdrawn = 0;

    PushCounts& operator+=(const PushCounts& other);
};

/// The team's terms as a push prices by them, and what the server must have before it takes a request.
class PushPricing {
public:
    explicit PushPricing(Book& copy);

    [[nodiscard]] const std::string& stamp() const { return m_stamp; }
    [[nodiscard]] TeamSources& origins() { return m_origins; }
    [[nodiscard]] const Catalogue& catalogue() const { return *m_catalogue; }
    [[nodiscard]] const std::shared_ptr<const Catalogue>& sharedCatalogue() const { return m_catalogue; }
    [[nodiscard]] const AccountResolver& resolver() { return m_calculator.resolver(); }

    /// Prices and assigns the request. Its labels last until the next call.
    const Labels& describe(StoredRequest& request, const Precedent& precedent = {}) {
        return m_calculator.describe(request, precedent);
    }
    void expectMonthOf(Instant time);
    /// Outside a transaction, since a month's table is made under a lock.
    void addMonths(TeamServer& server);
    void shareCards(TeamServer& server);

private:
    std::string m_stamp;
    std::shared_ptr<const Catalogue> m_catalogue;
    ChargeCalculator m_calculator;
    TeamSources m_origins{&m_calculator.resolver()};
    std::set<std::string> m_sharedCards;
    std::map<Month, bool> m_isMonthAdded;
    std::int64_t m_lastDay = INT64_MIN;
};

/// Makes these the book's sightings of their keys, and derives the keys' requests again from all books'
/// sightings, as one book would from its sources'.
[[nodiscard]] PushCounts settleKeys(TeamServer& server, PushPricing& pricing, const TeamSource& self,
                                    std::span<SharedKey> keys);

/// Derives the requests again whose rows stand otherwise since this member's push or answer. Finance does so
/// for everyone.
PushCounts deriveUnsettled(TeamServer& server, PushPricing& pricing);

} // namespace meterbook
