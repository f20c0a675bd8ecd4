#pragma once

#include "core/book/versions/version_table.h"

#include <unordered_set>

namespace meterbook {

/// Works out from the stored pairs which rows count, and which equal rows are one request.
class Standings {
public:
    explicit Standings(Book& book) : m_book(&book) {}

    /// Gives each row of these versions its lineage. What a file's own later version has replaced is deleted,
    /// since nothing can bring it back.
    StoreOutcome apply(RequestWriter& writer, const std::set<std::int64_t>& ids);

    /// The versions that must be compared anew, since one that had all of their rows has been succeeded.
    [[nodiscard]] const std::set<std::int64_t>& orphans() const { return m_orphans; }

private:
    struct Known {
        std::int64_t sourceId = 0;
        bool isRemnant = false;
        bool hasUndatedRow = false;
        std::unordered_map<Key, FileRow> rows;
        std::vector<VersionPair> pairs;
        /// By the older's id: the subjects of its own rows that this has with other figures.
        std::map<std::int64_t, std::unordered_set<std::uint64_t>> correctedSubjects;
    };

    Known& known(std::int64_t id);
    [[nodiscard]] bool reaches(const VersionPair& pair, const FileRow& row);
    [[nodiscard]] bool givesWay(const VersionPair& pair, const FileRow& row);
    [[nodiscard]] bool isReplaced(std::int64_t id, const FileRow& row);
    /// The pair by which its own file has taken the row over or dropped it for good.
    [[nodiscard]] const VersionPair* successionOf(std::int64_t id, const FileRow& row);
    [[nodiscard]] const FileRow* rowOf(const Sighting& sighting);

    void dropSucceeded(std::vector<Sighting>& sightings);
    /// Gives the number to this version, and to those that are one lineage with it.
    void spreadLineage(std::int64_t first, std::int64_t number,
                       std::map<std::int64_t, std::optional<std::int64_t>>& lineages);
    void numberLineages(std::vector<Sighting>& sightings);

    Book* m_book;
    std::map<std::int64_t, Known> m_known;
    Key m_lastKey;
    std::set<std::int64_t> m_orphans;
    std::map<std::int64_t, bool> m_isReplaced; ///< Of the last key, by version.
};

} // namespace meterbook
