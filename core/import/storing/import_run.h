#pragma once

#include "core/book/tags.h"
#include "core/import/storing/file_storing.h"

namespace meterbook {

/// Reads some files into the book, in as many transactions as keep memory bounded.
class ImportRun {
public:
    ImportRun(Book& book, const Zone& zone, const ImportHooks& hooks)
        : m_book(&book), m_zone(&zone), m_hooks(&hooks), m_storing(book), m_sources(loadSources(book)),
          m_keptTags(loadKeptTags(book)), m_retiresFormerKeys(hasUnplacedSightings(book)) {}

    /// The source must outlive this.
    void add(const Source& source, LogFile file, bool isRecount);
    [[nodiscard]] bool hasFiles() const { return !m_jobs.empty(); }

    /// With `writer`, all goes into its one transaction, which is left open.
    void read(RequestWriter* writer = nullptr);

    [[nodiscard]] FileStoring& storing() { return m_storing; }
    [[nodiscard]] ImportSummary& summary() { return m_storing.batches().summary(); }
    /// What its own transactions have added to the cost of the book's requests.
    [[nodiscard]] Money costChange() const { return m_costChange; }

private:
    void store(RequestWriter* writer);

    Book* m_book;
    const Zone* m_zone;
    const ImportHooks* m_hooks;
    FileStoring m_storing;
    std::vector<Source> m_sources;
    KeptTags m_keptTags;
    bool m_retiresFormerKeys;
    std::map<const Source*, TableOptions> m_tables;
    std::vector<FileJob> m_jobs;
    Money m_costChange;
};

} // namespace meterbook
