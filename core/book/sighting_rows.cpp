#include "core/book/sighting_rows.h"

namespace meterbook {
namespace {

void bindSighting(Statement& statement, const Sighting& sighting, LabelSets& labelSets) {
    const UsageRecord& record = sighting.record;
    const std::int64_t logged = labelSets.idOf(sighting.sourceId, record.labels);
    const std::int64_t defaults = labelSets.idOf(sighting.sourceId, sighting.defaults.labels);
    statement.bind(Blob{record.key.view()}, Lent{record.requestId}, Lent{record.format},
                   toMillis(record.time), record.timeOrigin, toMillis(sighting.countedAt), logged, defaults,
                   Lent{record.terms.serviceTier}, Lent{sighting.defaults.serviceTier},
                   Lent{record.terms.region}, record.completeness, record.finished);
    for (const auto count : usageCounts) {
        statement.bind(record.usage.*count);
    }
    statement.bind(record.usage.reasoning, record.reportedCost, Lent{record.usageJson},
                   record.reportedBilled);
}

} // namespace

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
    record.terms.serviceTier = row.text();
    sighting.defaults.serviceTier = row.text();
    record.terms.region = row.text();
    record.completeness = static_cast<Completeness>(row.integer());
    record.finished = row.boolean();
    for (const auto count : usageCounts) {
        record.usage.*count = row.integer();
    }
    record.usage.reasoning = row.optionalInteger();
    record.reportedCost = row.optionalAmount();
    record.usageJson = row.text();
    record.reportedBilled = row.optionalAmount();
    return sighting;
}

SightingRows::SightingRows(Database& database, LabelSets& labelSets)
    : m_database(&database), m_labelSets(&labelSets),
      m_isEmpty(!database.integer("SELECT 1 FROM sightings")) {}

std::vector<Sighting> SightingRows::withKey(const Key& key) {
    static const std::string sql =
        "SELECT " + std::string(sightingColumns) + ", is_alias FROM sightings WHERE key = ? ORDER BY rowid";
    std::vector<Sighting> sightings;
    if (m_isEmpty) {
        return sightings;
    }
    for (Statement row = m_database->query(sql, Blob{key.view()}); row.next();) {
        Sighting& sighting = sightings.emplace_back(readSighting(row, *m_labelSets));
        sighting.record.isAlias = row.boolean();
    }
    return sightings;
}

void SightingRows::replace(const Key& key, std::span<const Sighting> sightings) {
    static const std::string sql = "INSERT INTO sightings (" + std::string(sightingColumns) +
                                   ", is_alias) VALUES (" + placeholdersFor(sightingColumns) + ", ?)";
    m_isEmpty = false;
    m_database->run("DELETE FROM sightings WHERE key = ?", Blob{key.view()});
    for (const Sighting& sighting : sightings) {
        Statement insert = m_database->query(sql);
        bindSighting(insert, sighting, *m_labelSets);
        insert.bind(sighting.record.isAlias).run();
    }
}

} // namespace meterbook
