// Finding the log files in a folder.
#pragma once

#include "core/base/error.h"
#include "core/base/instant.h"
#include "core/book/file_states.h"

#include <filesystem>
#include <functional>
#include <vector>

namespace meterbook {

struct LogFile {
    std::string path;
    FileStamp stamp;

    [[nodiscard]] Instant modifiedAt() const { return instantFromMillis(stamp.modified / 1'000'000); }
};

struct LogListing {
    std::vector<LogFile> files; ///< By path.
    std::vector<std::string> folders;
    std::vector<Error> faults; ///< Folders that could not be listed.
};

/// These hold other people's fixtures and saved tool output, where a reply is quoted and was never paid for.
[[nodiscard]] bool isSkippedFolder(std::string_view name);

using FolderFilter = std::function<bool(const std::string&)>;

/// The file itself, or the files at any depth of the folder, hidden ones too. Each is listed once, by its
/// real path. If there is a filter, only the folders that pass it are entered.
[[nodiscard]] LogListing listLogFiles(const std::filesystem::path& root, const FolderFilter& filter = {});

/// The files and folders directly inside it.
[[nodiscard]] LogListing listFolder(const std::string& folder);
/// Nothing unless a regular file is there.
[[nodiscard]] std::optional<LogFile> logFileAt(const std::string& path);

/// Makes a database's stamp change with its write-ahead log, where new rows lie for a while.
void includeWriteAheadLog(LogFile& file);

/// The real path of a file or folder that the user names, if it can be read.
[[nodiscard]] Result<std::string> readablePath(const std::filesystem::path& path);

} // namespace meterbook
