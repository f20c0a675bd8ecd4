#include "core/book/storage/label_sets.h"

namespace meterbook {
namespace {

const std::string& labelColumns() {
    static const std::string columns = "source_id, " + joinedNames(summedLabels);
    return columns;
}

std::int64_t findOrInsertLabels(Database& database, std::int64_t sourceId, const Labels& labels) {
    return std::apply(
        [&](auto... label) {
            return database.idOfRow("label_sets", labelColumns(), sourceId, labels[label]...);
        },
        summedLabels);
}

} // namespace

std::int64_t LabelSets::idOf(std::int64_t sourceId, const Labels& labels) {
    const std::size_t hash = labels.hash() + static_cast<std::size_t>(sourceId);
    for (auto [each, end] = m_ids.equal_range(hash); each != end; ++each) {
        const auto& [id, set] = each->second;
        if (set.sourceId == sourceId && set.labels.equalsButForTags(labels)) {
            return id;
        }
    }
    const std::int64_t id = findOrInsertLabels(*m_database, sourceId, labels);
    LabelSet set{.sourceId = sourceId, .labels = labels};
    set.labels.tags().clear();
    m_ids.emplace(hash, std::pair(id, set));
    set.labels[Label::Source].clear();
    m_sets.try_emplace(id, std::move(set));
    return id;
}

const LabelSet& LabelSets::at(std::int64_t id) {
    if (const auto found = m_sets.find(id); found != m_sets.end()) {
        return found->second;
    }
    static const std::string sql = "SELECT " + labelColumns() + " FROM label_sets WHERE id = ?";
    Statement row = m_database->query(sql, id);
    if (!row.next()) {
        throw Failure(m_database->path() + ": the book is damaged: label set " + std::to_string(id) +
                      " is missing.");
    }
    LabelSet set{.sourceId = row.integer()};
    for (const Label label : summedLabels) {
        set.labels[label] = row.text();
    }
    return m_sets[id] = std::move(set);
}

} // namespace meterbook
