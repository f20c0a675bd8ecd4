#include "core/book/storage/request_rows.h"

#include "core/book/storage/packed_figures.h"
#include "core/book/storage/tag_columns.h"
#include "core/book/storage/usage_shape.h"
#include "core/parse/json.h"

#include <algorithm>

namespace meterbook {
namespace {

constexpr std::string_view figureColumns =
    "time, labels, account_id, input, cache_read, cache_write_5m, "
    "cache_write_1h, output, reasoning, cost, billed, figures, request_count, traits";

std::string requestColumns() {
    return std::string(figureColumns) +
           ", key, request_id, logged_labels, default_labels, usage_json, version, line, " +
           std::string(tagColumns);
}

std::string selectRequests(std::string_view condition) {
    return "SELECT " + requestColumns() + ", id FROM requests WHERE " + std::string(condition);
}

std::vector<std::int64_t> readIds(Statement rows) {
    std::vector<std::int64_t> ids;
    while (rows.next()) {
        ids.push_back(rows.integer());
    }
    return ids;
}

} // namespace

RequestRows::RequestRows(Database& database, LabelSets& labelSets)
    : m_database(&database), m_labelSets(&labelSets), m_sharedFields(database),
      m_inserts(database, "requests", requestColumns() + ", is_rest") {}

/// Returns the usage object's shape.
const std::string& RequestRows::readFigures(Statement& row, StoredRequest& request) {
    UsageRecord& record = request.sighting.record;
    record.time = instantFromMillis(row.integer());
    request.labelsId = row.integer();
    request.accountId = row.integer();
    for (const auto count :
         {&Usage::input, &Usage::cacheRead, &Usage::cacheWrite5m, &Usage::cacheWrite1h, &Usage::output}) {
        record.usage.*count = row.integer();
    }
    record.usage.reasoning = row.optionalInteger();
    request.price.cost = row.amount();
    request.billed = row.optionalAmount();
    unpackFigures(row.view(), request);
    record.requests = row.integer();
    return m_sharedFields.apply(row.integer(), request);
}

StoredRequest RequestRows::readRequest(Statement& row) {
    StoredRequest request;
    readRequestInto(row, request);
    return request;
}

void RequestRows::readRequestInto(Statement& row, StoredRequest& request) {
    const std::string& shape = readFigures(row, request);
    UsageRecord& record = request.sighting.record;
    record.key = Key::fromBytes(row.view());
    record.requestId = row.view();
    const LabelSet& logged = m_labelSets->at(row.integer());
    record.labels = logged.labels;
    request.sighting.sourceId = logged.sourceId;
    request.sighting.defaults.labels = m_labelSets->at(row.integer()).labels;
    const std::string_view whole = row.view();
    readStoredUsageText(whole.empty() ? fillUsageShape(shape, record.usage) : std::string(whole), record);
    request.sighting.versionId = row.integer();
    record.line = row.integer();
    readTagColumns(row, request.sighting);
    request.id = row.integer();
}

Statement RequestRows::selectFigures(std::string_view condition, TimeSpan span) {
    const std::string columns =
        std::string(figureColumns).append(m_readsTags ? ", " + std::string(tagColumns) : "");
    return m_database->query("SELECT " + columns + " FROM requests " + std::string(condition),
                             toMillis(span.from), toMillis(span.until));
}

void RequestRows::visitFigures(Statement rows, const Visitor& visit) {
    for (StoredRequest request; rows.next();) {
        readFigures(rows, request);
        if (m_readsTags) {
            readTagColumns(rows, request.sighting);
        }
        visit(request);
    }
}

std::vector<StoredRequest> RequestRows::readRequests(Statement rows) {
    std::vector<StoredRequest> requests;
    while (rows.next()) {
        requests.push_back(readRequest(rows));
    }
    return requests;
}

std::vector<StoredRequest> RequestRows::withKey(const Key& key, KeyIndex& index) {
    static const std::string sql = selectRequests("id = ? AND key = ?");
    std::vector<StoredRequest> requests;
    for (const std::int64_t id : index.candidates(key)) {
        m_inserts.flushUpTo(id);
        if (Statement row = m_database->query(sql, id, Blob{key.view()}); row.next()) {
            requests.push_back(readRequest(row));
        }
    }
    std::ranges::sort(requests, {}, &StoredRequest::ordinal);
    return requests;
}

std::vector<StoredRequest> RequestRows::after(std::int64_t id) {
    static const std::string sql = selectRequests("id > ? ORDER BY id LIMIT 4096");
    return readRequests(m_database->query(sql, id));
}

std::vector<std::int64_t> RequestRows::unpricedIds() {
    return readIds(m_database->query("SELECT id FROM requests WHERE cost IS NULL"));
}

std::vector<std::int64_t> RequestRows::idsOfAccount(std::int64_t accountId, Instant from) {
    return readIds(
        m_database->query("SELECT id FROM requests WHERE account_id = ? AND time >= ? ORDER BY time",
                          accountId, toMillis(from)));
}

std::vector<std::int64_t> RequestRows::idsBetween(Instant from, Instant until) {
    return readIds(m_database->query("SELECT id FROM requests WHERE time >= ? AND time < ? ORDER BY time",
                                     toMillis(from), toMillis(until)));
}

std::vector<std::int64_t> RequestRows::assignedIds(std::int64_t sourceId) {
    return readIds(m_database->query("SELECT id FROM requests WHERE account_id != 0 AND labels IN "
                                     "(SELECT id FROM label_sets WHERE source_id = ?)",
                                     sourceId));
}

std::vector<std::int64_t> RequestRows::idsLabelled(const std::function<bool(const LabelSet&)>& isWanted) {
    std::vector<std::string> wanted;
    for (const std::int64_t id : readIds(m_database->query("SELECT id FROM label_sets"))) {
        if (isWanted(m_labelSets->at(id))) {
            wanted.push_back(std::to_string(id));
        }
    }
    if (wanted.empty()) {
        return {};
    }
    return readIds(
        m_database->query("WITH wanted AS (SELECT value FROM json_each(?)) SELECT id FROM requests "
                          "WHERE labels IN wanted OR logged_labels IN wanted OR default_labels IN wanted "
                          "ORDER BY time, id",
                          "[" + joined(wanted) + "]"));
}

std::vector<std::int64_t> RequestRows::idsTagged(std::string_view key, const std::set<std::string>& values) {
    std::vector<std::string> texts;
    std::ranges::transform(values, std::back_inserter(texts), jsonString);
    return readIds(
        m_database->query("SELECT id FROM requests WHERE coalesce(tags ->> ?1, default_tags ->> ?1) IN "
                          "(SELECT value FROM json_each(?2)) ORDER BY time, id",
                          pathOfTag(key), "[" + joined(texts) + "]"));
}

StoredRequest RequestRows::withId(std::int64_t id) {
    static const std::string sql = selectRequests("id = ?");
    return readRequests(m_database->query(sql, id)).at(0);
}

void RequestRows::forEachWithId(std::int64_t first, std::int64_t last,
                                const std::function<void(StoredRequest&)>& visit) {
    static const std::string sql = selectRequests("id BETWEEN ? AND ?");
    StoredRequest request;
    for (Statement row = m_database->query(sql, first, last); row.next();) {
        readRequestInto(row, request);
        visit(request);
    }
}

void RequestRows::forEachBetween(Instant from, Instant until, const Visitor& visit,
                                 std::optional<std::int64_t> accountId) {
    static const std::string sql =
        selectRequests("time >= ?1 AND time < ?2 AND (?3 IS NULL OR account_id = ?3) ORDER BY time");
    for (Statement row = m_database->query(sql, toMillis(from), toMillis(until), accountId); row.next();) {
        visit(readRequest(row));
    }
}

void RequestRows::forEachFiguresBetween(Instant from, Instant until, const Visitor& visit) {
    visitFigures(selectFigures("WHERE time >= ? AND time < ? ORDER BY time", {from, until}), visit);
}

void RequestRows::forEachFiguresLabelled(TimeSpan span, const std::set<std::int64_t>& labelsIds,
                                         const Visitor& visit) {
    const std::string ids = idList(labelsIds);
    Statement rows = selectFigures(
        "WHERE time >= ? AND time < ? AND labels IN (SELECT value FROM json_each(?)) ORDER BY time", span);
    rows.bind(ids);
    visitFigures(std::move(rows), visit);
}

void RequestRows::forEachUnpricedBetween(Instant from, Instant until, const Visitor& visit) {
    visitFigures(selectFigures("INDEXED BY unpriced_requests WHERE cost IS NULL AND time >= ? AND time < ?",
                               {from, until}),
                 visit);
}

bool RequestRows::findShape(const std::string& usageText, const Usage& usage) {
    const bool hasShape = findUsageShape(usageText, usage, m_shape);
    m_shape.resize(hasShape ? m_shape.size() : 0);
    return hasShape;
}

void RequestRows::savePlace(const StoredRequest& request) {
    const Sighting& sighting = request.sighting;
    findShape(storedUsageText(sighting.record), sighting.record.usage);
    m_database->run("UPDATE requests SET traits = ?, version = ?, line = ? WHERE id = ?",
                    m_sharedFields.idOf(request, m_shape), sighting.versionId, sighting.record.line,
                    request.id);
}

void RequestRows::save(StoredRequest& request) {
    if (request.id != 0) {
        remove(request.id);
    }
    const Sighting& sighting = request.sighting;
    const UsageRecord& record = sighting.record;
    const Usage& usage = record.usage;
    const bool isMarked = record.isExportedCopy || record.mayBeSum;
    const std::string marked = isMarked ? storedUsageText(record) : "";
    const std::string& usageText = isMarked ? marked : record.usageJson;
    const bool hasShape = findShape(usageText, usage);
    packFigures(request, m_figures);
    request.id = m_inserts.add(
        request.id, toMillis(record.time), request.labelsId, request.accountId, usage.input, usage.cacheRead,
        usage.cacheWrite5m, usage.cacheWrite1h, usage.output, usage.reasoning,
        request.price.basis != PriceBasis::Unpriced ? std::optional(request.price.cost) : std::nullopt,
        request.billed, Blob{m_figures}, record.requests, m_sharedFields.idOf(request, m_shape),
        Blob{record.key.view()}, record.requestId, m_labelSets->idOf(sighting.sourceId, record.labels),
        m_labelSets->idOf(sighting.sourceId, sighting.defaults.labels),
        hasShape ? std::nullopt : std::optional<std::string_view>(usageText), sighting.versionId, record.line,
        record.labels.tags().toJsonIfAny(), sighting.defaults.labels.tags().toJsonIfAny(),
        record.extent == Extent::SessionRest);
    for (const Labels* labels : {&record.labels, &sighting.defaults.labels}) {
        for (const auto& [key, value] : labels->tags().entries()) {
            if (m_tagKeys.insert(key).second) {
                noteTagInBook(*m_database, key);
            }
        }
    }
}

void RequestRows::remove(std::int64_t id) {
    m_database->run("DELETE FROM requests WHERE id = ?", id);
}

std::vector<Key> RequestRows::keysSeenBy(std::int64_t sourceId) {
    return readKeys(m_database->query("WITH own AS (SELECT id FROM label_sets WHERE source_id = ?) "
                                      "SELECT key FROM requests WHERE logged_labels IN own "
                                      "UNION SELECT key FROM sightings WHERE logged_labels IN own",
                                      sourceId));
}

std::vector<Key> readKeys(Statement rows) {
    std::vector<Key> keys;
    while (rows.next()) {
        keys.push_back(Key::fromBytes(rows.view()));
    }
    return keys;
}

std::string idList(const std::set<std::int64_t>& ids) {
    std::vector<std::string> texts;
    std::ranges::transform(ids, std::back_inserter(texts),
                           [](std::int64_t id) { return std::to_string(id); });
    return "[" + joined(texts) + "]";
}

} // namespace meterbook
