#include "core/team/push/file_outlines.h"

#include "core/base/strings.h"
#include "core/book/requests.h"
#include "core/book/version_comparison.h"
#include "core/sqlite/database.h"
#include "core/team/push/former_selves.h"

namespace meterbook {
namespace {

/// A version as the team may have it, and what its book makes of each row.
struct Outline {
    FileVersion version;
    Labels labels;
    std::vector<std::string> lineages;
    std::vector<std::string> costs;
};

/// A key lets its holder add a sighting, so an outline's rows have a digest in its place.
std::vector<FileRow> withHiddenKeys(std::vector<FileRow> rows) {
    for (FileRow& row : rows) {
        row.key = Key::of(row.key.view());
    }
    return rows;
}

Outline outlineOf(Book& own, std::int64_t id, const Catalogue& catalogue) {
    const Snapshot snapshot(own);
    Outline outline{.version = loadVersion(own, id)};
    FileVersion& version = outline.version;
    std::vector<FileRow> rows = std::exchange(version.rows, {});
    if (!version.isTable() && std::ranges::any_of(rows, &FileRow::isFinelyTimed)) {
        rows.clear();
    }
    const Exclusions exclusions = requireMembership(own).exclusions;
    const std::unordered_map<std::int64_t, Source> sources = sourcesById(own);
    const auto isLeftOut = [&](const Sighting& each) {
        return exclusions.covers(sources.at(each.sourceId)) ||
               exclusions.projects.contains(each.resolved().labels[Label::Project]);
    };
    Pricer pricer(catalogue);
    for (std::size_t i = 0; const KnownKey& known : loadKnownKeys(own, keysOfRows(rows))) {
        const FileRow& row = rows[i++];
        const auto seen = std::ranges::find(known.sightings, id, &Sighting::versionId);
        const bool isSeen = seen != known.sightings.end();
        if ((isSeen && isLeftOut(*seen)) ||
            std::ranges::any_of(known.requests, isLeftOut, &StoredRequest::sighting)) {
            version.hasRejected = true; // What it seems to lack is not deleted.
            continue;
        }
        version.rows.push_back(row);
        outline.lineages.push_back(std::to_string(isSeen ? seen->lineage : Sighting::replaced));
        outline.costs.push_back(isSeen ? pricer.price(seen->resolved()).cost.toString() : "0");
        outline.labels.fillFrom(isSeen ? seen->defaults.labels : Labels());
    }
    return outline;
}

std::string outlineTextOf(const Labels& labels) {
    std::string text;
    for (const Label label : storedLabels) {
        text.append(toQString(labels[label]).replace('\n', ' ').toStdString()).append("\n");
    }
    return trimmed(text).empty() ? "" : text;
}

/// By the version's id: what changes when its outline does.
std::map<std::int64_t, std::string> digestsToShare(Book& own) {
    const Snapshot snapshot(own);
    const Exclusions exclusions = requireMembership(own).exclusions;
    const std::unordered_map<std::int64_t, Source> sources = sourcesById(own);
    std::map<std::int64_t, std::string> digests;
    for (Statement row = own.database().query(
             "SELECT source_id, id, hex(digest) || saved_at || ' ' || (SELECT ifnull(group_concat(hex(key) "
             "|| lineage), '') FROM sightings WHERE version = own.id AND row_kind != 0 ) "
             "FROM file_versions AS own WHERE rows IS NOT NULL");
         row.next();) {
        if (!exclusions.covers(sources.at(row.integer()))) {
            const std::int64_t id = row.integer();
            digests[id] =
                Key::of(row.text() + joined(exclusions.projects) + joined(exclusions.sourcePaths)).toHex();
        }
    }
    return digests;
}

std::string hexOfRows(std::span<const FileRow> rows) {
    return packedRows(rows).toHex().toStdString();
}

void shareOutline(TeamServer& server, const std::string& book, const Outline& outline,
                  const std::string& family, const std::string& digest) {
    const FileVersion& version = outline.version;
    const std::vector<FileRow> hidden = withHiddenKeys(version.rows);
    const std::string name = hidden.empty() ? "" : std::filesystem::path(version.path).filename().string();
    const WrittenSpan days = daysSpannedBy(hidden);
    const bool isDatedTable = version.isTable() && std::ranges::any_of(hidden, &FileRow::written);
    std::vector<std::string> haveIds;
    std::ranges::transform(hidden, std::back_inserter(haveIds),
                           [](const FileRow& row) { return row.hasId ? "t" : "f"; });
    TeamServer::Transaction transaction(server);
    const std::string id = server.value(
        "INSERT INTO file_outlines (book, version, name, saved_at, table_format, digest, rows, place, "
        "labels, "
        "is_partial, days) VALUES ($1, $2, $3, $4, $5, $6, decode($7, 'hex'), $8, $9, $10, $11) "
        "ON CONFLICT (member, book, version) DO UPDATE SET (name, saved_at, digest, rows, place, labels, "
        "is_partial, days) = ($3, $4, $6, excluded.rows, $8, $9, $10, $11) RETURNING id",
        {book, std::to_string(version.id), name, std::to_string(version.savedAt), version.format, digest,
         hexOfRows(hidden), Key::of(family + version.path).toHex(), outlineTextOf(outline.labels),
         version.hasRejected ? "t" : "f",
         isDatedTable ? "[" + std::to_string(days.first) + "," + std::to_string(days.last) + "]" : "empty"});
    server.run("DELETE FROM outline_keys WHERE outline = $1", {id});
    server.run("INSERT INTO outline_keys SELECT $1, * FROM unnest($2::uuid[], $3::uuid[], $4::bigint[], "
               "$5::boolean[], $6::numeric[])",
               {id, keysParameter(keysOfRows(hidden)), keysParameter(keysOfRows(version.rows)),
                arrayParameter(outline.lineages), arrayParameter(haveIds), arrayParameter(outline.costs)});
    transaction.commit();
}

} // namespace

bool shareOutlines(TeamServer& server, Book& own, const std::string& book, const Catalogue& catalogue) {
    std::map<std::int64_t, std::string> digests = digestsToShare(own);
    const bool hasAny = !digests.empty();
    std::vector<std::string> gone;
    server.forEachRow("SELECT version, digest FROM file_outlines WHERE book = $1", {book},
                      [&](ServerRow& row) {
                          const std::int64_t id = row.integer();
                          if (const auto found = digests.find(id); found == digests.end()) {
                              gone.push_back(std::to_string(id));
                          } else if (found->second == row.view()) {
                              digests.erase(found);
                          }
                      });
    const std::vector<std::string> formerIds = formerIdsOf(own);
    for (const auto& [id, digest] : digests) {
        shareOutline(server, book, outlineOf(own, id, catalogue),
                     formerIds.empty() ? book : formerIds.front(), digest);
    }
    if (!gone.empty()) {
        server.run("DELETE FROM file_outlines WHERE book = $1 AND version = ANY ($2::bigint[])",
                   {book, arrayParameter(gone)});
    }
    return hasAny;
}

void withdrawFromOutlines(TeamServer& server, const std::string& book, std::span<const Key> keys) {
    std::set<Key> digests;
    std::ranges::transform(keys, std::inserter(digests, digests.end()),
                           [](const Key& key) { return Key::of(key.view()); });
    std::map<std::string, std::vector<FileRow>> rowsById;
    server.forEachRow(
        "SELECT id, encode(rows, 'hex') FROM file_outlines WHERE book = $1 AND id IN (SELECT outline FROM "
        "outline_keys WHERE key = ANY ($2))",
        {book, keysParameter(keys)}, [&](ServerRow& row) {
            std::vector<FileRow>& rows = rowsById[row.text()];
            rows = rowsOfOutline(row.view());
            std::erase_if(rows, [&](const FileRow& each) { return digests.contains(each.key); });
        });
    for (const auto& [id, rows] : rowsById) {
        TeamServer::Transaction transaction(server);
        if (rows.empty()) {
            server.run("DELETE FROM file_outlines WHERE id = $1", {id});
        } else {
            server.run("UPDATE file_outlines SET rows = decode($2, 'hex'), digest = md5($2), is_partial = "
                       "true WHERE id = $1",
                       {id, hexOfRows(rows)});
            server.run("DELETE FROM outline_keys WHERE outline = $1 AND key = ANY ($2)",
                       {id, keysParameter(keys)});
        }
        transaction.commit();
    }
}

std::vector<FileRow> rowsOfOutline(std::string_view hex) {
    return unpackedRows(
        QByteArray::fromHex(QByteArray::fromRawData(hex.data(), std::ssize(hex))).toStdString());
}

Labels labelsOfOutline(std::string_view text) {
    const QStringList lines = toQString(text).split('\n');
    Labels labels;
    for (qsizetype i = 0; const Label label : storedLabels) {
        labels[label] = lines.value(i++).toStdString();
    }
    return labels;
}

} // namespace meterbook
