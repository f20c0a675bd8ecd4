#pragma once

// A recount reads files again with a later release's readers. This is the book's side of that.

#include "core/base/zone.h"
#include "core/book/file_states.h"
#include "core/book/request_writer.h"
#include "core/usage/reported_total.h"

namespace meterbook {

/// Whether the readers are newer than those with which the book last looked at all of its files.
[[nodiscard]] bool isRecountDue(Book& book);
void markRecounted(Book& book);
/// Makes one due, for a setting that changes what the readers find. Call it inside a WriteTransaction.
void orderRecount(Book& book);

/// Whether a recount of the source could change what an account was debited.
[[nodiscard]] bool hasDebitedRequests(Book& book, std::int64_t sourceId);

struct WaitingRecount {
    std::string subject; ///< What is counted afresh, as a sentence names it.
    WaitingRequests waiting;
};

/// The recounts that wait for the user since they would change debits, by source.
[[nodiscard]] std::map<std::int64_t, WaitingRequests> waitingRecounts(Book& book);
/// With no requests, the source's waits no longer. Call this inside a WriteTransaction.
void setWaitingRecount(Book& book, std::int64_t sourceId, const WaitingRequests& waiting);
/// A sentence for each, with its amount. Empty if none wait.
[[nodiscard]] std::string waitingRecountsText(Book& book);

/// Notes what a recount changes in a book that shares with a team, whose push then holds back what would
/// change the team's debits.
class SharedRecount {
public:
    [[nodiscard]] static bool isNeeded(Book& book);
    /// Both calls go inside the recount's transaction.
    explicit SharedRecount(Book& book);
    void finish(std::int64_t sourceId) const;

private:
    Book* m_book;
    std::int64_t m_lastChange;
    std::int64_t m_lastRequest;
};

// Before format 7 a book did not know a sighting's file. These put such unplaced sightings right.

[[nodiscard]] bool hasUnplacedSightings(Book& book);
/// Drops what earlier readers stored under keys that a file which they read no longer gives. The file's
/// version takes their defaults.
StoreOutcome dropRetired(Book& book, RequestWriter& writer, std::span<const Key> keys,
                         std::int64_t versionId);
/// Drops what they stored for one source under these keys.
StoreOutcome dropOldSightings(Book& book, RequestWriter& writer, std::int64_t sourceId,
                              std::span<const Key> keys);
/// They stored a sum as so many equal requests. The sum, which is now stored, takes their place, their
/// defaults and their account.
StoreOutcome replacePartsOfSum(RequestWriter& writer, const Key& sum, std::int64_t requests);
/// Once a source's tables are recounted: makes a version of the rows that they no longer have, so that it can
/// be compared with them.
StoreOutcome placeRemainingRows(Book& book, RequestWriter& writer, const Source& source, const Zone& zone);

// Nor were an archive's checksums verified first, so such a book may hold what corrupt bytes said.

/// What a damaged archive gives to readers that verify nothing.
struct Misreading {
    FileState file;
    std::int64_t sourceId = 0;
    std::vector<SightingBatch> batches;
    std::vector<Key> formerKeys;
    std::vector<ReportedTotal> totals;
    bool wasSound = false; ///< It breaks off now, and did not when the book read it.
};

/// Drops what the book has from those bytes. What it may have from sound ones stays, and is doubtful unless
/// it surely does.
StoreOutcome dropMisread(Book& book, RequestWriter& writer, const Misreading& found);
/// Where sound copies have replaced a source's archives: drops the requests that stand in the place of lines
/// which the book lacked, since they are those lines, garbled.
StoreOutcome dropGarbled(Book& book, RequestWriter& writer, std::int64_t sourceId);
/// By its name.
[[nodiscard]] bool isNamedAsArchive(std::string_view path);

} // namespace meterbook
