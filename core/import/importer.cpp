#include "core/import/importer.h"

#include "core/import/batch_storing.h"
#include "core/import/reader_pool.h"

#include <algorithm>

namespace meterbook {
namespace {

constexpr std::size_t recordsPerTransaction = 32'768;
constexpr std::size_t filesPerTransaction = 2'048;

bool isWorthReading(const Source& source, const LogFile& file) {
    // An agent's folder also holds notes and settings.
    return source.agent.empty() || file.path.ends_with(".jsonl") || file.path.ends_with(".jsonl.zst");
}

class Import {
public:
    explicit Import(Book& book) : m_book(&book), m_storing(book) {}

    std::vector<FileJob> plan(std::span<const Source> sources, const Zone& zone) {
        std::vector<FileJob> jobs;
        for (const Source& source : sources) {
            LogListing listing = listLogFiles(source.path);
            std::ranges::move(listing.faults, std::back_inserter(m_storing.summary().warnings));
            std::unordered_map<std::string, FileState> known = loadFileStates(*m_book, source.id);
            for (const LogFile& file : listing.files) {
                if (!isWorthReading(source, file) || file.path.starts_with(m_book->path() + "-") ||
                    file.path == m_book->path()) {
                    continue;
                }
                FileJob job{
                    .source = &source, .file = file, .known = std::move(known[file.path]), .zone = &zone};
                if (needsReading(job)) {
                    jobs.push_back(std::move(job));
                } else {
                    ++m_storing.summary().filesUnchanged;
                }
            }
        }
        return jobs;
    }

    void read(std::span<const FileJob> jobs, const ImportProgress& progress) {
        std::int64_t total = 0;
        for (const FileJob& job : jobs) {
            total += job.file.size;
        }
        std::int64_t done = 0;
        ReaderPool pool(jobs);
        while (std::optional<FilePiece> piece = pool.next()) {
            done += piece->bytes;
            m_recordsHeld +=
                piece->batch.records.size() + piece->batch.entries.size() + piece->batch.rejected.size();
            m_held.push_back(std::move(*piece));
            if (m_recordsHeld >= recordsPerTransaction || m_held.size() >= filesPerTransaction) {
                storeHeld();
            }
            if (progress && !progress(done, total)) {
                m_storing.summary().wasCancelled = true;
                break;
            }
        }
        storeHeld();
    }

    ImportSummary finish() { return m_storing.finish(); }

private:
    /// Requests, their sums and the files' positions go in together, so a crash loses none and repeats none.
    void storeHeld() {
        if (m_held.empty()) {
            return;
        }
        RequestWriter writer(*m_book);
        for (FilePiece& piece : std::exchange(m_held, {})) {
            const Source& source = *piece.job->source;
            tally(piece);
            saveFileState(*m_book, source.id, piece.state, piece.batch.rejected, piece.isFromTop);
            markSourceRead(*m_book, source.id, currentInstant());
            m_storing.store(writer, source, piece.state.path, std::move(piece.batch));
        }
        writer.commit();
        m_recordsHeld = 0;
    }

    void tally(const FilePiece& piece) {
        const FileState& state = piece.state;
        if (piece.isLast) {
            ++m_storing.summary().filesRead;
            m_storing.summary().filesWithoutUsage +=
                state.format.empty() && state.warning.empty() && state.rejected == 0 ? 1 : 0;
            if (!state.warning.empty()) {
                m_storing.summary().warnings.push_back(state.warningAsError());
            }
        }
    }

    Book* m_book;
    BatchStoring m_storing;
    std::vector<FilePiece> m_held;
    std::size_t m_recordsHeld = 0;
};

} // namespace

ImportSummary importSources(Book& book, std::span<const Source> sources, const Zone& zone,
                            const ImportProgress& progress) {
    Import import(book);
    const std::vector<FileJob> jobs = import.plan(sources, zone);
    if (!jobs.empty()) {
        keepDaysOf(book.database(), zone);
        import.read(jobs, progress);
    }
    return import.finish();
}

} // namespace meterbook
