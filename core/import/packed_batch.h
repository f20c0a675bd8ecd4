#pragma once

#include "core/book/sighting_batch.h"
#include "core/book/sources.h"
#include "core/formats/format.h"

#include <set>

namespace meterbook {

/// What a reader found, ready to be stored.
struct PackedBatch {
    SightingBatch sightings;
    std::int64_t recordCount = 0;
    std::vector<StatedEntry> entries;
    std::vector<ReportedTotal> totals;
    std::vector<Error> rejected;
    std::set<std::string> statedAccounts; ///< Those that another system has debited or credited.
    UnkeptTags unkeptTags;
    AgentNotes notes;

    /// How many things it holds in memory.
    [[nodiscard]] std::size_t size() const {
        return sightings.size() + entries.size() + rejected.size() + notes.size();
    }
};

/// Packs one source's records. It needs no book, so it works on the reader's thread.
class BatchPacker {
public:
    explicit BatchPacker(const Source& source) : m_sightings(source.id, source.defaults) {}

    void add(UsageRecord&& record);
    /// What was added since the last call, with what `rest` holds.
    [[nodiscard]] PackedBatch take(LogBatch rest);

private:
    SightingPacker m_sightings;
    PackedBatch m_batch;
};

} // namespace meterbook
