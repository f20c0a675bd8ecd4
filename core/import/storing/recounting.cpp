#include "core/import/storing/recounting.h"

#include "core/book/scan.h"
#include "core/import/reading/read_digest.h"
#include "core/import/reading/unpacking.h"
#include "core/import/storing/import_run.h"
#include "core/text/amounts.h"
#include "core/text/phrase.h"

namespace meterbook {
namespace {

/// As far as the book has read it. Nothing if it is gone or rewritten.
std::optional<LogFile> partThatWasRead(const FileState& known) {
    std::optional<LogFile> now = logFileAt(known.path);
    QFile file{std::filesystem::path(known.path)};
    if (now) {
        includeWriteAheadLog(*now);
    }
    if (!now || known.stamp.size < 0 || !file.open(QIODevice::ReadOnly) ||
        !verifyWhatWasRead(file, now->stamp, known)) {
        return std::nullopt;
    }
    now->stamp = now->stamp.size > known.stamp.size ? known.stamp : now->stamp;
    return now;
}

/// `wasReadWhole` says that readers which verify nothing once came to its end.
Misreading misreadingOf(const FileJob& job, const FileState& state, bool wasReadWhole) {
    Misreading found{.file = state, .sourceId = job.source->id};
    QByteArray buffer;
    readFile(job, buffer, [&](FilePiece piece) {
        found.batches.push_back(std::move(piece.batch.sightings));
        std::ranges::move(piece.batch.totals, std::back_inserter(found.totals));
        if (piece.end) {
            std::ranges::copy(piece.end->retiredKeys, std::back_inserter(found.formerKeys));
        }
        found.wasSound = wasReadWhole && !piece.state.warning.message.empty();
        return true;
    });
    return found;
}

/// `earlier` are the files' states before the recount.
StoreOutcome dropWhatDamageGave(Book& book, RequestWriter& writer, const Source& source, const Zone& zone,
                                std::span<const FileState> earlier) {
    StoreOutcome outcome = dropGarbled(book, writer, source.id);
    const TableOptions tables = tableOptionsOf(source, loadSources(book));
    for (const FileState& state : loadFileStates(book, source.id)) {
        const std::optional<LogFile> file =
            saysDamaged(state.warning.message) ? logFileAt(state.path) : std::nullopt;
        if (!file) {
            continue;
        }
        const auto before = std::ranges::find(earlier, state.path, &FileState::path);
        const bool wasReadWhole =
            before != earlier.end() && before->revision == 0 && before->warning.message.empty();
        const FileJob job{.source = &source,
                          .file = *file,
                          .zone = &zone,
                          .tables = &tables,
                          .retiresFormerKeys = true,
                          .verifiesArchives = false};
        outcome += dropMisread(book, writer, misreadingOf(job, state, wasReadWhole));
    }
    return outcome;
}

std::string recountText(std::int64_t files, Money change) {
    const std::string amount = dollars(change.magnitude());
    return change.isNegative() ? phrase("this release counted %1 afresh, which takes %2 off the cost.",
                                        counted(files, "file"), amount)
                               : phrase("this release counted %1 afresh, which adds %2 to the cost.",
                                        counted(files, "file"), amount);
}

} // namespace

void recountSource(Book& book, const Source& source, const Zone& zone, const ImportHooks& hooks,
                   bool isAccepted, ImportSummary& summary) {
    ImportRun run(book, zone, hooks);
    const std::vector<FileState> outdated = outdatedFileStates(book, source.id);
    for (const FileState& known : outdated) {
        if (std::optional<LogFile> file = partThatWasRead(known)) {
            run.add(source, std::move(*file), true);
        }
    }
    keepDaysOf(book, zone);
    const bool mayWait = !isAccepted && hasDebitedRequests(book, source.id);
    const bool isOneStep = mayWait || SharedRecount::isNeeded(book);
    if (!isOneStep) {
        run.read();
    }
    std::optional<RequestWriter> writer(std::in_place, book);
    const SharedRecount shared(book);
    if (isOneStep) {
        run.read(&*writer);
    }
    summary.wasCancelled = run.summary().wasCancelled;
    if (summary.wasCancelled) {
        return;
    }
    run.storing().batches().count(dropWhatDamageGave(book, *writer, source, zone, outdated));
    run.storing().batches().count(placeRemainingRows(book, *writer, source, zone));
    if (const WaitingRequests waiting = writer->debitChanges(); mayWait && waiting.requests > 0) {
        writer.reset();
        WriteTransaction transaction(book);
        setWaitingRecount(book, source.id, waiting);
        transaction.commit();
        return;
    }
    setWaitingRecount(book, source.id, {});
    shared.finish(source.id);
    writer->commit();
    ImportSummary own = run.storing().batches().finish();
    summary.added += own.added - own.addedTotals - own.addedEntries;
    summary.updated += own.updated;
    std::ranges::move(own.warnings, std::back_inserter(summary.warnings));
    std::ranges::move(own.problems, std::back_inserter(summary.problems));
    if (const Money change = run.costChange() + writer->costChange(); !change.isZero()) {
        summary.changes.push_back(
            {.message = recountText(std::max<std::int64_t>(1, own.filesRead), change), .file = source.path});
    }
}

} // namespace meterbook
