#pragma once

// Telling from their rows what one version of a file is to another. docs/versions.md has the rules in words.

#include "core/book/file_versions.h"

namespace meterbook {

/// A version may be no file's, but the rows that a book before format 7 had of a source and that no file has
/// now. Books store the numbers.
enum class Remnant : std::uint8_t {
    None = 0,
    OfPresentFiles = 1, ///< So they were edited out, or rotated away.
    OfAnyFiles = 2,
};

struct FileVersion {
    std::int64_t id = 0;
    std::int64_t sourceId = 0;
    std::string path;
    std::int64_t savedAt =
        0; ///< Of the first file that had these rows, so that a late copy is no later version.
    std::int64_t ownSavedAt = 0;
    std::int64_t lastCopiedAt = 0;
    std::string digest;
    std::string format; ///< Empty for a log.
    bool hasRejected = false;
    Remnant remnant = Remnant::None;
    std::vector<FileRow> rows;

    [[nodiscard]] bool isTable() const { return !format.empty(); }
    [[nodiscard]] bool isOlderThan(const FileVersion& other) const {
        return std::tie(savedAt, digest, id) < std::tie(other.savedAt, other.digest, other.id);
    }
};

[[nodiscard]] FileVersion loadVersion(Book& book, std::int64_t id);

[[nodiscard]] std::vector<Key> keysOfRows(const std::vector<FileRow>& rows);

/// As books and teams store them.
[[nodiscard]] QByteArray packedRows(std::span<const FileRow> rows);
[[nodiscard]] std::vector<FileRow> unpackedRows(std::string_view bytes);

struct Comparison {
    VersionPair pair;           ///< Without its amounts.
    std::vector<Key> olderOnly; ///< In the newer's days.
    std::vector<Key> newerOnly;
    std::vector<Key> atStake;   ///< The older's rows that the user's answer decides on.
    std::vector<Key> corrected; ///< Those of the older's alone that the newer has with other figures.
};

/// What is known of two versions besides their rows.
enum class Origins : std::uint8_t {
    Alike,
    LabelledApart, ///< The user gave them different labels.
};

/// By the labels that two imports gave.
[[nodiscard]] Origins originsOf(const Labels& left, const Labels& right);

/// Nothing if they have nothing to do with each other.
[[nodiscard]] std::optional<Comparison> compare(const FileVersion& older, const FileVersion& newer,
                                                Origins origins);

/// From the start of the first row's day to the end of the last's.
[[nodiscard]] WrittenSpan daysSpannedBy(std::span<const FileRow> rows);

} // namespace meterbook
