#include "core/import/log_files.h"

#include "core/base/key.h"

#include <QFileInfo>

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <future>
#include <mutex>
#include <thread>
#include <unordered_set>

namespace meterbook {
namespace {

namespace fs = std::filesystem;

bool isSkippedName(std::string_view name) {
    return name == "." || name == ".." || isSkippedFolder(name);
}

std::int64_t nanosOf(const timespec& time) {
    return (std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec)).count();
}

/// What some folders hold, one level deep. Every report walks the watched folders, so this makes its own
/// system calls: std::filesystem would ask three times about each file.
class FolderContent {
public:
    /// `name` is relative to the open folder `within`.
    void add(int within, const char* name, std::string path) {
        struct stat status{};
        if (fstatat(within, name, &status, 0) != 0) {
            return;
        }
        if (S_ISDIR(status.st_mode)) {
            m_found.folders.push_back(std::move(path));
        } else if (S_ISREG(status.st_mode)) {
            m_found.files.push_back({std::move(path),
                                     {.size = status.st_size,
                                      .modified = nanosOf(status.st_mtim),
                                      .inode = static_cast<std::int64_t>(status.st_ino),
                                      .changed = nanosOf(status.st_ctim)}});
        }
    }

    void addInside(const std::string& folder) {
        const std::unique_ptr<DIR, int (*)(DIR*)> open(opendir(folder.c_str()), closedir);
        while (open) {
            errno = 0;
            // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has this stream.
            const dirent* const entry = readdir(open.get());
            if (entry == nullptr) {
                break;
            }
            if (const std::string_view name = &entry->d_name[0]; !isSkippedName(name)) {
                std::string path;
                path.reserve(folder.size() + 1 + name.size());
                path.append(folder).append(folder.ends_with('/') ? "" : "/").append(name);
                addEntry(dirfd(open.get()), *entry, std::move(path));
            }
        }
        if (errno != 0 && errno != ENOENT) {
            m_found.faults.push_back(
                {.message = "this folder cannot be read: " + std::generic_category().message(errno),
                 .file = folder});
        }
    }

    LogListing take() { return std::move(m_found); }

private:
    void addEntry(int within, const dirent& entry, std::string path) {
        std::error_code error;
        if (entry.d_type == DT_DIR) {
            m_found.folders.push_back(std::move(path));
        } else if (entry.d_type != DT_REG && fs::is_symlink(path, error)) {
            const std::string real = fs::canonical(path, error).string();
            add(AT_FDCWD, real.c_str(), real);
        } else {
            add(within, &entry.d_name[0], std::move(path));
        }
    }

    LogListing m_found;
};

/// Walks a tree on several threads.
class FolderWalk {
public:
    explicit FolderWalk(const FolderFilter& filter) : m_filter(&filter) {}

    LogListing walk(const fs::path& root) {
        FolderContent top;
        top.add(AT_FDCWD, root.c_str(), root.string());
        absorb(top.take());
        work(true);
        for (std::future<void>& helper : m_helpers) {
            helper.get();
        }
        std::vector<LogFile>& files = m_listing.files;
        std::ranges::sort(files, {}, &LogFile::path);
        files.erase(std::ranges::unique(files, {}, &LogFile::path).begin(), files.end());
        return std::move(m_listing);
    }

private:
    /// Until no folder is waiting. Whoever finds more goes on with them.
    void work(bool mayCallHelp) {
        constexpr std::size_t foldersWorthAThread = 8;
        constexpr unsigned mostThreads = 4;
        static const unsigned threads = std::min(std::thread::hardware_concurrency(), mostThreads);
        std::unique_lock lock(m_mutex);
        while (m_next < m_listing.folders.size()) {
            if (mayCallHelp && m_listing.folders.size() - m_next >= foldersWorthAThread &&
                m_helpers.size() + 1 < threads) {
                m_helpers.push_back(std::async(std::launch::async, [this] { work(false); }));
            }
            const std::string folder = m_listing.folders[m_next++];
            lock.unlock();
            FolderContent content;
            content.addInside(folder);
            lock.lock();
            absorb(content.take());
        }
    }

    void absorb(LogListing found) {
        std::ranges::move(found.files, std::back_inserter(m_listing.files));
        std::ranges::move(found.faults, std::back_inserter(m_listing.faults));
        for (std::string& folder : found.folders) {
            if ((!*m_filter || (*m_filter)(folder)) && m_seen.insert(Key::of(folder)).second) {
                m_listing.folders.push_back(std::move(folder));
            }
        }
    }

    const FolderFilter* m_filter;
    std::mutex m_mutex;
    LogListing m_listing;
    std::size_t m_next = 0; ///< The first folder that is still waiting.
    std::unordered_set<Key> m_seen;
    std::vector<std::future<void>> m_helpers; ///< Last, so that they end before the rest is destroyed.
};

} // namespace

bool isSkippedFolder(std::string_view name) {
    return name == ".git" || name == "node_modules" || name == "tool-results" || name == "__MACOSX";
}

LogListing listLogFiles(const fs::path& root, const FolderFilter& filter) {
    return FolderWalk(filter).walk(root);
}

LogListing listFolder(const std::string& folder) {
    FolderContent content;
    content.addInside(folder);
    return content.take();
}

std::optional<LogFile> logFileAt(const std::string& path) {
    FolderContent content;
    content.add(AT_FDCWD, path.c_str(), path);
    std::vector<LogFile> files = content.take().files;
    return files.empty() ? std::nullopt : std::optional(std::move(files.front()));
}

void includeWriteAheadLog(LogFile& file) {
    struct stat log{};
    const bool isDatabase = file.path.ends_with(".db") || file.path.ends_with(".sqlite");
    if (isDatabase && stat((file.path + "-wal").c_str(), &log) == 0 && log.st_size > 0) {
        file.stamp.modified = std::max(file.stamp.modified, nanosOf(log.st_mtim) + log.st_size);
    }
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
