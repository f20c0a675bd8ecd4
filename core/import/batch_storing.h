#pragma once

#include "core/book/request_writer.h"
#include "core/book/requests.h"
#include "core/import/importer.h"
#include "core/import/packed_batch.h"

#include <set>

namespace meterbook {

/// Stores what files and billing APIs give, and counts what that did to the book.
class BatchStoring {
public:
    explicit BatchStoring(Book& book) : m_book(&book), m_lastEarlierId(lastRequestId(book)) {}

    /// `origin` is the file that it came from, or empty for a connection. Its totals will replace the
    /// origin's earlier ones for the same days. The source must last until they are stored.
    void hold(const Source& source, const std::string& origin, PackedBatch batch);
    void store(RequestWriter& writer);
    /// Counts a further change to the book as part of this import.
    void count(const StoreOutcome& outcome) { m_stored += outcome; }

    [[nodiscard]] ImportSummary& summary() { return m_summary; }
    [[nodiscard]] ImportSummary finish();

private:
    struct Stated {
        const Source* source = nullptr;
        std::string origin;
        std::vector<ReportedTotal> totals;
        std::vector<StatedEntry> entries;
    };

    void storeStated(RequestWriter& writer, Stated stated);
    void warnOfDisputes();

    Book* m_book;
    std::int64_t m_lastEarlierId;
    std::vector<Stated> m_stated;
    std::set<std::string> m_statedAccounts;
    std::map<std::int64_t, AgentNotes> m_notes; ///< By source.
    UnkeptTags m_unkeptTags;
    std::map<std::int64_t, std::vector<SightingBatch>> m_sightings; ///< By source.

    ImportSummary m_summary;
    std::int64_t m_records = 0;
    StoreOutcome m_stored;
    std::set<std::string> m_filesWithNewTotals;
};

} // namespace meterbook
