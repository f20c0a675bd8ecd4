#include "core/book/versions/version_table.h"

#include "core/book/storage/request_rows.h"
#include "core/book/versions/file_names.h"
#include "core/book/versions/row_matching.h"
#include "core/sqlite/database.h"

#include <QDataStream>
#include <QIODevice>

namespace meterbook {
namespace {

std::set<std::int64_t> idSetOf(Statement rows) {
    std::set<std::int64_t> ids;
    while (rows.next()) {
        ids.insert(rows.integer());
    }
    return ids;
}

constexpr std::string_view pairColumns =
    "older, newer, kinship, answer, first_written, last_written, holds_older, corrected, added, removed, "
    "cost_change, rows_at_stake, cost_at_stake";

/// Where another file has all of the older's rows, as after a rotation, what holds for that one holds for
/// them.
constexpr std::string_view isShadowedSql = "(NOT p.holds_older AND EXISTS (SELECT 1 FROM version_pairs WHERE "
                                           "older = p.older AND holds_older AND answer = 0))";

/// `condition` knows the pair as p, and its versions as o and n.
std::string selectPairs(std::string_view condition) {
    return "SELECT p.*, o.path, n.path, n.source_id FROM version_pairs AS p JOIN file_versions AS o ON o.id "
           "= older "
           "JOIN file_versions AS n ON n.id = newer WHERE " +
           std::string(condition) + " ORDER BY n.path, o.path, older, newer";
}

std::vector<VersionPair> readPairs(Statement row) {
    std::vector<VersionPair> pairs;
    while (row.next()) {
        // Braces evaluate from left to right, in the columns' order.
        pairs.push_back({row.integer(),
                         row.integer(),
                         static_cast<Kinship>(row.integer()),
                         static_cast<Answer>(row.integer()),
                         {row.integer(), row.integer()},
                         row.boolean(),
                         {row.integer(), row.integer(), row.integer(), row.amountText()},
                         row.integer(),
                         row.amountText(),
                         row.text(),
                         row.text(),
                         row.integer()});
    }
    return pairs;
}

/// Where one of two tables has an undated row, their names say whether they may be versions.
std::set<std::int64_t> namedNeighboursOf(Book& book, const FileVersion& table) {
    std::set<std::int64_t> ids;
    const bool isUndatedSheet = table.rows.size() > 1 &&
                                std::ranges::none_of(table.rows, &FileRow::written) &&
                                hasOneRowPerSubject(table.rows);
    for (Statement row =
             book.database().query("SELECT id, path, first_written = 0 FROM file_versions WHERE table_format "
                                   "!= '' AND table_format = ? AND (? OR first_written = 0)",
                                   table.format, hasUndatedRow(table.rows));
         row.next();) {
        const std::int64_t id = row.integer();
        if (const std::string path = row.text();
            path == table.path || areNamedAlike(path, table.path) ||
            (isUndatedSheet && row.boolean() && !areNamedInSeries(path, table.path))) {
            ids.insert(id);
        }
    }
    return ids;
}

/// What the file held before, if that has some of these days.
std::set<std::int64_t> logBefore(Book& book, const FileVersion& log, WrittenSpan days) {
    return idSetOf(
        book.database().query("SELECT id FROM file_versions WHERE id = (SELECT max(id) FROM file_versions "
                              "WHERE path = ?2 AND source_id = ?3 AND id < ?1 AND rows IS NOT NULL) "
                              "AND table_format = '' AND last_written >= max(?4, ?6) AND first_written <= ?5",
                              log.id, log.path, log.sourceId, days.first, days.last, millisInDay));
}

constexpr unsigned sumBit = 1;
constexpr unsigned moreDigestsBit = 2;

/// Without the digests that not every release has stored, so that a copy is known for one of any version.
Key digestOfRows(std::vector<FileRow> rows) {
    for (FileRow& row : rows) {
        row.tokens = row.looseSubject = 0;
    }
    const QByteArray packed = packedRows(rows);
    return Key::of({packed.constData(), packed.constEnd()});
}

} // namespace

QByteArray packedRows(std::span<const FileRow> rows) {
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    for (const FileRow& row : rows) {
        stream.writeRawData(row.key.bytes.data(), sizeof(Key));
        stream << qint64{row.written} << quint64{row.labels} << quint64{row.subject} << quint64{row.figures}
               << row.hasId;
        const bool hasMore = row.tokens != 0 || row.looseSubject != 0;
        stream << static_cast<quint8>((row.isSum ? sumBit : 0U) | (hasMore ? moreDigestsBit : 0U));
        if (hasMore) {
            stream << row.tokens << row.looseSubject;
        }
    }
    return bytes;
}

std::vector<FileRow> unpackedRows(std::string_view bytes) {
    std::vector<FileRow> rows;
    for (QDataStream stream(QByteArray::fromRawData(bytes.data(), std::ssize(bytes))); !stream.atEnd();) {
        FileRow& row = rows.emplace_back();
        stream.readRawData(row.key.bytes.data(), sizeof(Key));
        qint64 written = 0;
        std::array<quint64, 3> digests{};
        quint8 bits = 0;
        stream >> written >> digests[0] >> digests[1] >> digests[2] >> row.hasId >> bits;
        row.isSum = (bits & sumBit) != 0;
        if ((bits & moreDigestsBit) != 0) {
            stream >> row.tokens >> row.looseSubject;
        }
        std::tie(row.written, row.labels, row.subject, row.figures) =
            std::tuple(written, digests[0], digests[1], digests[2]);
    }
    return rows;
}

std::int64_t beginVersion(Book& book, const VersionStart& start) {
    Database& database = book.database();
    if (const auto unfinished =
            database.integer("SELECT id FROM file_versions WHERE (path, source_id, saved_at, archive, "
                             "is_finished) = (?, ?, ?, ?, 0)",
                             start.path, start.sourceId, start.savedAt, start.archiveId)) {
        return *unfinished;
    }
    database.run("INSERT INTO file_versions (source_id, path, saved_at, archive) VALUES (?, ?, ?, ?)",
                 start.sourceId, start.path, start.savedAt, start.archiveId);
    return database.lastInsertedId();
}

bool finishVersion(Book& book, std::int64_t id, std::int64_t savedAt, const VersionContent& content) {
    const std::vector<FileRow>& rows = content.rows;
    if (rows.empty()) {
        book.database().run("UPDATE file_versions SET is_finished = 1 WHERE id = ? AND NOT is_finished", id);
        return false;
    }
    const QByteArray packed = packedRows(rows);
    const std::string_view bytes(packed.constData(), packed.constEnd());
    const WrittenSpan span = daysSpannedBy(rows);
    // Of one path's versions the last that was read is the latest, even if it came back from a backup.
    return book.database()
        .integer("UPDATE file_versions AS own SET is_finished = 1, has_rejected = ?8,  table_format = ?3, "
                 "first_written = ?4, "
                 "last_written = ?5, digest = ?6, rows = ?7, "
                 "saved_at = max(?2, (SELECT ifnull(max(saved_at) + 1, 0) FROM file_versions WHERE path = "
                 "own.path AND id < own.id AND rows IS NOT NULL AND digest != ?6)) "
                 "WHERE id = ?1 AND digest IS NOT ?6 RETURNING 1",
                 id, savedAt, content.tableFormat, span.first, span.last, Blob{digestOfRows(rows).view()},
                 Blob{bytes}, content.hasRejected)
        .has_value();
}

FileVersion loadVersion(Book& book, std::int64_t id) {
    // A file that goes back to rows that its own path once had is no copy.
    Statement row = book.database().query(
        "SELECT source_id, path, iif(is_no_copy OR EXISTS (SELECT 1 FROM file_versions WHERE path = own.path "
        "AND id < own.id AND digest != own.digest), saved_at, "
        "(SELECT min(saved_at) FROM file_versions WHERE digest = own.digest)), saved_at, (SELECT "
        "max(saved_at) FROM file_versions WHERE digest = own.digest), "
        "digest, table_format, has_rejected, remnant, rows FROM file_versions AS own WHERE id = ?",
        id);
    if (!row.next()) {
        return {.id = id};
    }
    return {id,
            row.integer(),
            row.text(),
            row.integer(),
            row.integer(),
            row.integer(),
            row.text(),
            row.text(),
            row.boolean(),
            static_cast<Remnant>(row.integer()),
            unpackedRows(row.view())};
}

std::set<std::int64_t> neighboursOf(Book& book, const FileVersion& version) {
    const WrittenSpan span = daysSpannedBy(version.rows); // With no dates at all, the first day of 1970.
    return idSetOf(book.database().query(
        "SELECT id FROM file_versions AS other WHERE id != ?1 AND rows IS NOT NULL AND id IN ("
        "SELECT theirs.version FROM sightings AS own JOIN sightings AS theirs USING (key) WHERE own.version "
        "= ?1 AND own.row_kind != 0 UNION ALL "
        "SELECT id FROM file_versions WHERE table_format != '' AND table_format = ?2 AND last_written >= ?3 "
        "AND first_written <= ?4 AND (min(last_written, ?4) >= ?6 OR path = ?5 OR remnant != 0) UNION ALL "
        "SELECT value FROM json_each(?7) UNION ALL "
        "SELECT older FROM version_pairs WHERE newer = ?1) "
        "AND (path = ?5 OR id IN (SELECT older FROM version_pairs WHERE newer = ?1 UNION ALL SELECT newer "
        "FROM version_pairs WHERE older = ?1) OR NOT EXISTS (SELECT 1 FROM version_pairs WHERE older = "
        "other.id AND holds_older AND answer = 0))",
        version.id, version.format, span.first, span.last, version.path, millisInDay,
        idList(version.isTable() ? namedNeighboursOf(book, version) : logBefore(book, version, span))));
}

std::set<std::int64_t> withTwins(Book& book, const std::set<std::int64_t>& ids) {
    return idSetOf(book.database().query("SELECT twin.id FROM json_each(?) JOIN file_versions AS own ON "
                                         "own.id = value JOIN file_versions AS twin USING (digest) "
                                         "WHERE twin.rows IS NOT NULL AND (twin.id = own.id OR "
                                         "twin.table_format != '' AND twin.saved_at > own.saved_at)",
                                         idList(ids)));
}

void forgetRows(Book& book, std::int64_t id) {
    book.database().run("UPDATE file_versions SET rows = NULL WHERE id = ?", id);
    book.database().run(
        "DELETE FROM version_pairs WHERE newer = ?1 OR older = ?1 AND newer NOT IN "
        "(SELECT id FROM file_versions WHERE path = (SELECT path FROM file_versions WHERE id = ?1))",
        id);
}

std::set<std::int64_t> versionWithMembers(Book& book, std::int64_t id) {
    return idSetOf(book.database().query(
        "SELECT id FROM file_versions WHERE id = ?1 OR archive = ?1 AND archive != 0", id));
}

std::set<std::int64_t> unfinishedVersionsOf(Book& book, std::int64_t sourceId, const std::string& path) {
    return idSetOf(book.database().query(
        "SELECT id FROM file_versions WHERE path = ? AND source_id = ? AND NOT is_finished", path, sourceId));
}

std::set<std::int64_t> versionsOfSource(Book& book, std::int64_t sourceId) {
    return idSetOf(book.database().query("SELECT id FROM file_versions WHERE source_id = ?", sourceId));
}

std::string pathOfVersion(Book& book, std::int64_t id) {
    Statement row = book.database().query("SELECT path FROM file_versions WHERE id = ?", id);
    return row.next() ? row.text() : std::string();
}

std::vector<VersionPair> pairsOf(Book& book, std::int64_t id) {
    static const std::string sql = selectPairs("older = ?1 OR newer = ?1");
    return readPairs(book.database().query(sql, id));
}

std::vector<VersionPair> pairsInForce(Book& book, std::int64_t id) {
    static const std::string sql =
        selectPairs("(older = ?1 OR newer = ?1) AND NOT (kinship > 1 AND answer = 0 AND " +
                    std::string(isShadowedSql) + ")");
    return readPairs(book.database().query(sql, id));
}

std::vector<VersionPair> notablePairs(Book& book) {
    // Of three versions, the first is told of beside the second alone.
    static const std::string sql = selectPairs(
        "kinship != 1 AND (kinship != 0 OR corrected + added + removed > 0) AND (answer != 0 OR NOT " +
        std::string(isShadowedSql) +
        ") AND NOT (kinship = 0 AND EXISTS ("
        "SELECT 1 FROM version_pairs AS first JOIN version_pairs AS second ON second.older = first.newer "
        "WHERE first.older = p.older AND second.newer = p.newer))");
    return readPairs(book.database().query(sql));
}

void savePair(Book& book, const VersionPair& pair) {
    static const std::string sql =
        "INSERT OR REPLACE INTO version_pairs VALUES (" + placeholdersFor(pairColumns) + ")";
    book.database().run(sql, pair.olderId, pair.newerId, pair.kinship, pair.answer, pair.span.first,
                        pair.span.last, pair.holdsOlder, pair.changes.corrected, pair.changes.added,
                        pair.changes.removed, pair.changes.cost.toString(), pair.rowsAtStake,
                        pair.costAtStake.toString());
}

void deletePair(Book& book, const VersionPair& pair) {
    book.database().run("DELETE FROM version_pairs WHERE older = ? AND newer = ?", pair.olderId,
                        pair.newerId);
}

Answer earlierAnswerTo(Book& book, const VersionPair& pair) {
    static const std::string sql = selectPairs("answer != 0 AND kinship = ?4 AND (o.path, n.path) IN (VALUES "
                                               "(?1, ?2), (?2, ?1)) AND (?1 != ?2 OR older = ?3)");
    const std::vector<VersionPair> answered =
        readPairs(book.database().query(sql, pair.olderPath, pair.newerPath, pair.olderId, pair.kinship));
    return answered.empty() ? Answer::None : answered.back().answer;
}

} // namespace meterbook
