#include "core/import/batch_storing.h"

#include "core/book/reported_rows.h"
#include "core/book/stated_entries.h"

#include <algorithm>

namespace meterbook {

void BatchStoring::store(RequestWriter& writer, const Source& source, const std::string& origin,
                         LogBatch batch) {
    constexpr std::size_t mostProblemsListed = 10'000;
    const std::string& place = origin.empty() ? source.name : origin;
    m_summary.rejected += std::ssize(batch.rejected);
    for (const Error& error : batch.rejected) {
        if (m_summary.problems.size() < mostProblemsListed) {
            m_summary.problems.push_back({.message = error.message, .file = place, .line = error.line});
        }
    }
    if (const auto foreign = std::ranges::find_if(
            batch.totals,
            [&](const ReportedTotal& total) { return !source.inDollars(total.amount, total.currency); });
        foreign != batch.totals.end()) {
        m_summary.warnings.push_back(missingRate(foreign->currency, place));
    }
    const TotalsOutcome totals = storeReportedTotals(m_book->database(), source.id, origin, batch.totals);
    m_summary.addedTotals += totals.added;
    m_summary.updated += totals.updated;

    addStatedAccounts(*m_book, writer, batch.entries, batch.records);
    m_summary.addedEntries += storeStatedEntries(*m_book, writer, batch.entries);

    m_records += totals.seen + std::ssize(batch.entries) + std::ssize(batch.records);
    const StoreOutcome outcome = writer.store(std::move(batch.records), source.id, source.defaults);
    m_summary.added += outcome.added;
    m_summary.addedWithoutTime += outcome.addedWithoutTime;
    m_summary.addedWithoutModel += outcome.addedWithoutModel;
    std::ranges::copy_if(outcome.changedIds, std::inserter(m_updatedIds, m_updatedIds.end()),
                         [this](std::int64_t id) { return id <= m_lastEarlierId; });
}

ImportSummary BatchStoring::finish() {
    m_summary.added =
        std::max<std::int64_t>(0, m_summary.added) + m_summary.addedTotals + m_summary.addedEntries;
    m_summary.updated += std::ssize(m_updatedIds);
    m_summary.duplicates = std::max<std::int64_t>(0, m_records - m_summary.added - m_summary.updated);
    for (std::vector<Error>* errors : {&m_summary.problems, &m_summary.warnings}) {
        std::ranges::stable_sort(*errors, {},
                                 [](const Error& error) { return std::tie(error.file, error.line); });
    }
    return std::move(m_summary);
}

} // namespace meterbook
