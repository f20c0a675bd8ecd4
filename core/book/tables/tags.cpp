#include "core/book/tags.h"

#include "core/book/recounts.h"
#include "core/book/storage/tag_columns.h"
#include "core/book/transaction.h"
#include "core/sqlite/database.h"

namespace meterbook {
namespace {

TagKeys tagKeysThat(std::span<const TagKey> all, bool TagKey::* hold) {
    TagKeys keys;
    for (const TagKey& each : all) {
        if (each.*hold) {
            keys.insert(each.key);
        }
    }
    return keys;
}

void noteTeamsChanges(Database& database, const std::string& key) {
    database.run(
        "INSERT INTO team_changes (key) SELECT key FROM (SELECT key, tags, default_tags FROM requests "
        "UNION ALL SELECT key, tags, default_tags FROM sightings) WHERE (SELECT is_sharing FROM team) "
        "AND coalesce(tags ->> ?1, default_tags ->> ?1) IS NOT NULL GROUP BY key",
        pathOfTag(key));
}

} // namespace

std::vector<TagKey> loadTagKeys(Book& book) {
    std::vector<TagKey> keys;
    for (Statement row = book.database().query(
             "SELECT key, is_kept, is_asked, is_dropped, is_in_book, is_shared FROM tag_keys ORDER BY id");
         row.next();) {
        keys.push_back(
            {row.text(), row.boolean(), row.boolean(), row.boolean(), row.boolean(), row.boolean()});
    }
    return keys;
}

KeptTags loadKeptTags(Book& book) {
    const std::vector<TagKey> all = loadTagKeys(book);
    return {tagKeysThat(all, &TagKey::isKept), tagKeysThat(all, &TagKey::isAsked)};
}

TagKeys droppedTagKeys(Book& book) {
    return tagKeysThat(loadTagKeys(book), &TagKey::isDropped);
}

TagKeys sharedTagKeys(Book& book) {
    return tagKeysThat(loadTagKeys(book), &TagKey::isShared);
}

std::vector<Label> tagsInBook(Book& book) {
    std::vector<Label> tags;
    for (Statement row = book.database().query(
             "SELECT key FROM tag_keys WHERE is_in_book ORDER BY is_kept DESC, id LIMIT 32");
         row.next();) {
        tags.push_back(tagLabel(row.view()));
    }
    return tags;
}

void keepTags(Book& book, const TagKeys& keys) {
    KeptTags kept = loadKeptTags(book);
    if (std::ranges::includes(kept.asked, keys)) {
        return;
    }
    kept.keys.insert(keys.begin(), keys.end());
    if (kept.keys.size() > mostTags) {
        throw Failure("A book keeps at most 16 tags. Drop one first.");
    }
    WriteTransaction transaction(book);
    for (const std::string& key : keys) {
        book.database().run("INSERT INTO tag_keys (key, is_kept, is_asked) VALUES (?, 1, 1) ON CONFLICT DO "
                            "UPDATE SET (is_kept, is_asked, is_dropped) = (1, 1, 0)",
                            key);
    }
    orderRecount(book);
    transaction.commit();
}

Result<void> dropTag(Book& book, const std::string& key) {
    WriteTransaction transaction(book);
    Database& database = book.database();
    if (database.integer("SELECT 1 FROM account_rules WHERE label = ?", nameOf(tagLabel(key)))) {
        return fail("An account rule goes by the tag " + quote(key) + ". Remove that first.");
    }
    if (database.integer("SELECT 1 FROM budgets, json_tree(terms) WHERE json_tree.key = ?",
                         nameOf(tagLabel(key)))) {
        return fail("A budget goes by the tag " + quote(key) + ". Remove that first.");
    }
    if (sharedTagKeys(book).contains(key)) {
        noteTeamsChanges(database, key);
    }
    if (!database.integer("UPDATE tag_keys SET (is_kept, is_asked, is_dropped, is_in_book, is_shared) = (0, "
                          "0, 1, 0, 0) WHERE key = ? RETURNING 1",
                          key)) {
        return fail("The book has no tag " + quote(key) + ".");
    }
    database.runScript("PRAGMA secure_delete = ON"); // It may have been dropped for what it held.
    for (const std::string table : {"requests", "sightings"}) {
        database.run("UPDATE " + table +
                         " SET tags = nullif(json_remove(tags, ?1), '{}') WHERE tags ->> ?1 IS NOT NULL",
                     pathOfTag(key));
    }
    // What an import gave stays, since it tells tables apart. A default that no sighting has is a sender's.
    database.run("UPDATE requests SET default_tags = nullif(json_remove(default_tags, ?1), '{}') WHERE "
                 "default_tags ->> ?1 "
                 "IS NOT NULL AND key IN (SELECT key FROM sightings GROUP BY key HAVING count(default_tags "
                 "->> ?1) = 0)",
                 pathOfTag(key));
    if (database.integer("SELECT 1 FROM requests WHERE default_tags ->> ? IS NOT NULL", pathOfTag(key))) {
        noteTagInBook(database, key);
    }
    transaction.commit();
    return {};
}

void shareTag(Book& book, const std::string& key, bool isShared) {
    if (sharedTagKeys(book).contains(key) == isShared) {
        return;
    }
    WriteTransaction transaction(book);
    book.database().run(
        "INSERT INTO tag_keys (key, is_shared) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET is_shared = ?2", key,
        isShared);
    noteTeamsChanges(book.database(), key);
    transaction.commit();
}

std::vector<std::string> noteOtherTagKeys(Book& book, const TagKeys& keys) {
    std::vector<std::string> added;
    std::ranges::copy_if(keys, std::back_inserter(added), [&](const std::string& key) {
        return book.database()
            .integer("INSERT INTO tag_keys (key) SELECT ? WHERE (SELECT count(*) FROM tag_keys WHERE NOT "
                     "is_in_book) < 200 "
                     "ON CONFLICT DO NOTHING RETURNING 1",
                     key)
            .has_value();
    });
    return added;
}

void replaceTagsInBook(Book& book, const TagKeys& keys) {
    if (keys == tagKeysThat(loadTagKeys(book), &TagKey::isInBook)) {
        return;
    }
    book.database().run("UPDATE tag_keys SET is_in_book = 0");
    for (const std::string& key : keys) {
        noteTagInBook(book.database(), key);
    }
}

} // namespace meterbook
