// A sighting is what one source has shown of a request. A request is derived from all of its sightings.
#pragma once

#include "core/usage/record.h"

#include <functional>
#include <set>
#include <span>
#include <vector>

namespace meterbook {

/// What an import's records take where they are silent.
struct Defaults {
    Labels labels;
    std::string serviceTier;

    /// Takes from `fallback` what is absent here.
    void fillFrom(const Defaults& fallback);
    bool operator==(const Defaults&) const = default;
};

/// What one source has shown of a request.
struct Sighting {
    UsageRecord record;
    std::int64_t sourceId = 0;
    Defaults defaults;
    /// When the line that gave the counts was logged. The record's own time may come from another line.
    Instant countedAt;
    std::int64_t versionId = 0; ///< Of its file. 0 if it has none, or was read before books knew that.
    std::int64_t revision = readersRevision;
    /// Rows of one key that differ in this are different requests, whose files are not copies of each other.
    std::int64_t lineage = 0;

    /// The lineage of a row that a later version of its table has replaced. It counts for nothing.
    static constexpr std::int64_t replaced = -1;
    [[nodiscard]] bool isReplaced() const { return lineage == replaced; }
    /// The book has made it from a session's total, and no log shows it.
    [[nodiscard]] bool isRest() const { return record.extent == Extent::SessionRest; }

    [[nodiscard]] static Sighting of(UsageRecord&& record, std::int64_t sourceId, const Defaults& defaults);

    /// Its own, and those of its defaults.
    [[nodiscard]] Tags tags() const;
    /// The record with the defaults filled in.
    [[nodiscard]] UsageRecord resolved() const;
    /// The same, reusing the memory that `filled` holds.
    void resolveInto(UsageRecord& filled) const;
    /// Keeps what only the first reading of the same record knew: its import's defaults, and a time that the
    /// log lacks.
    void inheritFrom(const Sighting& earlier);

    bool operator==(const Sighting&) const = default;
};

/// Adds a sighting to those of its key, which keep one for each source and prompt size, and a row for each
/// file.
void addSighting(std::vector<Sighting>& sightings, Sighting&& seen);

/// The versions of files that are being read afresh, and those that they take the place of.
struct Recounts {
    std::set<std::int64_t> fresh;
    std::set<std::int64_t> outdated;
    /// The fresh ones whose earlier reading may have been of corrupt bytes, so that not even its times stand.
    std::set<std::int64_t> distrustful;
    /// Whether two versions are of one file, which has been rewritten.
    std::function<bool(std::int64_t, std::int64_t)> areOfOneFile;
};

/// The same as addSighting, except that it takes the place of an earlier reading of the same record.
void addOrRestate(std::vector<Sighting>& sightings, Sighting&& seen, const Recounts& recounts);

/// Where copies of one line differ, nothing shows which was edited. Each takes the fullest figures, and a
/// doubt.
void settleDisputes(std::vector<Sighting>& sightings);

/// Which source owns a request that several saw, where the earliest does not.
struct SourceOrder {
    /// It owns all that it saw, since it knows whose key made the call.
    std::int64_t meterId = 0;
    /// Says whether the first owns a request that both saw at the same time.
    std::function<bool(std::int64_t, std::int64_t)> ownsTies;
    /// The account that a sighting goes to by its labels or by the rules. Empty for none.
    std::function<std::string(const Sighting&)> payerOf;
    std::set<std::int64_t> otherMeterIds; ///< In a team.

    /// Whether the holder of a key has reported it to a meter.
    [[nodiscard]] bool isSendersWord(const Sighting& sighting) const {
        return sighting.record.format == ingestFormat &&
               (sighting.sourceId == meterId || otherMeterIds.contains(sighting.sourceId));
    }
};

/// The requests that one key's sightings stand for, one, unless a relay reused the id or two files have an
/// equal line by chance. The result does not depend on the order in which the sightings came.
[[nodiscard]] std::vector<Sighting> deriveRequests(std::span<const Sighting> sightings,
                                                   const SourceOrder& sourceOrder);

} // namespace meterbook
