#include "core/import/batch_storing.h"

#include "core/book/agent_notes.h"
#include "core/book/file_states.h"
#include "core/book/file_versions.h"
#include "core/book/provider_days.h"
#include "core/book/stated_entries.h"
#include "core/book/tags.h"
#include "core/text/phrase.h"

#include <algorithm>
#include <unordered_set>

namespace meterbook {

void BatchStoring::hold(const Source& source, const std::string& origin, PackedBatch batch) {
    constexpr std::size_t mostProblemsListed = 10'000;
    const std::string& place = origin.empty() ? source.name : origin;
    m_summary.rejected += std::ssize(batch.rejected);
    for (const Error& error : batch.rejected) {
        if (m_summary.problems.size() < mostProblemsListed) {
            m_summary.problems.push_back({.message = error.message, .file = place, .line = error.line});
        }
    }
    for (const ReportedTotal& total : batch.totals) {
        if (const std::optional<Error> missing = missingRate(source.rates, total, place);
            missing && std::ranges::count(m_summary.warnings, *missing) == 0) {
            m_summary.warnings.push_back(*missing);
        }
    }
    m_records += std::ssize(batch.entries) + batch.recordCount;
    m_statedAccounts.merge(batch.statedAccounts);
    for (const std::string& key : batch.unkeptTags.spoken) {
        if (!m_unkeptTags.spoken.contains(key)) {
            m_summary.warnings.push_back(
                {.message =
                     phrase("some values of %1 read as what a person said, so those requests lack that tag. "
                            "If they are names, ask to keep it.",
                            quote(key)),
                 .file = place,
                 .flag = "--keep-tag"});
        }
    }
    m_unkeptTags.merge(std::move(batch.unkeptTags));

    m_notes[source.id].append(batch.notes);
    m_sightings[source.id].push_back(std::move(batch.sightings));
    if (!batch.totals.empty() || !batch.entries.empty()) {
        m_stated.push_back({&source, origin, std::move(batch.totals), std::move(batch.entries)});
    }
}

void BatchStoring::store(RequestWriter& writer) {
    addStatedAccounts(*m_book, writer, std::exchange(m_statedAccounts, {}));
    for (std::string& key : noteOtherTagKeys(*m_book, std::exchange(m_unkeptTags.others, {}))) {
        m_summary.newTagKeys.push_back(std::move(key));
    }
    for (Stated& stated : std::exchange(m_stated, {})) {
        storeStated(writer, std::move(stated));
    }
    for (const auto& [sourceId, notes] : std::exchange(m_notes, {})) {
        storeAgentNotes(*m_book, sourceId, notes);
    }
    for (const auto& [sourceId, sightings] : std::exchange(m_sightings, {})) {
        count(writer.store(sightings));
    }
}

void BatchStoring::storeStated(RequestWriter& writer, Stated stated) {
    const bool isExport = !stated.origin.empty() && !stated.totals.empty();
    if (isExport) {
        setAsideOtherProjects(*m_book, stated.source->id, stated.origin, stated.totals);
    }
    TotalsOutcome totals = storeReportedTotals(*m_book, stated.source->id, stated.origin, stated.totals);
    if (isExport) {
        const TotalsOutcome omitted = dropOmittedDays(*m_book, stated.origin, stated.totals);
        const RowChanges changes{.corrected = totals.updated,
                                 .removed = omitted.updated,
                                 .cost = totals.costChange + omitted.costChange};
        totals.updated += omitted.updated;
        if (totals.updated > 0) {
            const bool statesCost = std::ranges::any_of(
                stated.totals, [](const ReportedTotal& total) { return total.measure != Reported::Tokens; });
            const std::string note =
                phrase("it replaces an earlier export: %1.", changesText(changes, statesCost));
            m_summary.changes.push_back({.message = note, .file = stated.origin});
            saveFileNote(*m_book, stated.source->id, stated.origin, note);
        }
    }
    m_records += totals.seen;
    m_summary.addedTotals += totals.added;
    m_summary.updated += totals.updated;
    if (!stated.origin.empty() && totals.added + totals.updated > 0) {
        m_filesWithNewTotals.insert(totals.origins.begin(), totals.origins.end());
    }
    const StatedOutcome entries = storeStatedEntries(*m_book, writer, std::move(stated.entries));
    m_summary.addedEntries += entries.added;
    for (const std::string& conflict : entries.conflicts) {
        m_summary.warnings.push_back(
            {.message = conflict, .file = stated.origin.empty() ? stated.source->name : stated.origin});
    }
}

void BatchStoring::warnOfDisputes() {
    if (m_filesWithNewTotals.empty()) {
        return;
    }
    for (const auto& [counted, note] : loadReportDisputes(*m_book)) {
        if (m_filesWithNewTotals.contains(counted) || m_filesWithNewTotals.contains(note.file)) {
            m_summary.warnings.push_back(note);
        }
    }
}

ImportSummary BatchStoring::finish() {
    warnOfDisputes();
    for (const auto& [cause, found] : m_stored.priceDoubts) {
        m_summary.warnings.push_back({.message = doubtText(found.second, cause.second),
                                      .file = pathOfVersion(*m_book, cause.first),
                                      .line = found.first});
    }
    m_summary.added =
        std::max<std::int64_t>(0, m_stored.added) + m_summary.addedTotals + m_summary.addedEntries;
    m_summary.addedWithoutTime = m_stored.addedWithoutTime;
    m_summary.addedWithoutModel = m_stored.addedWithoutModel;
    std::unordered_set<std::int64_t> updatedIds;
    std::ranges::copy_if(m_stored.changedIds, std::inserter(updatedIds, updatedIds.end()),
                         [this](std::int64_t id) { return id <= m_lastEarlierId; });
    m_summary.updated += std::ssize(updatedIds);
    m_summary.duplicates = std::max<std::int64_t>(0, m_records - m_summary.added - m_summary.updated);
    for (std::vector<Error>* errors : {&m_summary.problems, &m_summary.warnings}) {
        std::ranges::stable_sort(*errors, {},
                                 [](const Error& error) { return std::tie(error.file, error.line); });
    }
    return std::move(m_summary);
}

} // namespace meterbook
