// Keeping the pairs of versions up to date, as versions come and go and the user answers.

#include "core/book/requests.h"
#include "core/book/settlement.h"
#include "core/book/storage/request_rows.h"
#include "core/book/versions/row_matching.h"
#include "core/book/versions/standings.h"
#include "core/sqlite/database.h"

namespace meterbook {
namespace {

class Pairing {
public:
    Pairing(Book& book, RequestWriter& writer) : m_book(&book), m_writer(&writer) {}

    /// Gives the versions whose rows may now stand otherwise.
    std::set<std::int64_t> pairUp(const std::set<std::int64_t>& ids) {
        // Oldest first, and each with those before it, so that a growing export is set against its last
        // version alone.
        std::vector<FileVersion> order;
        for (const std::int64_t id : ids) {
            order.emplace_back(loadVersion(*m_book, id)).rows = {};
        }
        std::ranges::sort(order, &FileVersion::isOlderThan);
        std::set<std::int64_t> waiting = ids;
        std::set<std::int64_t> affected;
        for (const FileVersion& next : order) {
            waiting.erase(next.id);
            const FileVersion version = load(next.id);
            for (const std::int64_t otherId : neighboursOf(*m_book, version)) {
                if (!waiting.contains(otherId)) {
                    const FileVersion other = load(otherId);
                    const auto [older, newer] =
                        std::minmax(version, other, std::mem_fn(&FileVersion::isOlderThan));
                    pair(older, newer);
                    affected.insert({version.id, otherId});
                }
            }
        }
        return affected;
    }

    /// What its import gave it, as its rows have that.
    [[nodiscard]] Defaults defaultsOf(const FileVersion& version) const {
        Defaults defaults;
        if (!version.rows.empty()) {
            m_writer->edit(std::array{version.rows.front().key, version.rows.back().key},
                           [&](const std::vector<Sighting>& sightings) {
                               if (const auto own =
                                       std::ranges::find(sightings, version.id, &Sighting::versionId);
                                   own != sightings.end()) {
                                   defaults.fillFrom(own->defaults);
                               }
                           });
        }
        return defaults;
    }

    /// A corrected row stays with the account and the project of the row that it corrects.
    void passOnDefaults(const VersionPair& pair, Defaults defaults) const {
        if (pair.reach() == Reach::None ||
            pair.changes.corrected + pair.changes.added + pair.changes.removed == 0) {
            return;
        }
        const AccountResolver& resolver = m_writer->resolver();
        const FileVersion newer = loadVersion(*m_book, pair.newerId);
        if (const std::int64_t account = resolver.chooseBySource(loadVersion(*m_book, pair.olderId).sourceId);
            account != 0 && defaults.labels[Label::Account].empty() &&
            resolver.chooseBySource(newer.sourceId) == 0) {
            defaults.labels[Label::Account] = resolver.nameOf(account);
        }
        inheritDefaults(*m_book, *m_writer, newer.id, defaults);
    }

private:
    /// A remnant loses rows when a file that was out of reach is counted afresh, and has them under other
    /// keys.
    [[nodiscard]] FileVersion load(std::int64_t id) const {
        FileVersion version = loadVersion(*m_book, id);
        if (version.remnant != Remnant::None) {
            std::set<Key> present;
            m_writer->edit(keysOfRows(version.rows), [&](const std::vector<Sighting>& sightings) {
                if (std::ranges::count(sightings, id, &Sighting::versionId) > 0) {
                    present.insert(sightings.front().record.key);
                }
            });
            std::erase_if(version.rows, [&](const FileRow& row) { return !present.contains(row.key); });
        }
        return version;
    }

    void pair(const FileVersion& older, const FileVersion& newer) {
        const Defaults ofOlder = defaultsOf(older);
        std::optional<Comparison> found =
            compare(older, newer, originsOf(ofOlder.labels, defaultsOf(newer).labels));
        if (found) {
            found->pair.answer = earlierAnswerTo(*m_book, found->pair);
        }
        for (const VersionPair& known : pairsOf(*m_book, older.id)) {
            if (known.olderId != newer.id && known.newerId != newer.id) {
                continue;
            }
            // The rows that a file has replaced itself are gone, so their cost cannot be told again.
            if (found && older.path == newer.path && known.kinship == found->pair.kinship) {
                found->pair.changes = known.changes;
                found->olderOnly.clear();
                found->newerOnly.clear();
            }
            deletePair(*m_book, known);
        }
        if (found) {
            VersionPair& pair = found->pair;
            const std::optional<Money> replaced = costOf(found->olderOnly, older.id);
            pair.changes.cost +=
                costOf(found->newerOnly, newer.id).value_or(Money()) - replaced.value_or(Money());
            pair.changes =
                replaced ? pair.changes : RowChanges(); // An earlier version has made them already.
            pair.costAtStake = costOf(found->atStake, older.id).value_or(Money());
            savePair(*m_book, pair);
            if (pair.kinship != Kinship::MayReplace) {
                passOnDefaults(pair, ofOlder);
            }
        }
    }

