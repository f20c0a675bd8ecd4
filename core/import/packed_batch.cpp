#include "core/import/packed_batch.h"

namespace meterbook {

void BatchPacker::add(UsageRecord&& record) {
    m_batch.recordCount += record.opensSession() || record.isAlias ? 0 : record.requests;
    if (record.reportedBilled) {
        m_batch.statedAccounts.insert(record.labels[Label::Account]);
    }
    m_sightings.add(std::move(record));
}

PackedBatch BatchPacker::take(LogBatch rest) {
    for (UsageRecord& record : rest.records) {
        add(std::move(record));
    }
    for (const StatedEntry& entry : rest.entries) {
        m_batch.statedAccounts.insert(entry.account);
    }
    m_batch.sightings = m_sightings.take();
    m_batch.entries = std::move(rest.entries);
    m_batch.totals = std::move(rest.totals);
    m_batch.rejected = std::move(rest.rejected);
    m_batch.unkeptTags = std::move(rest.unkeptTags);
    m_batch.notes = std::move(rest.notes);
    return std::exchange(m_batch, {});
}

} // namespace meterbook
