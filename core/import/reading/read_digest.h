#pragma once

#include "core/base/running_key.h"
#include "core/book/file_states.h"

#include <QFile>

#include <string>

namespace meterbook {

/// A digest of what has been read of a log that can be resumed. Its first half is of the two ends of that
/// text, and is quick to check. Its second half is of all of it.
class ReadDigest {
public:
    ReadDigest() = default;
    /// Of the file as it is now, up to `offset`.
    ReadDigest(QFile& file, qint64 offset);

    void extend(std::string_view text);
    [[nodiscard]] std::string toHex() const;

private:
    std::string m_head;
    std::string m_tail;
    RunningKey m_whole;
};

/// For any other file: a digest of all that it has before `offset`. Empty if that cannot be read.
[[nodiscard]] std::string wholeDigest(QFile& file, qint64 offset);

/// Whether the book has only the first half of a ReadDigest, as earlier releases stored it.
[[nodiscard]] bool isKnownByItsEnds(const FileState& known);

/// Whether the file seems to start with what the book has read of it. Of a log that can be resumed it reads
/// only the ends, which show a rotation but not every edit.
[[nodiscard]] bool seemsToHoldWhatWasRead(QFile& file, const FileStamp& stamp, const FileState& known);

/// Nothing if the file no longer starts with all that the book has read of it. Else, for a log that has
/// changed and can be resumed, the digest to go on with.
[[nodiscard]] std::optional<ReadDigest> verifyWhatWasRead(QFile& file, const FileStamp& stamp,
                                                          const FileState& known);

} // namespace meterbook