    /// Nothing if the version no longer has them all.
    [[nodiscard]] std::optional<Money> costOf(std::span<const Key> keys, std::int64_t versionId) const {
        Money cost;
        std::size_t found = 0;
        m_writer->edit(keys, [&](const std::vector<Sighting>& sightings) {
            if (const auto own = std::ranges::find(sightings, versionId, &Sighting::versionId);
                own != sightings.end()) {
                cost += m_writer->calculator().costOf(*own);
                ++found;
            }
        });
        return found == keys.size() ? std::optional(cost) : std::nullopt;
    }

    Book* m_book;
    RequestWriter* m_writer;
};

StoreOutcome applyStandings(Book& book, RequestWriter& writer, std::set<std::int64_t> affected) {
    StoreOutcome outcome;
    while (!affected.empty()) {
        Standings standings(book);
        outcome += standings.apply(writer, affected);
        affected = Pairing(book, writer).pairUp(withTwins(book, standings.orphans()));
    }
    return outcome;
}

std::vector<Key> keysShownBy(Book& book, const std::set<std::int64_t>& ids) {
    return readKeys(
        book.database().query("WITH ids AS (SELECT value FROM json_each(?)) SELECT key FROM requests WHERE "
                              "version IN ids UNION SELECT key FROM sightings WHERE version IN ids",
                              idList(ids)));
}

} // namespace

StoreOutcome inheritDefaults(Book& book, RequestWriter& writer, std::int64_t id, const Defaults& defaults) {
    if (defaults == Defaults()) {
        return {};
    }
    return writer.edit(keysShownBy(book, {id}), [&](std::vector<Sighting>& sightings) {
        for (Sighting& each : sightings) {
            each.defaults.fillFrom(each.versionId == id ? defaults : Defaults());
        }
    });
}

StoreOutcome compareVersions(Book& book, RequestWriter& writer, const std::set<std::int64_t>& ids) {
    return applyStandings(book, writer, Pairing(book, writer).pairUp(withTwins(book, ids)));
}

StoreOutcome dropVersions(Book& book, RequestWriter& writer, const std::set<std::int64_t>& ids) {
    if (ids.empty()) {
        return {};
    }
    Database& database = book.database();
    const std::string list = idList(ids);
    const std::vector<Key> keys = keysShownBy(book, ids);
    std::set<std::int64_t> affected;
    for (const std::int64_t id : ids) {
        for (const VersionPair& pair : pairsOf(book, id)) {
            affected.insert({pair.olderId, pair.newerId});
        }
    }
    StoreOutcome outcome = writer.edit(keys, [&](std::vector<Sighting>& sightings) {
        std::erase_if(sightings, [&](const Sighting& each) { return ids.contains(each.versionId); });
        std::ranges::transform(sightings, std::inserter(affected, affected.end()), &Sighting::versionId);
    });
    database.run("DELETE FROM file_versions WHERE id IN (SELECT value FROM json_each(?))", list);
    // Some were compared only with these, which had all of their rows.
    affected.merge(Pairing(book, writer).pairUp(withTwins(book, affected)));
    outcome += applyStandings(book, writer, affected);
    return outcome;
}

std::set<std::int64_t> accountsOfPair(Book& book, const VersionPair& pair) {
    const AccountResolver resolver(book);
    std::set<std::int64_t> accountIds;
    for (const KnownKey& known : loadKnownKeys(book, keysShownBy(book, {pair.olderId, pair.newerId}))) {
        std::ranges::transform(known.requests, std::inserter(accountIds, accountIds.end()),
                               &StoredRequest::accountId);
        for (const Sighting& each : known.sightings) {
            if (each.isReplaced()) {
                accountIds.insert(resolver.choose(each.resolved().labels, each.sourceId));
            }
        }
    }
    return accountIds;
}

void answerPairs(Book& book, std::span<const VersionPair> pairs, Answer answer) {
    RequestWriter writer(book);
    Pairing pairing(book, writer);
    std::set<std::int64_t> affected;
    for (VersionPair pair : pairs) {
        pair.answer = answer;
        affected.insert({pair.olderId, pair.newerId});
        if (pair.kinship == Kinship::MayBeUndone && answer == Answer::Replaces) {
            book.database().run("UPDATE file_versions SET is_no_copy = 1 WHERE id = ?", pair.olderId);
            affected.merge(pairing.pairUp({pair.olderId}));
            continue;
        }
        book.database().run("UPDATE version_pairs SET answer = ? WHERE older = ? AND newer = ?", answer,
                            pair.olderId, pair.newerId);
        if (answer == Answer::Replaces) {
            pairing.passOnDefaults(pair, pairing.defaultsOf(loadVersion(book, pair.olderId)));
        } else if (pair.holdsOlder) {
            affected.merge(pairing.pairUp({pair.olderId}));
        }
    }
    applyStandings(book, writer, affected);
    settleInside(book, writer);
    writer.commit();
}

} // namespace meterbook
