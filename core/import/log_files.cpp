#include "core/import/log_files.h"

#include <QFileInfo>

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <unordered_set>

namespace meterbook {
namespace {

namespace fs = std::filesystem;

/// These hold other people's fixtures and saved tool output, where a reply is quoted and was never paid for.
bool isSkippedName(std::string_view name) {
    return name == "." || name == ".." || name == ".git" || name == "node_modules" || name == "tool-results";
}

std::int64_t nanosOf(const timespec& time) {
    return (std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec)).count();
}

/// Every report walks the watched folders, and std::filesystem would ask three times about each file.
class FolderWalk {
public:
    /// `name` is relative to the open folder `within`.
    void add(int within, const char* name, std::string path) {
        struct stat status{};
        if (fstatat(within, name, &status, 0) != 0) {
            return;
        }
        if (S_ISDIR(status.st_mode)) {
            addFolder(std::move(path));
        } else if (S_ISREG(status.st_mode)) {
            m_listing.files.push_back({std::move(path),
                                       {.size = status.st_size,
                                        .modified = nanosOf(status.st_mtim),
                                        .inode = static_cast<std::int64_t>(status.st_ino),
                                        .changed = nanosOf(status.st_ctim)}});
        }
    }

    LogListing finish() {
        for (std::size_t next = 0; next < m_listing.folders.size(); ++next) {
            list(std::string(m_listing.folders[next]));
        }
        std::vector<LogFile>& files = m_listing.files;
        std::ranges::sort(files, {}, &LogFile::path);
        files.erase(std::ranges::unique(files, {}, &LogFile::path).begin(), files.end());
        return std::move(m_listing);
    }

private:
    void addFolder(std::string path) {
        if (m_seen.insert(path).second) {
            m_listing.folders.push_back(std::move(path));
        }
    }

    void addEntry(int within, const dirent& entry, std::string path) {
        std::error_code error;
        if (entry.d_type == DT_DIR) {
            addFolder(std::move(path));
        } else if (entry.d_type != DT_REG && fs::is_symlink(path, error)) {
            const std::string real = fs::canonical(path, error).string();
            add(AT_FDCWD, real.c_str(), real);
        } else {
            add(within, &entry.d_name[0], std::move(path));
        }
    }

    void list(const std::string& folder) {
        const std::unique_ptr<DIR, int (*)(DIR*)> open(opendir(folder.c_str()), closedir);
        const std::string prefix = folder.ends_with('/') ? folder : folder + '/';
        while (open) {
            errno = 0;
            const dirent* const entry = readdir(open.get());
            if (entry == nullptr) {
                break;
            }
            if (const std::string_view name = &entry->d_name[0]; !isSkippedName(name)) {
                std::string path;
                path.reserve(prefix.size() + name.size());
                addEntry(dirfd(open.get()), *entry, std::move(path.append(prefix).append(name)));
            }
        }
        if (errno != 0 && errno != ENOENT) {
            m_listing.faults.push_back(
                {.message = "this folder cannot be read: " + std::generic_category().message(errno),
                 .file = folder});
        }
    }

    LogListing m_listing;
    std::unordered_set<std::string> m_seen;
};

} // namespace

LogListing listLogFiles(const fs::path& root) {
    FolderWalk walk;
    walk.add(AT_FDCWD, root.c_str(), root.string());
    return walk.finish();
}

Result<std::string> readablePath(const fs::path& path) {
    const auto refuse = [&](std::string cause) {
        return std::unexpected(Error{.message = std::move(cause), .file = path.string()});
    };
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (!fs::exists(status)) {
        return refuse(status.type() == fs::file_type::not_found ? "there is no such file or folder."
                                                                : error.message() + ".");
    }
    if (!fs::is_directory(status) && !fs::is_regular_file(status)) {
        return refuse("this is a pipe or a device. Save the log to a file, and import that.");
    }
    if (!QFileInfo(path).isReadable()) {
        return refuse("you do not have permission to read this.");
    }
    return fs::canonical(path, error).string();
}

} // namespace meterbook
