// Reading one file from where the last import stopped.
#pragma once

#include "core/book/file_states.h"
#include "core/book/file_versions.h"
#include "core/book/sources.h"
#include "core/formats/log_reader.h"
#include "core/import/log_files.h"
#include "core/import/packed_batch.h"

namespace meterbook {

/// A file that has something new in it.
struct FileJob {
    const Source* source = nullptr;
    LogFile file;
    std::unique_ptr<FileState> stored; ///< Null for a new file, of which there can be very many.
    const Zone* zone = nullptr;
    const TableOptions* tables = nullptr;
    const KeptTags* keptTags = nullptr;
    bool isRecount = false; ///< It is read from its top although it has not changed.
    bool retiresFormerKeys = false;
    bool verifiesArchives = true; ///< Off only to learn what an earlier release made of a damaged one.

    [[nodiscard]] const FileState& known() const;
    /// Where reading will start, unless the file turns out to be rewritten.
    [[nodiscard]] std::int64_t likelyStart() const;
};

/// What a reading is to the version that the book knows.
enum class Succession : std::uint8_t {
    Continues,
    Follows, ///< The file was rewritten.
    Recounts ///< What the book has of it is still there, and was read with other readers or settings.
};

/// What is known once a text has been read to its end.
struct TextEnd {
    VersionContent content;
    std::vector<Key> retiredKeys;                   ///< That it does not give.
    std::vector<std::pair<Key, std::int64_t>> sums; ///< Each with its requests.
    std::map<std::string, std::pair<std::int64_t, std::int64_t>>
        doubts; ///< Each with its first line and its requests.
};

/// Some of a file's records, and the file's state once they are stored.
struct FilePiece {
    const FileJob* job = nullptr;
    PackedBatch batch;
    FileState state;
    Succession succession = Succession::Follows;
    std::string member;         ///< Of an archive, which is a file with versions of its own.
    std::optional<TextEnd> end; ///< With the last piece of the file, or of the member.
    bool isFromTop = false;
    bool isLast = false;
    std::int64_t bytes = 0; ///< How much of the file this piece gets through.
};

/// How to read the source's tables. `all` are the book's sources, whose maps may serve too.
[[nodiscard]] TableOptions tableOptionsOf(const Source& source, std::span<const Source> all);

/// Reads what is new in the file, in pieces of bounded size, for as long as `take` returns true.
/// A file that was rewritten or cut back is read again from its top.
/// `buffer` is working memory, which a thread keeps from file to file.
void readFile(const FileJob& job, QByteArray& buffer, const std::function<bool(FilePiece)>& take);

} // namespace meterbook
