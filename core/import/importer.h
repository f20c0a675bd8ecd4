// An import reads what is new in some sources' files into the book.
#pragma once

#include "core/base/waiting.h"
#include "core/base/zone.h"
#include "core/book/sources.h"
#include "core/import/log_files.h"

#include <chrono>
#include <cstdint>
#include <optional>

namespace meterbook {

/// How far an import has come. Bytes that an earlier one read are not counted.
struct ImportProgress {
    std::int64_t bytesRead = 0;
    std::int64_t bytesInAll = 0;
    std::chrono::milliseconds elapsed{};

    [[nodiscard]] int percent() const {
        return bytesInAll > 0 ? static_cast<int>(bytesRead * 100 / bytesInAll) : 100;
    }

    /// At the pace so far, once there has been time to tell it.
    [[nodiscard]] std::optional<std::chrono::seconds> timeLeft() const {
        if (elapsed < std::chrono::seconds(1) || bytesRead == 0) {
            return std::nullopt;
        }
        return std::chrono::ceil<std::chrono::seconds>(
            elapsed * (static_cast<double>(bytesInAll - bytesRead) / static_cast<double>(bytesRead)));
    }
};

struct ImportSummary {
    std::int64_t added = 0; ///< Requests, and these two.
    std::int64_t addedTotals = 0;
    std::int64_t addedEntries = 0;
    std::int64_t updated = 0;    ///< Requests and totals from earlier imports that this one changed.
    std::int64_t duplicates = 0; ///< Records of a request that was already counted.
    std::int64_t rejected = 0;
    std::vector<Error> problems; ///< The first ten thousand rejected records.
    std::vector<Error> warnings; ///< What is partly or wholly unread, or in doubt.
    std::vector<Error> changes;  ///< What new versions of files, and new readers, have changed.
    std::vector<std::string>
        newTagKeys;             ///< That logs have shown for the first time, and the book does not keep.
    std::int64_t questions = 0; ///< Among the warnings: the versions that the user must tell apart.

    std::int64_t filesRead = 0;
    std::int64_t filesUnchanged = 0;
    std::int64_t filesWithoutUsage = 0; ///< Of those read.
    std::int64_t addedWithoutTime = 0;
    std::int64_t addedWithoutModel = 0;
    bool wasCancelled = false;
};

struct ImportHooks {
    /// Told four times a second, and so never by a short import.
    std::function<void(const ImportProgress&)> onProgress;
    /// After a cancel what was read is stored, and the next import goes on from there.
    CancelCheck isCancelled;
    /// Told each source's logs and folders as they are found.
    std::function<void(const LogListing&)> onListing;
};

/// Reads what is new in the sources, and then counts afresh the files that earlier readers have read.
/// `zone` is the one that reports will be asked in.
ImportSummary importSources(Book& book, std::span<const Source> sources, const Zone& zone,
                            const ImportHooks& hooks = {});

/// Does the recounts that wait because they change debits.
ImportSummary acceptRecounts(Book& book, const Zone& zone, const ImportHooks& hooks = {});

} // namespace meterbook
