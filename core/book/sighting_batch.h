#pragma once

#include "core/book/sighting.h"

#include <unordered_map>

namespace meterbook {

/// Some of one source's sightings on their way to the book, packed into a few blocks of memory. As objects
/// they are four times the size, and making and freeing those on different threads is much of an import's
/// time.
class SightingBatch {
public:
    [[nodiscard]] std::size_t size() const { return m_own.size(); }
    [[nodiscard]] const Key& keyAt(std::size_t index) const { return m_own[index].key; }
    /// Reuses the memory that `sighting` holds.
    void unpack(std::size_t index, Sighting& sighting) const;
    /// Says which version of a file they are from.
    void setVersion(std::int64_t id) { m_versionId = id; }

private:
    friend class SightingPacker;

    /// What a sighting does not share with others.
    struct Own {
        Key key;
        Instant time;
        Instant countedAt;
        Usage usage;
        std::optional<Money> reportedCost;
        std::optional<Money> reportedBilled;
        std::int64_t requests = 1;
        std::int64_t line = 0;
        std::size_t example = 0;
        std::size_t textStart = 0; ///< Of its id, which its usage object and its tags follow.
        std::size_t idSize = 0;
        std::size_t usageSize = 0;
        std::size_t tagsSize = 0;
    };

    std::vector<Own> m_own;
    std::vector<Sighting> m_examples;
    std::string m_text;
    std::int64_t m_versionId = 0;
};

/// Makes a batch of one source's records. Neighbours with one key, as an agent writes them, merge as they
/// come.
class SightingPacker {
public:
    SightingPacker(std::int64_t sourceId, Defaults defaults)
        : m_sourceId(sourceId), m_defaults(std::move(defaults)) {}

    void add(UsageRecord&& record);
    /// What was added since the last call.
    [[nodiscard]] SightingBatch take();

private:
    void packOpen();
    std::size_t exampleOf(Sighting& sighting);

    std::int64_t m_sourceId;
    Defaults m_defaults;
    std::vector<Sighting> m_open; ///< Those of the latest key.
    SightingBatch m_batch;
    std::unordered_multimap<std::size_t, std::size_t> m_examplesByHash;
};

/// The sightings of several batches, key by key. A resumed session repeats requests in another file, and this
/// spares the book a write for each.
class SightingsByKey {
public:
    explicit SightingsByKey(std::span<const SightingBatch> batches);

    /// In the order in which they first came.
    [[nodiscard]] const std::vector<Key>& keys() const { return m_keys; }
    /// Makes `group` the sightings of the key at this index, reusing its memory.
    void merge(std::size_t index, std::vector<Sighting>& group) const;

private:
    struct Place {
        const SightingBatch* batch = nullptr;
        std::size_t index = 0;
        std::size_t next = 0; ///< The next place with the same key, or 0.
    };

    std::vector<Key> m_keys;
    std::vector<std::size_t> m_firstPlaces;
    std::vector<Place> m_places;
};

} // namespace meterbook
