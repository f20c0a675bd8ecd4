#include "core/book/request_rows.h"

#include "core/base/text.h"

namespace meterbook {
namespace {

constexpr std::string_view sightingColumns =
    "key, request_id, format, time, time_origin, counted_at, logged_labels, default_labels, service_tier, "
    "default_tier, region, completeness, finished, input, cache_read, cache_write_5m, cache_write_1h, "
    "output, "
    "audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches, "
    "reasoning, reported_cost, usage_json, reported_billed";

constexpr std::array costPartColumns = {&CostParts::input,      &CostParts::cacheRead, &CostParts::cacheWrite,
                                        &CostParts::output,     &CostParts::fees,      &CostParts::reasoning,
                                        &CostParts::cacheSaving};

std::string requestColumns() {
    return std::string(sightingColumns) +
           ", ordinal, labels, price_basis, card_version, unpriced_reason, cost, input_cost, "
           "cache_read_cost, "
           "cache_write_cost, output_cost, fee_cost, reasoning_cost, cache_saving, account_id, billed, "
           "joined_after, id";
}

std::string selectRequests(std::string_view condition) {
    return "SELECT " + requestColumns() + " FROM requests WHERE " + std::string(condition);
}

std::vector<std::int64_t> readIds(Statement rows) {
    std::vector<std::int64_t> ids;
    while (rows.next()) {
        ids.push_back(rows.integer());
    }
    return ids;
}

} // namespace

Totals StoredRequest::totals() const {
    const UsageRecord& record = sighting.record;
    const Usage& usage = record.usage;
    const bool isUnbilled = !billed && (accountId != 0 || price.basis == PriceBasis::Unpriced);
    return {.requests = 1,
            .unpricedRequests = price.basis == PriceBasis::Unpriced ? 1 : 0,
            .incompleteRequests = record.completeness != Completeness::Final ? 1 : 0,
            .undatedRequests = record.timeOrigin == TimeOrigin::FileTime ? 1 : 0,
            .unbilledRequests = isUnbilled ? 1 : 0,
            .inputTokens = usage.input,
            .cacheReadTokens = usage.cacheRead,
            .cacheWriteTokens = usage.cacheWrite(),
            .outputTokens = usage.output,
            .reasoningTokens = usage.reasoning.value_or(0),
            .outputTokensWithReasoningCount = usage.reasoning ? usage.output : 0,
            .cost = price.cost,
            .billed = billed.value_or(accountId != 0 ? Money() : price.cost),
            .inputCost = price.parts.input,
            .cacheReadCost = price.parts.cacheRead,
            .cacheWriteCost = price.parts.cacheWrite,
            .outputCost = price.parts.output,
            .feeCost = price.parts.fees,
            .reasoningCost = price.parts.reasoning,
            .cacheSaving = price.parts.cacheSaving};
}

void RequestRows::bindSighting(Statement& statement, const Sighting& sighting) {
    const UsageRecord& record = sighting.record;
    const std::int64_t logged = m_labelSets->idOf(sighting.sourceId, record.labels);
    const std::int64_t defaults = m_labelSets->idOf(sighting.sourceId, sighting.defaults.labels);
    statement.bind(Blob{record.key.view()}, record.requestId, record.format, toMillis(record.time),
                   record.timeOrigin, toMillis(sighting.countedAt), logged, defaults,
                   record.terms.serviceTier, sighting.defaults.serviceTier, record.terms.region,
                   record.completeness, record.finished);
    for (const auto count : usageCounts) {
        statement.bind(record.usage.*count);
    }
    statement.bind(record.usage.reasoning, record.reportedCost, record.usageJson, record.reportedBilled);
}

Sighting RequestRows::readSighting(Statement& row) {
    Sighting sighting;
    UsageRecord& record = sighting.record;
    record.key = Key::fromBytes(row.text());
    record.requestId = row.text();
    record.format = row.text();
    record.time = instantFromMillis(row.integer());
    record.timeOrigin = static_cast<TimeOrigin>(row.integer());
    sighting.countedAt = instantFromMillis(row.integer());
    const LabelSet& logged = m_labelSets->at(row.integer());
    record.labels = logged.labels;
    sighting.sourceId = logged.sourceId;
    sighting.defaults.labels = m_labelSets->at(row.integer()).labels;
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

StoredRequest RequestRows::readRequest(Statement& row) {
    StoredRequest request{.sighting = readSighting(row)};
    request.ordinal = row.integer();
    request.labelsId = row.integer();
    request.price.basis = static_cast<PriceBasis>(row.integer());
    request.price.cardVersion = row.text();
    request.price.unpricedReason = row.text();
    request.price.cost = row.amount();
    for (const auto part : costPartColumns) {
        request.price.parts.*part = row.amount();
    }
    request.accountId = row.integer();
    request.billed = row.optionalAmount();
    request.joinedAfter = row.integer();
    request.id = row.integer();
    return request;
}

std::vector<StoredRequest> RequestRows::readRequests(Statement rows) {
    std::vector<StoredRequest> requests;
    while (rows.next()) {
        requests.push_back(readRequest(rows));
    }
    return requests;
}

std::vector<StoredRequest> RequestRows::withKey(const Key& key) {
    static const std::string sql = selectRequests("key = ? ORDER BY ordinal");
    return readRequests(m_database->query(sql, Blob{key.view()}));
}

std::vector<StoredRequest> RequestRows::after(std::int64_t id) {
    static const std::string sql = selectRequests("id > ? ORDER BY id LIMIT 4096");
    return readRequests(m_database->query(sql, id));
}

std::vector<std::int64_t> RequestRows::unpricedIds() {
    return readIds(m_database->query("SELECT id FROM requests WHERE price_basis = 0"));
}

std::vector<std::int64_t> RequestRows::idsOfAccount(std::int64_t accountId, Instant from) {
    return readIds(
        m_database->query("SELECT id FROM requests WHERE account_id = ? AND time >= ? ORDER BY time",
                          accountId, toMillis(from)));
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

StoredRequest RequestRows::withId(std::int64_t id) {
    static const std::string sql = selectRequests("id = ?");
    return readRequests(m_database->query(sql, id)).at(0);
}

void RequestRows::forEachBetween(Instant from, Instant until, const Visitor& visit,
                                 std::optional<std::int64_t> accountId) {
    static const std::string sql =
        selectRequests("time >= ?1 AND time < ?2 AND (?3 IS NULL OR account_id = ?3) ORDER BY time");
    for (Statement row = m_database->query(sql, toMillis(from), toMillis(until), accountId); row.next();) {
        visit(readRequest(row));
    }
}

void RequestRows::forEachUnpricedBetween(Instant from, Instant until, const Visitor& visit) {
    static const std::string sql = "SELECT " + requestColumns() +
                                   " FROM requests INDEXED BY unpriced_requests "
                                   "WHERE price_basis = 0 AND time >= ? AND time < ?";
    for (Statement row = m_database->query(sql, toMillis(from), toMillis(until)); row.next();) {
        visit(readRequest(row));
    }
}

void RequestRows::save(StoredRequest& request) {
    static const std::string sql =
        "INSERT INTO requests (" + requestColumns() + ") VALUES (" + placeholdersFor(requestColumns()) + ")";
    if (request.id != 0) {
        remove(request.id);
    }
    const PricedRequest& price = request.price;
    Statement insert = m_database->query(sql);
    bindSighting(insert, request.sighting);
    insert.bind(request.ordinal, request.labelsId, price.basis, price.cardVersion, price.unpricedReason,
                price.cost);
    for (const auto part : costPartColumns) {
        insert.bind(price.parts.*part);
    }
    insert.bind(request.accountId, request.billed, request.joinedAfter);
    insert.bind(request.id != 0 ? std::optional(request.id) : std::nullopt).run();
    request.id = m_database->lastInsertedId();
}

void RequestRows::remove(std::int64_t id) {
    m_database->run("DELETE FROM requests WHERE id = ?", id);
}

std::vector<Key> RequestRows::keysSeenBy(std::int64_t sourceId) {
    Statement row = m_database->query("WITH own AS (SELECT id FROM label_sets WHERE source_id = ?) "
                                      "SELECT key FROM requests WHERE logged_labels IN own "
                                      "UNION SELECT key FROM sightings WHERE logged_labels IN own",
                                      sourceId);
    std::vector<Key> keys;
    while (row.next()) {
        keys.push_back(Key::fromBytes(row.text()));
    }
    return keys;
}

std::vector<Sighting> RequestRows::sightingsWithKey(const Key& key) {
    static const std::string sql =
        "SELECT " + std::string(sightingColumns) + ", is_alias FROM sightings WHERE key = ? ORDER BY rowid";
    std::vector<Sighting> sightings;
    for (Statement row = m_database->query(sql, Blob{key.view()}); row.next();) {
        Sighting& sighting = sightings.emplace_back(readSighting(row));
        sighting.record.isAlias = row.boolean();
    }
    return sightings;
}

void RequestRows::replaceSightings(const Key& key, std::span<const Sighting> sightings) {
    static const std::string sql = "INSERT INTO sightings (" + std::string(sightingColumns) +
                                   ", is_alias) VALUES (" + placeholdersFor(sightingColumns) + ", ?)";
    m_database->run("DELETE FROM sightings WHERE key = ?", Blob{key.view()});
    for (const Sighting& sighting : sightings) {
        Statement insert = m_database->query(sql);
        bindSighting(insert, sighting);
        insert.bind(sighting.record.isAlias).run();
    }
}

std::int64_t lastRequestId(Database& database) {
    return database.integer("SELECT max(id) FROM requests").value_or(0);
}

} // namespace meterbook
