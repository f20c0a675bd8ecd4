#include "core/import/storing/import_run.h"

#include "core/import/reading/reader_pool.h"

namespace meterbook {
namespace {

constexpr std::size_t leastRecordsPerTransaction = 2'048;
constexpr std::size_t mostRecordsPerTransaction = 16'384;
constexpr std::size_t piecesPerTransaction = 4'096;
constexpr std::chrono::milliseconds progressInterval(250);

bool holdsEnough(const FileStoring& storing, std::int64_t bytesHeld, const ImportProgress& progress,
                 ReaderPool& pool) {
    if (storing.recordsHeld() >= mostRecordsPerTransaction || storing.piecesHeld() >= piecesPerTransaction) {
        return true;
    }
    // The last transaction has no reading to overlap with, so each takes only a share of what is left.
    constexpr std::int64_t shares = 6;
    return storing.recordsHeld() >= leastRecordsPerTransaction &&
           bytesHeld * shares > progress.bytesInAll - progress.bytesRead && !pool.hasPiece();
}

} // namespace

void ImportRun::add(const Source& source, LogFile file, bool isRecount) {
    const auto [tables, isNew] = m_tables.try_emplace(&source);
    if (isNew) {
        tables->second = tableOptionsOf(source, m_sources);
    }
    std::unique_ptr<FileState> stored = loadFileState(*m_book, source.id, file.path);
    m_jobs.push_back({.source = &source,
                      .file = std::move(file),
                      .stored = std::move(stored),
                      .zone = m_zone,
                      .tables = &tables->second,
                      .keptTags = &m_keptTags,
                      .isRecount = isRecount,
                      .retiresFormerKeys = m_retiresFormerKeys});
}

void ImportRun::read(RequestWriter* writer) {
    const auto started = std::chrono::steady_clock::now();
    ImportProgress progress;
    for (const FileJob& job : m_jobs) {
        progress.bytesInAll += job.file.stamp.size - job.likelyStart();
    }
    ReaderPool pool(m_jobs);
    for (std::int64_t bytesHeld = 0; std::optional<FilePiece> piece = pool.next();) {
        progress.bytesRead += piece->bytes;
        bytesHeld += piece->bytes;
        m_storing.hold(std::move(*piece));
        if (holdsEnough(m_storing, bytesHeld, progress, pool)) {
            store(writer);
            bytesHeld = 0;
        }
        const auto elapsed = std::chrono::steady_clock::now() - started;
        if (m_hooks->onProgress && elapsed - progress.elapsed >= progressInterval) {
            progress.elapsed = std::chrono::floor<std::chrono::milliseconds>(elapsed);
            m_hooks->onProgress(progress);
        }
        if (m_hooks->isCancelled && m_hooks->isCancelled()) {
            summary().wasCancelled = true;
            break;
        }
    }
    store(writer);
}

void ImportRun::store(RequestWriter* writer) {
    if (m_storing.piecesHeld() == 0) {
        return;
    }
    if (writer != nullptr) {
        m_storing.store(*writer);
        return;
    }
    RequestWriter own(*m_book);
    m_storing.store(own);
    own.commit();
    m_costChange += own.costChange();
}

} // namespace meterbook
