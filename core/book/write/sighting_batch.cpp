#include "core/book/sighting_batch.h"

#include <QHash>

#include <numeric>
#include <utility>

namespace meterbook {
namespace {

auto sharedFieldsOf(auto& record) {
    return std::tie(record.labels, record.format, record.level, record.timeOrigin, record.completeness,
                    record.finished, record.isAlias, record.isExportedCopy, record.doubt, record.extent,
                    record.rowKind, record.mayBeSum);
}

} // namespace

void SightingBatch::unpack(std::size_t index, Sighting& sighting) const {
    const Own& own = m_own[index];
    const Sighting& example = m_examples[own.example];
    UsageRecord& record = sighting.record;
    sharedFieldsOf(record) = sharedFieldsOf(example.record);
    sighting.sourceId = example.sourceId;
    sighting.defaults = example.defaults;
    sighting.countedAt = own.countedAt;
    sighting.versionId = m_versionId;
    sighting.revision = readersRevision;
    sighting.lineage = 0;
    record.requests = own.requests;
    record.line = own.line;
    record.key = own.key;
    record.time = own.time;
    record.usage = own.usage;
    record.reportedCost = own.reportedCost;
    record.reportedBilled = own.reportedBilled;
    record.requestId.assign(m_text, own.textStart, own.idSize);
    record.usageJson.assign(m_text, own.textStart + own.idSize, own.usageSize);
    record.labels.tags() = Tags::fromJson(
        std::string_view(m_text).substr(own.textStart + own.idSize + own.usageSize, own.tagsSize));
}

void SightingPacker::add(UsageRecord&& record) {
    if (!m_open.empty() && m_open.front().record.key != record.key) {
        packOpen();
    }
    addSighting(m_open, Sighting::of(std::move(record), m_sourceId, m_defaults));
}

SightingBatch SightingPacker::take() {
    packOpen();
    m_examplesByHash.clear();
    m_batch.m_own.shrink_to_fit(); // Batches are most of an import's memory.
    m_batch.m_text.shrink_to_fit();
    return std::exchange(m_batch, {});
}

void SightingPacker::packOpen() {
    for (Sighting& sighting : m_open) {
        UsageRecord& record = sighting.record;
        const std::string tags = std::exchange(record.labels.tags(), {}).toJsonIfAny().value_or("");
        m_batch.m_own.push_back({.key = record.key,
                                 .time = record.time,
                                 .countedAt = sighting.countedAt,
                                 .usage = record.usage,
                                 .reportedCost = record.reportedCost,
                                 .reportedBilled = record.reportedBilled,
                                 .requests = record.requests,
                                 .line = record.line,
                                 .textStart = m_batch.m_text.size(),
                                 .idSize = record.requestId.size(),
                                 .usageSize = record.usageJson.size(),
                                 .tagsSize = tags.size()});
        m_batch.m_text.append(record.requestId).append(record.usageJson).append(tags);
        m_batch.m_own.back().example = exampleOf(sighting);
    }
    m_open.clear();
}

/// It may take the sighting to be one.
std::size_t SightingPacker::exampleOf(Sighting& sighting) {
    std::vector<Sighting>& examples = m_batch.m_examples;
    const std::size_t hash = sighting.record.labels.hash();
    for (auto [each, end] = m_examplesByHash.equal_range(hash); each != end; ++each) {
        if (sharedFieldsOf(examples[each->second].record) == sharedFieldsOf(sighting.record)) {
            return each->second;
        }
    }
    m_examplesByHash.emplace(hash, examples.size());
    examples.push_back(std::move(sighting));
    return examples.size() - 1;
}

SightingsByKey::SightingsByKey(std::span<const SightingBatch> batches) : m_places(1) {
    QHash<Key, std::size_t> lastPlaces;
    lastPlaces.reserve(std::transform_reduce(batches.begin(), batches.end(), qsizetype{0}, std::plus(),
                                             [](const SightingBatch& batch) { return std::ssize(batch); }));
    for (const SightingBatch& batch : batches) {
        for (std::size_t i = 0; i < batch.size(); ++i) {
            const std::size_t last = std::exchange(lastPlaces[batch.keyAt(i)], m_places.size());
            if (last == 0) {
                m_keys.push_back(batch.keyAt(i));
                m_firstPlaces.push_back(m_places.size());
            } else {
                m_places[last].next = m_places.size();
            }
            m_places.push_back({.batch = &batch, .index = i});
        }
    }
}

void SightingsByKey::merge(std::size_t index, std::vector<Sighting>& group) const {
    const Place* place = &m_places[m_firstPlaces[index]];
    group.resize(1);
    place->batch->unpack(place->index, group.front());
    while (place->next != 0) {
        place = &m_places[place->next];
        Sighting seen;
        place->batch->unpack(place->index, seen);
        addSighting(group, std::move(seen));
    }
}

} // namespace meterbook
