#include "core/book/storage/sighting_rows.h"

#include "core/book/storage/tag_columns.h"

namespace meterbook {
namespace {

/// Those that a request's row never had.
constexpr std::string_view laterSightingColumns = ", is_alias, request_count, doubt, extent, row_kind, "
                                                  "version, line, revision, lineage, tags, default_tags";

void bindSighting(Statement& statement, const Sighting& sighting, LabelSets& labelSets) {
    const UsageRecord& record = sighting.record;
    const std::int64_t logged = labelSets.idOf(sighting.sourceId, record.labels);
    const std::int64_t defaults = labelSets.idOf(sighting.sourceId, sighting.defaults.labels);
    statement.bind(Blob{record.key.view()}, Lent{record.requestId}, Lent{record.format},
                   toMillis(record.time), record.timeOrigin, toMillis(sighting.countedAt), logged, defaults,
                   Lent{record.level.serviceTier}, Lent{sighting.defaults.serviceTier},
                   Lent{record.level.region}, record.completeness, record.finished);
    for (const TokenKind& kind : tokenKinds) {
        statement.bind(record.usage.*kind.count);
    }
    statement.bind(record.usage.reasoning, record.reportedCost, storedUsageText(record),
                   record.reportedBilled);
}

} // namespace

std::string sightingColumns() {
    return "key, request_id, format, time, time_origin, counted_at, logged_labels, default_labels, "
           "service_tier, default_tier, region, completeness, finished, " +
           tokenColumns() + ", reasoning, reported_cost, usage_json, reported_billed";
}

Sighting readSighting(Statement& row, LabelSets& labelSets) {
    Sighting sighting;
    UsageRecord& record = sighting.record;
    record.key = Key::fromBytes(row.view());
    record.requestId = row.text();
    record.format = row.text();
    record.time = instantFromMillis(row.integer());
    record.timeOrigin = static_cast<TimeOrigin>(row.integer());
    sighting.countedAt = instantFromMillis(row.integer());
    const LabelSet& logged = labelSets.at(row.integer());
    record.labels = logged.labels;
    sighting.sourceId = logged.sourceId;
    sighting.defaults.labels = labelSets.at(row.integer()).labels;
    record.level.serviceTier = row.text();
    sighting.defaults.serviceTier = row.text();
    record.level.region = row.text();
    record.completeness = static_cast<Completeness>(row.integer());
    record.finished = row.boolean();
    for (const TokenKind& kind : tokenKinds) {
        record.usage.*kind.count = row.integer();
    }
    record.usage.reasoning = row.optionalInteger();
    record.reportedCost = row.optionalAmount();
    readStoredUsageText(row.text(), record);
    record.reportedBilled = row.optionalAmount();
    return sighting;
}

SightingRows::SightingRows(Database& database, LabelSets& labelSets)
    : m_database(&database), m_labelSets(&labelSets),
      m_isEmpty(!database.integer("SELECT 1 FROM sightings")) {}

std::vector<Sighting> SightingRows::withKey(const Key& key) {
    static const std::string sql = "SELECT " + sightingColumns() + std::string(laterSightingColumns) +
                                   " FROM sightings WHERE key = ? ORDER BY rowid";
    std::vector<Sighting> sightings;
    if (m_isEmpty) {
        return sightings;
    }
    for (Statement row = m_database->query(sql, Blob{key.view()}); row.next();) {
        Sighting& sighting = sightings.emplace_back(readSighting(row, *m_labelSets));
        UsageRecord& record = sighting.record;
        record.isAlias = row.boolean();
        record.requests = row.integer();
        record.doubt = row.view();
        record.extent = static_cast<Extent>(row.integer());
        record.rowKind = static_cast<RowKind>(row.integer());
        sighting.versionId = row.integer();
        record.line = row.integer();
        sighting.revision = row.integer();
        sighting.lineage = row.integer();
        readTagColumns(row, sighting);
    }
    return sightings;
}

void SightingRows::replace(const Key& key, std::span<const Sighting> sightings) {
    static const std::string columns = sightingColumns().append(laterSightingColumns);
    static const std::string sql =
        "INSERT INTO sightings (" + columns + ") VALUES (" + placeholdersFor(columns) + ")";
    m_isEmpty = false;
    m_database->run("DELETE FROM sightings WHERE key = ?", Blob{key.view()});
    for (const Sighting& sighting : sightings) {
        Statement insert = m_database->query(sql);
        bindSighting(insert, sighting, *m_labelSets);
        const UsageRecord& record = sighting.record;
        insert
            .bind(record.isAlias, record.requests, Lent{record.doubt}, record.extent, record.rowKind,
                  sighting.versionId, record.line, sighting.revision, sighting.lineage,
                  record.labels.tags().toJsonIfAny(), sighting.defaults.labels.tags().toJsonIfAny())
            .run();
    }
}

KnownKey readKnownKey(const Key& key, RequestRows& requests, SightingRows& sightings, KeyIndex& index) {
    KnownKey known{.requests = requests.withKey(key, index), .sightings = sightings.withKey(key)};
    known.hasSightingRows = !known.sightings.empty();
    if (!known.hasSightingRows && !known.requests.empty()) {
        known.sightings.push_back(known.requests.front().sighting);
    }
    return known;
}

} // namespace meterbook
