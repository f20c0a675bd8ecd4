#include "core/import/reading/rotation.h"

#include "core/base/strings.h"
#include "core/book/recounts.h"
#include "core/book/scan.h"
#include "core/book/transaction.h"
#include "core/import/reading/read_digest.h"

#include <QRegularExpression>

namespace meterbook {
namespace {

bool mayHaveBeenRotated(const FileState& known) {
    const std::optional<LogFile> now = logFileAt(known.path);
    if (now && known.stamp.isStill(now->stamp)) {
        return false;
    }
    QFile file{std::filesystem::path(known.path)};
    return !now || known.offset == 0 || known.stamp.isReplacedBy(now->stamp) ||
           !file.open(QIODevice::ReadOnly) || !seemsToHoldWhatWasRead(file, now->stamp, known);
}

/// For app.log: app.log.1, app.log-20260510, app.log.old, app.1.log, app-2026-05-10.log and
/// 2026-05-10-app.log, packed or not. app-2.log may be another program's.
QRegularExpression rotatedNames(const std::filesystem::path& log) {
    const auto escaped = [](const std::filesystem::path& part) {
        return QRegularExpression::escape(toQString(part.string()));
    };
    return QRegularExpression(
        QString(
            R"(^(?:%1%2(?:[-._](?:\d[-\d._:TZ]*|old|bak|backup|prev))?|%1(?:\.\d+|[-._]\d{4}-?\d\d[-\d._:TZ]*)%2|\d{4}-?\d\d[-\d._:TZ]*%1%2)(?:\.(?:gz|zst|xz|bz2|zip))?$)")
            .arg(escaped(log.stem()), escaped(log.extension())));
}

/// Such as "old", "archive" or "2026".
bool isShelf(const std::filesystem::path& folder) {
    static const QRegularExpression names(
        R"(^(?:old\w*|archiv\w*|rotated|backups?|bak|history|previous|[-\d_]+)$)",
        QRegularExpression::CaseInsensitiveOption);
    return toQString(folder.filename().string()).contains(names);
}

/// In its folder, the folders in that, the shelves in those, and an archive beside its folder.
std::vector<LogFile> filesNear(const std::filesystem::path& log) {
    LogListing near = listFolder(log.parent_path().string());
    for (const char* const shelf : {"archive", "archived", "old", "rotated"}) {
        const std::filesystem::path beside = log.parent_path().parent_path() / shelf;
        if (std::error_code error;
            beside != log.parent_path() && std::filesystem::is_directory(beside, error)) {
            near.folders.push_back(beside.string());
        }
    }
    for (std::size_t i = 0; i < near.folders.size(); ++i) {
        LogListing inner = listFolder(near.folders[i]);
        std::ranges::move(inner.files, std::back_inserter(near.files));
        if (isShelf(near.folders[i])) {
            std::ranges::copy_if(inner.folders, std::back_inserter(near.folders),
                                 [&](const std::string& folder) {
                                     return isShelf(folder) && folder.starts_with(near.folders[i] + "/");
                                 });
        }
    }
    return near.files;
}

/// Those that were written no earlier than `since`, in nanoseconds.
std::vector<LogFile> findRotated(const FileState& known, std::int64_t since) {
    const std::filesystem::path log(known.path);
    const QRegularExpression names = rotatedNames(log);
    std::vector<LogFile> files = filesNear(log);
    std::erase_if(files, [&](const LogFile& file) {
        constexpr std::int64_t second = 1'000'000'000; // Some packers keep whole seconds.
        const bool isRecent =
            file.stamp.modified + (file.stamp.modified % second == 0 ? second - 1 : 0) >= since;
        const std::filesystem::path path(file.path);
        const std::string name = path.filename().string();
        const bool isMoved = file.stamp.inode == known.stamp.inode && name.starts_with(log.stem().string());
        // Under the very same name, another folder more likely holds another program's log.
        const bool isRotated =
            toQString(name).contains(names) && (name != log.filename() || isShelf(path.parent_path()));
        return file.path == known.path || !(isMoved || (isRotated && isRecent));
    });
    return files;
}

/// From when on a rotated file may hold unread lines, if one may.
std::optional<std::int64_t> unreadSince(Book& book, const Source& source, std::span<const FileState> states) {
    std::optional<std::int64_t> since;
    for (const FileState& state : states) {
        std::int64_t from = state.stamp.modified;
        if (state.revision == 0 && source.isWatched && isRecountDue(book)) {
            // Earlier releases followed few rotations.
            scanUsage(book,
                      {.timeDetail = TimeDetail::Hour, .labels = {Label::Source}, .basis = Basis::Requests},
                      [&](const Slice& slice) {
                          from = std::min(from, slice.sourceId == source.id ? toMillis(slice.time) * 1'000'000
                                                                            : from);
                      });
        } else if (state.stamp.modified == 0 || !mayHaveBeenRotated(state)) {
            continue;
        }
        since = std::min(since.value_or(from), from);
    }
    return since;
}

} // namespace

std::vector<LogFile> rotatedFilesOf(Book& book, const Source& source) {
    std::vector<FileState> states = loadFileStates(book, source.id);
    const auto own = std::ranges::find(states, source.path, &FileState::path);
    const std::optional<std::int64_t> since =
        own != states.end() ? unreadSince(book, source, states) : std::nullopt;
    const std::vector<LogFile> rotated = since ? findRotated(*own, *since) : std::vector<LogFile>();
    for (const LogFile& file : rotated) {
        if (std::ranges::count(states, file.path, &FileState::path) == 0) {
            WriteTransaction transaction(book);
            saveFileState(book, source.id, states.emplace_back(FileState{.path = file.path}), {}, true);
            transaction.commit();
        }
    }
    std::vector<LogFile> files;
    for (const FileState& state : states) {
        if (std::optional<LogFile> file = state.path != source.path ? logFileAt(state.path) : std::nullopt) {
            files.push_back(std::move(*file));
        } else if (state.path != source.path && state.stamp.modified != 0) {
            // Whatever it has become is noted now, so it is no reason to look again.
            WriteTransaction transaction(book);
            saveFileState(book, source.id, FileState{.path = state.path, .revision = state.revision}, {},
                          true);
            transaction.commit();
        }
    }
    return files;
}

} // namespace meterbook
