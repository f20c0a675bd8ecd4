#pragma once

#include "core/book/label_sets.h"
#include "core/book/sighting.h"

namespace meterbook {

inline constexpr std::string_view sightingColumns =
    "key, request_id, format, time, time_origin, counted_at, logged_labels, default_labels, service_tier, "
    "default_tier, region, completeness, finished, input, cache_read, cache_write_5m, cache_write_1h, "
    "output, audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, "
    "file_searches, "
    "reasoning, reported_cost, usage_json, reported_billed";

/// Reads those columns.
[[nodiscard]] Sighting readSighting(Statement& row, LabelSets& labelSets);

/// The sightings table, for one transaction. It has rows only for a key that its one request cannot stand
/// for.
class SightingRows {
public:
    SightingRows(Database& database, LabelSets& labelSets);

    [[nodiscard]] std::vector<Sighting> withKey(const Key& key);
    void replace(const Key& key, std::span<const Sighting> sightings);

private:
    Database* m_database;
    LabelSets* m_labelSets;
    bool m_isEmpty; ///< As it is in most books.
};

} // namespace meterbook
