#include "core/import/session_status.h"

#include "core/book/requests.h"
#include "core/book/transaction.h"
#include "core/book/upgrading.h"
#include "core/import/reading/file_reading.h"
#include "core/import/some_files.h"
#include "core/import/source_setup.h"
#include "core/usage/limit_terms.h"

#include <QFile>

#include <ranges>

namespace meterbook {
namespace {

/// Older versions keep a subagent's log beside the transcript, where its first line names the session.
bool isSubagentBeside(const LogFile& file, const std::string& session) {
    constexpr qint64 longestFirstLine = 1 << 16;
    const std::filesystem::path path(file.path);
    QFile log(path);
    return path.filename().string().starts_with("agent-") && log.open(QIODevice::ReadOnly) &&
           log.readLine(longestFirstLine).toStdString().contains(jsonString(session));
}

std::vector<LogFile> logsOfSession(const StatusInput& status) {
    const Result<std::string> real = readablePath(status.transcriptPath);
    const std::optional<LogFile> transcript = real ? logFileAt(*real) : std::nullopt;
    if (!transcript) {
        return {};
    }
    std::filesystem::path path(transcript->path);
    std::vector<LogFile> files = listFolder(path.parent_path().string()).files;
    std::erase_if(files, [&](const LogFile& each) { return !isSubagentBeside(each, status.session); });
    if (const Result<std::string> subagents = readablePath(path.replace_extension() / "subagents")) {
        std::ranges::move(listLogFiles(*subagents).files, std::back_inserter(files));
    }
    std::erase_if(files, [&](const LogFile& each) {
        return !isAgentsLog({.agent = "claude-code"}, each.path) || each.path == transcript->path;
    });
    files.push_back(*transcript);
    return files;
}

/// Says whether the book now has all of them.
bool storeSessionLogs(Book& book, std::span<const LogFile> files, std::span<const AgentFolder> agents,
                      const Zone& zone) try {
    return importFiles(book, watchedSources(book, agents), files, zone);
} catch (const Failure&) {
    return false;
}

std::vector<SightingBatch> sightingsIn(Book& book, const Source& source, std::span<const LogFile> files,
                                       const Zone& zone) {
    std::vector<SightingBatch> batches;
    const TableOptions tables;
    QByteArray buffer;
    for (const LogFile& file : files) {
        if (!book.owns(file.path)) {
            readFile({.source = &source, .file = file, .zone = &zone, .tables = &tables}, buffer,
                     [&](FilePiece piece) {
                         batches.push_back(std::move(piece.batch.sightings));
                         return true;
                     });
        }
    }
    return batches;
}

/// The innermost source that holds the file, or else one that is in no book.
Source sourceAround(Book& book, const std::string& path) {
    Source around{.id = -1};
    for (const Source& each : loadSources(book)) {
        around = each.contains(path) && each.path.size() > around.path.size() ? each : around;
    }
    return around;
}

UnstoredUsage usageBeyondBook(Book& book, const std::string& session, std::span<const LogFile> files,
                              const Zone& zone, Instant now) {
    const Source source = sourceAround(book, files.back().path);
    const std::vector<SightingBatch> batches = sightingsIn(book, source, files, zone);
    const SightingsByKey byKey(batches);
    const std::vector<KnownKey> known = loadKnownKeys(book, byKey.keys());
    const std::unordered_map<std::int64_t, Source> sources = sourcesById(book);
    ChargeCalculator calculator(book);
    UnstoredUsage unstored;
    const auto count = [&](StoredRequest request, auto change) {
        const Labels& labels = calculator.describe(request, {.earlier = std::vector{request}});
        const auto owner = sources.find(request.sighting.sourceId);
        Totals totals = request.totals();
        if (isOnPlan(labels[Label::Payment], owner != sources.end() && owner->second.isSubscription)) {
            totals.markAsSubscription();
        }
        const Instant time = request.sighting.record.time;
        if (labels[Label::Session] == session) {
            (unstored.ofSession.*change)(totals);
            unstored.lastReply = time <= now ? std::max(unstored.lastReply, {time}) : unstored.lastReply;
        }
        if (zone.dateOf(time) == zone.dateOf(now)) {
            (unstored.ofToday.*change)(totals);
        }
    };
    std::vector<Sighting> seen;
    for (std::size_t i = 0; i < known.size(); ++i) {
        byKey.merge(i, seen);
        std::vector<Sighting> all = known[i].sightings;
        for (Sighting& each : seen) {
            addSighting(all, std::move(each));
        }
        for (const StoredRequest& stored : known[i].requests) {
            count(stored, &Totals::operator-=);
        }
        for (Sighting& request : deriveRequests(all, {.ownsTies = std::greater()})) {
            count({.sighting = std::move(request)}, &Totals::operator+=);
        }
    }
    return unstored;
}

} // namespace

std::unique_ptr<Book> openBookAtOnce(const BookChoice& choice) {
    std::unique_ptr<Book> book;
    try {
        if (!isBeingUpgraded(choice.path)) {
            book = std::make_unique<Book>(choice.path);
            book->setWritePatience({});
            if (choice.isDefault && book->setting(followsAgentsSetting).empty()) {
                followAgents(*book);
            }
        }
        return book;
    } catch (const Failure&) {
        return book;
    }
}

UnstoredUsage catchUpWithSession(Book& book, const StatusInput& status, std::span<const AgentFolder> agents,
                                 const Zone& zone, Instant now, std::optional<Snapshot>& snapshot) {
    const std::vector<LogFile> files = logsOfSession(status);
    const bool isStored = files.empty() || storeSessionLogs(book, files, agents, zone);
    snapshot.emplace(book);
    return isStored ? UnstoredUsage() : usageBeyondBook(book, status.session, files, zone, now);
}

std::vector<LimitReading> newReadings(const StatusInput& status, std::span<const LimitReading> known,
                                      std::optional<Instant> lastReply, Instant now) {
    std::vector<LimitReading> fresh;
    for (LimitReading reading : status.readings) {
        const auto latestFirst = std::views::reverse(known);
        const auto before = std::ranges::find_if(latestFirst, [&](const LimitReading& each) {
            return each.session == reading.session && each.provider == reading.provider &&
                   each.name == reading.name && each.windowMinutes == reading.windowMinutes;
        });
        const bool isFirst = before == latestFirst.end();
        if (isFirst) {
            const Instant start = reading.resetsAt - std::chrono::minutes(reading.windowMinutes);
            reading.seenAt = lastReply && *lastReply >= start ? *lastReply : now;
        } else if (repeatsReading(reading, *before)) {
            reading.seenAt = lastReply.value_or(before->seenAt);
        } else {
            reading.seenAt = std::max(now, before->seenAt);
        }
        const bool isOver = reading.resetsAt != Instant() && reading.resetsAt <= reading.seenAt;
        if (!isOver && (isFirst || reading.seenAt > before->seenAt || !repeatsReading(reading, *before))) {
            fresh.push_back(std::move(reading));
        }
    }
    return fresh;
}

} // namespace meterbook
