// What a member's own book has yet to push: its requests beyond a cursor, and the keys that its triggers have
// noted.
#pragma once

#include "core/book/request_writer.h"
#include "core/platform/file_lock.h"
#include "core/team/membership.h"
#include "core/team/postgres/request_lines.h"
#include "core/team/postgres/team_server.h"

namespace meterbook {

/// Held while a book pushes, or changes what it shares.
class PushLock {
public:
    /// Waits for another's push to end. Throws Cancelled.
    PushLock(const Book& own, const CancelCheck& isCancelled);

private:
    FileLock m_file;
};

/// Whether a recount has changed a key. Where that is unknown, its sightings' revisions show it.
enum class Recount : std::uint8_t { Unknown, Known, Accepted };

/// All that a book shares of one key. With no sightings, it takes back what it has shared.
struct SharedKey {
    Key key;
    std::vector<Sighting> sightings;
    bool isLeftOut = false;
    /// If there are any, the sightings stand in for the book's rests of these sessions, and its others stay.
    std::set<std::string> restsOf;
    Recount recount = Recount::Unknown;
    WaitingRequests held; ///< Set by settleKeys(), if it has kept a recount from changing debits.

    [[nodiscard]] bool isHeld() const { return held.requests > 0; }
};

/// One pass over what waits, as far as it reached when the pass began.
class Outbox {
public:
    /// `self` has no source.
    Outbox(Book& own, TeamSource self, TeamSources& origins);

    /// Requests and changed keys.
    [[nodiscard]] std::int64_t size() const { return m_size; }
    /// How many of them have been read.
    [[nodiscard]] std::int64_t position() const { return m_position; }
    [[nodiscard]] std::int64_t leftOut() const { return m_leftOut; }

    /// Visits the next requests that are each their key's only sighting, and returns the cursor after them.
    /// Nothing at the end.
    std::optional<std::int64_t> readRequests(std::int64_t most,
                                             const std::function<void(StoredRequest&)>& visit);
    /// Empty at the end.
    [[nodiscard]] std::vector<Key> readChangedKeys(std::int64_t most);
    [[nodiscard]] std::vector<SharedKey> sightingsOf(std::span<const Key> keys);

    /// The server has the requests up to this cursor, or the keys that were last read.
    void markRequestsPushed(std::int64_t cursor, std::int64_t serversBatches);
    void markKeysPushed(std::int64_t serversBatches);

private:
    void readSources();
    /// Gives it its origin's id, if it may be shared.
    bool admit(Sighting& sighting);

    Book* m_own;
    Pricer m_pricer{*builtInCatalogue()};
    UsageRecord m_resolved; ///< Kept for its memory.
    TeamSource m_self;
    TeamSources* m_origins;
    Exclusions m_exclusions;
    TagKeys m_sharedTags;
    PlanCover m_planCover;
    std::unordered_map<std::int64_t, std::int64_t> m_sharedSources; ///< Their origins' ids.
    std::int64_t m_cursor = 0;
    std::int64_t m_lastRequest = 0;
    std::int64_t m_readChange = 0;
    std::int64_t m_lastChange = 0;
    std::int64_t m_size = 0;
    std::int64_t m_position = 0;
    std::int64_t m_leftOut = 0;
};

/// At most how many requests are new or changed since the last push.
[[nodiscard]] std::int64_t waitingRequests(Book& own);

/// Has the next push look again at the requests that one of the two covers and the other does not, inside a
/// WriteTransaction.
void noteChangedExclusions(Book& own, const Exclusions& before, const Exclusions& after);

/// `fault` is empty for a push that has ended well.
void notePushEnded(Book& own, const std::string& fault);

} // namespace meterbook
