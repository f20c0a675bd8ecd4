// A label set is one combination of labels, stored once.
#pragma once

#include "core/sqlite/database.h"
#include "core/usage/labels.h"

#include <set>

namespace meterbook {

struct LabelSet {
    std::int64_t sourceId = 0;
    Labels labels; ///< Without tags, and without the source's name, which can change.
};

/// Gives each combination of labels a number, so that a request stores one integer for all of them.
/// It remembers what it has seen, so it must not outlive a transaction that may roll back.
class LabelSets {
public:
    explicit LabelSets(Database& database) : m_database(&database) {}

    [[nodiscard]] std::int64_t idOf(std::int64_t sourceId, const Labels& labels);
    [[nodiscard]] const LabelSet& at(std::int64_t id);

private:
    Database* m_database;
    std::unordered_map<std::int64_t, LabelSet> m_sets;
    std::unordered_multimap<std::size_t, std::pair<std::int64_t, LabelSet>> m_ids; ///< By hash.
};

} // namespace meterbook
