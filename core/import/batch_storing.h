#pragma once

#include "core/book/request_writer.h"
#include "core/formats/log_reader.h"
#include "core/import/importer.h"

#include <set>

namespace meterbook {

/// Stores what files and billing APIs give, and counts what that did to the book.
class BatchStoring {
public:
    explicit BatchStoring(Book& book) : m_book(&book), m_lastEarlierId(lastRequestId(book.database())) {}

    /// `origin` is the file that it came from, or empty for a connection. Its totals replace the origin's
    /// earlier ones for the same days.
    void store(RequestWriter& writer, const Source& source, const std::string& origin, LogBatch batch);

    [[nodiscard]] ImportSummary& summary() { return m_summary; }
    [[nodiscard]] ImportSummary finish();

private:
    void warnOfDisputes();

    Book* m_book;
    std::int64_t m_lastEarlierId;
    ImportSummary m_summary;
    std::int64_t m_records = 0;
    std::unordered_set<std::int64_t> m_updatedIds;
    std::set<std::string> m_filesWithNewTotals;
};

} // namespace meterbook
