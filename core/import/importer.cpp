#include "core/import/importer.h"

#include "core/book/limit_readings.h"
#include "core/book/repricing.h"
#include "core/book/scan.h"
#include "core/import/agent_folders.h"
#include "core/import/reading/rotation.h"
#include "core/import/some_files.h"
#include "core/import/storing/import_run.h"
#include "core/import/storing/recounting.h"

namespace meterbook {
namespace {

std::vector<LogFile> logsOf(Book& book, const Source& source, const ImportHooks& hooks,
                            ImportSummary& summary) {
    LogListing listing = listAgentsLogs({source.agent, source.path});
    std::ranges::move(listing.faults, std::back_inserter(summary.warnings));
    std::vector<LogFile>& files = listing.files;
    if (listing.folders.empty() && source.agent.empty()) {
        std::ranges::move(rotatedFilesOf(book, source), std::back_inserter(files));
        std::ranges::sort(files, {}, &LogFile::path);
    }
    std::erase_if(files, [&](const LogFile& file) { return book.owns(file.path); });
    for (LogFile& file : files) {
        includeWriteAheadLog(file);
    }
    if (hooks.onListing) {
        hooks.onListing(listing);
    }
    return std::move(files);
}

/// Gives the run the files that have changed. Says whether earlier readers have read any, changed or not.
bool addChangedLogs(Book& book, const Source& source, std::vector<LogFile> files, ImportRun& run) {
    const Snapshot snapshot(book);
    std::vector<bool> isUnchanged(files.size());
    bool hasOutdated = false;
    forEachFileStamp(book, source.id, source.defaultsText(),
                     [&](std::string_view path, const FileStamp& stamp, bool isOutdated) {
                         const auto file = std::ranges::lower_bound(files, path, std::less(), &LogFile::path);
                         if (file != files.end() && file->path == path) {
                             isUnchanged[static_cast<std::size_t>(file - files.begin())] =
                                 stamp.isStill(file->stamp);
                             hasOutdated = hasOutdated || isOutdated;
                         }
                     });
    for (std::size_t i = 0; i < files.size(); ++i) {
        if (isUnchanged[i]) {
            ++run.summary().filesUnchanged;
        } else {
            run.add(source, std::move(files[i]), false);
        }
    }
    return hasOutdated;
}

/// After an upgrade, of every source. Later, of those whose files were out of reach then.
void recountWhatIsDue(Book& book, const std::set<std::int64_t>& withOutdated, const Zone& zone,
                      const ImportHooks& hooks, ImportSummary& summary) {
    const bool isDue = isRecountDue(book);
    if (!isDue && withOutdated.empty()) {
        return;
    }
    const std::map<std::int64_t, WaitingRequests> waiting = waitingRecounts(book);
    for (const Source& source : loadSources(book)) {
        if (source.isOfFiles() && !summary.wasCancelled &&
            (isDue || (withOutdated.contains(source.id) && !waiting.contains(source.id)))) {
            recountSource(book, source, zone, hooks, false, summary);
        }
    }
    if (isDue && !summary.wasCancelled) {
        markRecounted(book);
    }
}

void tellOfVersions(Book& book, const std::set<std::int64_t>& newVersions, ImportSummary& summary) {
    for (const VersionPair& pair : notablePairs(book)) {
        if (pair.isOpen()) {
            summary.warnings.push_back(noteOn(pair));
            ++summary.questions;
        } else if (pair.answer != Answer::Adds &&
                   (newVersions.contains(pair.newerId) || newVersions.contains(pair.olderId))) {
            summary.changes.push_back(noteOn(pair));
        }
    }
}

} // namespace

ImportSummary importSources(Book& book, std::span<const Source> sources, const Zone& zone,
                            const ImportHooks& hooks) {
    ImportRun run(book, zone, hooks);
    std::set<std::int64_t> withOutdated;
    for (const Source& source : sources) {
        if (addChangedLogs(book, source, logsOf(book, source, hooks, run.summary()), run)) {
            withOutdated.insert(source.id);
        }
    }
    if (run.hasFiles()) {
        keepDaysOf(book, zone);
        run.read();
    }
    ImportSummary summary = run.storing().batches().finish();
    recountWhatIsDue(book, withOutdated, zone, hooks, summary);
    tellOfVersions(book, run.storing().newVersions(), summary);
    priceWithNewCards(book);
    storeWaitingReadingsIfFree(book);
    return summary;
}

bool importFiles(Book& book, std::span<const Source> sources, std::span<const LogFile> files,
                 const Zone& zone) {
    const ImportHooks hooks;
    ImportRun run(book, zone, hooks);
    std::set<std::string> held;
    for (const Source& source : sources) {
        std::vector<LogFile> own;
        for (const LogFile& file : files) {
            if (source.contains(file.path) && isAgentsLog({source.agent, source.path}, file.path) &&
                !book.owns(file.path)) {
                own.push_back(file);
                held.insert(file.path);
            }
        }
        if (!own.empty()) {
            std::ranges::sort(own, {}, &LogFile::path);
            addChangedLogs(book, source, std::move(own), run);
        }
    }
    if (run.hasFiles()) {
        run.read();
    }
    return held.size() == files.size();
}

ImportSummary acceptRecounts(Book& book, const Zone& zone, const ImportHooks& hooks) {
    ImportSummary summary;
    const std::map<std::int64_t, WaitingRequests> waiting = waitingRecounts(book);
    for (const Source& source : loadSources(book)) {
        if (waiting.contains(source.id) && !summary.wasCancelled) {
            recountSource(book, source, zone, hooks, true, summary);
        }
    }
    priceWithNewCards(book);
    return summary;
}

} // namespace meterbook
