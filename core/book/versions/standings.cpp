#include "core/book/versions/standings.h"

#include "core/book/storage/request_rows.h"
#include "core/book/versions/row_matching.h"
#include "core/sqlite/database.h"

#include <ranges>

namespace meterbook {

Standings::Known& Standings::known(std::int64_t id) {
    const auto [entry, isNew] = m_known.try_emplace(id);
    if (isNew) {
        const FileVersion version = loadVersion(*m_book, id);
        entry->second = {.sourceId = version.sourceId,
                         .isRemnant = version.remnant != Remnant::None,
                         .hasUndatedRow = hasUndatedRow(version.rows),
                         .pairs = pairsInForce(*m_book, id)};
        for (const FileRow& row : version.rows) {
            entry->second.rows.emplace(row.key, row);
        }
    }
    return entry->second;
}

const FileRow* Standings::rowOf(const Sighting& sighting) {
    if (sighting.record.rowKind == RowKind::None) {
        return nullptr;
    }
    const Known& version = known(sighting.versionId);
    const auto row = version.rows.find(sighting.record.key);
    return row == version.rows.end() ? nullptr : &row->second;
}

/// Whether the pair's reach may take in this row of the older.
bool Standings::reaches(const VersionPair& pair, const FileRow& row) {
    return pair.spans(row.written) ||
           (row.written == 0 && pair.reach() != Reach::None && known(pair.newerId).hasUndatedRow);
}

/// For a row that the newer lacks.
bool Standings::givesWay(const VersionPair& pair, const FileRow& row) {
    if (row.hasId && pair.olderPath != pair.newerPath) {
        return false;
    }
    if (pair.reach() != Reach::Corrected) {
        return true;
    }
    Known& newer = known(pair.newerId);
    const Known& older = known(pair.olderId);
    const auto [subjects, isNew] = newer.correctedSubjects.try_emplace(pair.olderId);
    if (isNew && !older.isRemnant) {
        for (const auto& [key, each] : newer.rows) {
            if (!older.rows.contains(key)) {
                subjects->second.insert(each.subject);
            }
        }
    }
    return subjects->second.contains(row.subject);
}

/// A row that the newer version repeats stands as long as it stands there.
bool Standings::isReplaced(std::int64_t id,
                           const FileRow& row) { // NOLINT(misc-no-recursion): each version comes once.
    if (std::exchange(m_lastKey, row.key) != row.key) {
        m_isReplaced.clear();
    }
    const auto [entry, isNew] = m_isReplaced.try_emplace(id, false);
    for (const VersionPair& pair : isNew ? std::span(known(id).pairs) : std::span<VersionPair>()) {
        if (pair.olderId != id || !reaches(pair, row) || entry->second) {
            continue;
        }
        const Known& newer = known(pair.newerId);
        const auto same = newer.rows.find(row.key);
        entry->second = same == newer.rows.end() ? givesWay(pair, row)
                                                 : same->second.figures != row.figures ||
                                                       (row.hasId && same->second.subject != row.subject) ||
                                                       isReplaced(pair.newerId, same->second);
    }
    return entry->second;
}

const VersionPair* Standings::successionOf(std::int64_t id, const FileRow& row) {
    const Known& version = known(id);
    const auto found = std::ranges::find_if(version.pairs, [&](const VersionPair& pair) {
        if (pair.olderId != id || pair.olderPath != pair.newerPath || pair.sourceId != version.sourceId) {
            return false;
        }
        const bool isSure = pair.kinship == Kinship::Replaces || pair.kinship == Kinship::MayDropDays ||
                            pair.answer == Answer::Replaces;
        return (isSure && reaches(pair, row)) ||
               (pair.kinship == Kinship::Copies && known(pair.newerId).rows.contains(row.key));
    });
    return found == version.pairs.end() ? nullptr : &*found;
}

void Standings::dropSucceeded(std::vector<Sighting>& sightings) {
    for (std::size_t i = 0; i < sightings.size();) {
        const FileRow* const row = rowOf(sightings[i]);
        const VersionPair* const succession =
            row != nullptr ? successionOf(sightings[i].versionId, *row) : nullptr;
        if (succession == nullptr) {
            ++i;
            continue;
        }
        if (const auto heir = std::ranges::find(sightings, succession->newerId, &Sighting::versionId);
            heir != sightings.end()) {
            heir->inheritFrom(sightings[i]);
        }
        sightings.erase(sightings.begin() + static_cast<std::ptrdiff_t>(i));
    }
}

void Standings::spreadLineage(std::int64_t first, std::int64_t number,
                              std::map<std::int64_t, std::optional<std::int64_t>>& lineages) {
    for (std::vector<std::int64_t> waiting{first}; !waiting.empty();) {
        const auto member = lineages.find(waiting.back());
        waiting.pop_back();
        if (member == lineages.end() || member->second) {
            continue;
        }
        member->second = number;
        for (const VersionPair& pair :
             known(member->first).pairs | std::views::filter(&VersionPair::isOneLineage)) {
            waiting.push_back(pair.olderId == member->first ? pair.newerId : pair.olderId);
        }
    }
}

/// In the order in which their files were first read, so that a request keeps its id when another turns up.
void Standings::numberLineages(std::vector<Sighting>& sightings) {
    std::map<std::int64_t, std::optional<std::int64_t>> lineages; // By version, for the rows that have no id.
    for (Sighting& sighting : sightings) {
        const FileRow* const row = rowOf(sighting);
        sighting.lineage = row != nullptr && isReplaced(sighting.versionId, *row) ? Sighting::replaced : 0;
        if (row != nullptr && !row->hasId && !sighting.isReplaced()) {
            lineages[sighting.versionId];
        }
    }
    std::int64_t next = 0;
    for (const auto& [first, own] : lineages) {
        if (!own) {
            spreadLineage(first, next++, lineages);
        }
    }
    for (Sighting& sighting : sightings) {
        if (const auto found = lineages.find(sighting.versionId);
            found != lineages.end() && !sighting.isReplaced()) {
            sighting.lineage = found->second.value_or(0);
        }
    }
}

StoreOutcome Standings::apply(RequestWriter& writer, const std::set<std::int64_t>& ids) {
    // A row with no other sighting can change only by being replaced.
    std::vector<Key> keys = readKeys(m_book->database().query(
        "SELECT key FROM sightings WHERE row_kind != 0 AND version IN (SELECT value FROM json_each(?))",
        idList(ids)));
    std::vector<std::int64_t> succeeded;
    for (const std::int64_t id : ids) {
        const Known& version = known(id);
        std::size_t gone = 0;
        for (const auto& [key, row] : version.rows) {
            const bool isGone = successionOf(id, row) != nullptr;
            gone += isGone ? 1 : 0;
            if (isGone || isReplaced(id, row)) {
                keys.push_back(key);
            }
        }
        if (gone > 0 && gone == version.rows.size()) {
            succeeded.push_back(id);
        }
    }
    std::ranges::sort(keys);
    keys.erase(std::ranges::unique(keys).begin(), keys.end());
    StoreOutcome outcome = writer.edit(keys, [this](std::vector<Sighting>& sightings) {
        dropSucceeded(sightings);
        numberLineages(sightings);
    });
    for (const std::int64_t id : succeeded) {
        for (const VersionPair& pair : known(id).pairs) {
            if (pair.newerId == id && pair.holdsOlder) {
                m_orphans.insert(pair.olderId);
            }
        }
        forgetRows(*m_book, id);
    }
    return outcome;
}

} // namespace meterbook
