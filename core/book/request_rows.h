#pragma once

#include "core/book/label_sets.h"
#include "core/book/sighting.h"
#include "core/pricing/pricer.h"
#include "core/usage/totals.h"

namespace meterbook {

/// A row of the requests table.
struct StoredRequest {
    std::int64_t id = 0; ///< 0 until it is stored.
    Sighting sighting;
    std::int64_t ordinal = 0;
    std::int64_t labelsId = 0; ///< Its labels with the defaults and the provider filled in.
    PricedRequest price;

    std::int64_t accountId = 0;   ///< 0 if it is unassigned.
    std::optional<Money> billed;  ///< Empty if it has no price, or is unassigned and billed its cost.
    std::int64_t joinedAfter = 0; ///< The last invoice before it came to its account and month.

    [[nodiscard]] Totals totals() const;
    bool operator==(const StoredRequest&) const = default;
};

/// Reads and writes the rows of the requests and sightings tables. It keeps no sums: RequestWriter does.
class RequestRows {
public:
    using Visitor = std::function<void(const StoredRequest&)>;

    RequestRows(Database& database, LabelSets& labelSets) : m_database(&database), m_labelSets(&labelSets) {}

    [[nodiscard]] std::vector<StoredRequest> withKey(const Key& key);
    /// The next few thousand requests by id, so that a caller can change them while it walks the book.
    [[nodiscard]] std::vector<StoredRequest> after(std::int64_t id);
    [[nodiscard]] std::vector<std::int64_t> unpricedIds();
    [[nodiscard]] std::vector<std::int64_t> idsOfAccount(std::int64_t accountId, Instant from);
    /// Those that have an account.
    [[nodiscard]] std::vector<std::int64_t> assignedIds(std::int64_t sourceId);
    /// Those whose logged, default or final labels pass the test.
    [[nodiscard]] std::vector<std::int64_t> idsLabelled(const std::function<bool(const LabelSet&)>& isWanted);
    [[nodiscard]] StoredRequest withId(std::int64_t id);
    /// In order of time, and `until` is excluded. An account's id narrows them to its own.
    void forEachBetween(Instant from, Instant until, const Visitor& visit,
                        std::optional<std::int64_t> accountId = std::nullopt);
    void forEachUnpricedBetween(Instant from, Instant until, const Visitor& visit);

    /// Inserts the request and sets its id, or replaces the row that has its id.
    void save(StoredRequest& request);
    void remove(std::int64_t id);

    [[nodiscard]] std::vector<Key> keysSeenBy(std::int64_t sourceId);
    [[nodiscard]] std::vector<Sighting> sightingsWithKey(const Key& key);
    void replaceSightings(const Key& key, std::span<const Sighting> sightings);

private:
    void bindSighting(Statement& statement, const Sighting& sighting);
    Sighting readSighting(Statement& row);
    StoredRequest readRequest(Statement& row);
    std::vector<StoredRequest> readRequests(Statement rows);

    Database* m_database;
    LabelSets* m_labelSets;
};

/// Requests that are added later get higher ids.
[[nodiscard]] std::int64_t lastRequestId(Database& database);

} // namespace meterbook
