#pragma once

// A version is what one file held for a time. Versions are compared by their rows, to tell a copy from a
// coincidence and a correction from an addition.

#include "core/base/zone.h"
#include "core/book/request_writer.h"

namespace meterbook {

/// What is compared of a record that stands or falls with its file.
struct FileRow {
    Key key;
    std::int64_t written = 0;  ///< Its local time in milliseconds, or 0 if it has none.
    std::uint64_t labels = 0;  ///< A digest, as are the next two.
    std::uint64_t subject = 0; ///< Of its time, its labels and its other cells, which a corrected row keeps.
    std::uint64_t figures = 0; ///< Of its counts and cost.
    bool hasId = false;
    bool isSum = false;
    // What a row keeps through more edits. Each is 0 where it is unknown.
    std::uint32_t tokens = 0;       ///< A digest of its counts alone.
    std::uint32_t looseSubject = 0; ///< Of its time and labels, in any letter case and with any separators.

    /// No other request has such a line by chance.
    [[nodiscard]] bool isFinelyTimed() const { return written % 1000 != 0; }
    [[nodiscard]] static FileRow of(const UsageRecord& record, const Zone& zone);
    bool operator==(const FileRow&) const = default;
};

/// Written times, both included.
struct WrittenSpan {
    std::int64_t first = 0;
    std::int64_t last = -1;

    [[nodiscard]] bool contains(std::int64_t written) const { return first <= written && written <= last; }
};

/// What the newer of two versions is to the older. Books store the numbers.
enum class Kinship : std::uint8_t {
    Replaces = 0, ///< A table's correction, for the days that it spans.
    Copies = 1,   ///< A log's copy, in whole or in part.
    // The rest are questions. Each says what holds until the user answers.
    MayReplace = 2,   ///< Or it adds to the other. It replaces.
    MayBeExtract = 3, ///< Or it has deleted what it lacks. Those rows stay.
    MayDropDays = 4,  ///< It may have deleted the rows outside its days too. They stay.
    MayCopy = 5,      ///< Or their equal lines are different requests. They count once.
    MayEdit = 6,      ///< A log with other lines in the place of some. They replace those.
    MayFilter = 7,    ///< Or it has deleted the one row that it lacks. That goes.
    MayBeUndone =
        8, ///< The older was saved later, with the rows of a still earlier file. It is a stale copy.
};

/// Which of the older's rows give way to the newer.
enum class Reach : std::uint8_t { None, Corrected, Span, All };

enum class Answer : std::uint8_t { None = 0, Replaces = 1, Adds = 2 };

/// How the rows of two versions differ, in the days that the newer spans.
struct RowChanges {
    std::int64_t corrected = 0;
    std::int64_t added = 0;
    std::int64_t removed = 0;
    Money cost;
};

struct VersionPair {
    std::int64_t olderId = 0;
    std::int64_t newerId = 0;
    Kinship kinship = Kinship::Replaces;
    Answer answer = Answer::None;
    WrittenSpan span;
    bool holdsOlder = false; ///< The newer has every row of the older.
    RowChanges changes;
    std::int64_t rowsAtStake = 0; ///< That the user's answer decides on.
    Money costAtStake;
    std::string olderPath;
    std::string newerPath;
    std::int64_t sourceId = 0; ///< The newer's.

    [[nodiscard]] bool isQuestion() const { return kinship >= Kinship::MayReplace; }
    [[nodiscard]] bool isOpen() const { return isQuestion() && answer == Answer::None; }
    /// The file that a note on it is about, and that an answer names.
    [[nodiscard]] const std::string& askedPath() const {
        return kinship == Kinship::MayBeUndone ? olderPath : newerPath;
    }
    /// What a file has replaced of itself is gone.
    [[nodiscard]] bool canBeAnswered() const {
        return isQuestion() || (kinship == Kinship::Replaces && olderPath != newerPath);
    }
    [[nodiscard]] Reach reach() const;
    /// Whether the reach may take in a row of this time.
    [[nodiscard]] bool spans(std::int64_t written) const {
        return reach() == Reach::All || (reach() != Reach::None && span.contains(written));
    }
    /// Whether a row that both have is one request.
    [[nodiscard]] bool isOneLineage() const;
};

struct VersionStart {
    std::int64_t sourceId = 0;
    std::string path;
    std::int64_t savedAt = 0;   ///< Nanoseconds.
    std::int64_t archiveId = 0; ///< The version that it is a member of.
};

struct VersionContent {
    std::vector<FileRow> rows;
    std::string tableFormat;  ///< Empty for a log.
    bool hasRejected = false; ///< So a row that it seems to lack may only be unreadable.
};

// These three work inside a WriteTransaction.

/// Gives the id of a new version, or of the same one if its reading was never finished.
[[nodiscard]] std::int64_t beginVersion(Book& book, const VersionStart& start);
/// Says whether it has new rows, and so must be compared.
bool finishVersion(Book& book, std::int64_t id, std::int64_t savedAt, const VersionContent& content);
/// Compares them with the others, and makes each row count or not by what that shows.
StoreOutcome compareVersions(Book& book, RequestWriter& writer, const std::set<std::int64_t>& ids);

/// The version, and its members if it is an archive's.
[[nodiscard]] std::set<std::int64_t> versionWithMembers(Book& book, std::int64_t id);
/// The versions of this table whose reading was cut short, and so can never be compared.
[[nodiscard]] std::set<std::int64_t> unfinishedVersionsOf(Book& book, std::int64_t sourceId,
                                                          const std::string& path);
[[nodiscard]] std::set<std::int64_t> versionsOfSource(Book& book, std::int64_t sourceId);
/// Takes the versions out with all that they have shown. What they had replaced counts again.
StoreOutcome dropVersions(Book& book, RequestWriter& writer, const std::set<std::int64_t>& ids);

/// Gives what a version has shown these defaults, where it has none of its own.
StoreOutcome inheritDefaults(Book& book, RequestWriter& writer, std::int64_t id, const Defaults& defaults);

/// Empty for 0.
[[nodiscard]] std::string pathOfVersion(Book& book, std::int64_t id);

/// The pairs that the user should hear of: the questions, answered or not, and what each file's latest
/// version changed.
[[nodiscard]] std::vector<VersionPair> notablePairs(Book& book);
/// Those that an answer for this file, or for all in this folder, is about: the open questions, else the
/// answered ones, else the book's own judgements.
[[nodiscard]] std::vector<VersionPair> pairsAskedOf(std::vector<VersionPair> pairs, const std::string& path);
/// The accounts that the rows of either version go to, or would if they counted. 0 stands for none.
[[nodiscard]] std::set<std::int64_t> accountsOfPair(Book& book, const VersionPair& pair);
/// Stores what the user says of these pairs. Later versions of the same two files take the same answer.
void answerPairs(Book& book, std::span<const VersionPair> pairs, Answer answer);

/// What the newer version changed, or what cannot be told of it. It follows that file's name.
[[nodiscard]] Error noteOn(const VersionPair& pair);
/// "1 row corrected and 2 removed, which takes $45.00 off the cost".
[[nodiscard]] std::string changesText(const RowChanges& changes, bool statesCost = true);

} // namespace meterbook
