#pragma once

#include "core/book/scan.h"
#include "core/book/storage/key_index.h"
#include "core/book/storage/label_sets.h"
#include "core/book/storage/shared_fields.h"
#include "core/sqlite/bulk_insert.h"

#include <set>

namespace meterbook {

/// Reads and writes the rows of the requests table. It keeps no sums: RequestWriter does.
class RequestRows {
public:
    using Visitor = std::function<void(const StoredRequest&)>;

    RequestRows(Database& database, LabelSets& labelSets);

    /// While these gather, withKey() alone sees what is saved.
    [[nodiscard]] BulkInsert& inserts() { return m_inserts; }

    /// By ordinal.
    [[nodiscard]] std::vector<StoredRequest> withKey(const Key& key, KeyIndex& index);
    /// The next few thousand requests by id, so that a caller can change them while it walks the book.
    [[nodiscard]] std::vector<StoredRequest> after(std::int64_t id);
    [[nodiscard]] std::vector<std::int64_t> unpricedIds();
    [[nodiscard]] std::vector<std::int64_t> idsOfAccount(std::int64_t accountId, Instant from);
    [[nodiscard]] std::vector<std::int64_t> idsBetween(Instant from, Instant until);
    /// Those that have an account.
    [[nodiscard]] std::vector<std::int64_t> assignedIds(std::int64_t sourceId);
    /// Those whose logged, default or final labels pass the test.
    [[nodiscard]] std::vector<std::int64_t> idsLabelled(const std::function<bool(const LabelSet&)>& isWanted);
    [[nodiscard]] std::vector<std::int64_t> idsTagged(std::string_view key,
                                                      const std::set<std::string>& values);
    [[nodiscard]] StoredRequest withId(std::int64_t id);
    /// Both are included. `visit` may change the request, whose memory serves for the next.
    void forEachWithId(std::int64_t first, std::int64_t last,
                       const std::function<void(StoredRequest&)>& visit);
    /// In order of time, and `until` is excluded. An account's id narrows them to its own.
    void forEachBetween(Instant from, Instant until, const Visitor& visit,
                        std::optional<std::int64_t> accountId = std::nullopt);
    /// These two are quicker, since they leave out the key, the id, the logged labels and the usage object.
    void forEachFiguresBetween(Instant from, Instant until, const Visitor& visit);
    void forEachUnpricedBetween(Instant from, Instant until, const Visitor& visit);
    /// The figures of those with one of these label sets.
    void forEachFiguresLabelled(TimeSpan span, const std::set<std::int64_t>& labelsIds, const Visitor& visit);

    /// Inserts the request and sets its id, or replaces the row that has its id.
    void save(StoredRequest& request);
    /// Stores where it was read, and by which readers. No sum and no team needs to hear of that.
    void savePlace(const StoredRequest& request);
    void remove(std::int64_t id);

    [[nodiscard]] std::vector<Key> keysSeenBy(std::int64_t sourceId);

    /// Makes the visits of figures give tags too.
    void readTagsToo(bool readsTags) { m_readsTags = readsTags; }

private:
    bool findShape(const std::string& usageText, const Usage& usage);
    const std::string& readFigures(Statement& row, StoredRequest& request);
    StoredRequest readRequest(Statement& row);
    void readRequestInto(Statement& row, StoredRequest& request);
    std::vector<StoredRequest> readRequests(Statement rows);
    [[nodiscard]] Statement selectFigures(std::string_view condition, TimeSpan span);
    void visitFigures(Statement rows, const Visitor& visit);

    Database* m_database;
    LabelSets* m_labelSets;
    SharedFieldSets m_sharedFields;
    BulkInsert m_inserts;
    std::string m_shape; ///< These two are kept for their memory.
    std::string m_figures;
    TagKeys m_tagKeys; ///< That it has saved.
    bool m_readsTags = false;
};

/// The first column of each row.
[[nodiscard]] std::vector<Key> readKeys(Statement rows);
/// As json_each() takes them.
[[nodiscard]] std::string idList(const std::set<std::int64_t>& ids);

} // namespace meterbook
