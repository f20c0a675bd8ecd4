// A format turns one kind of JSON value into records, and hands them to a sink.
#pragma once

#include "core/base/zone.h"
#include "core/formats/tag_reader.h"
#include "core/parse/json.h"
#include "core/parse/written_values.h"
#include "core/usage/agent_notes.h"
#include "core/usage/ledger_entry.h"
#include "core/usage/reported_total.h"

#include <memory>
#include <unordered_map>
#include <vector>

namespace meterbook {

/// The record is in a known format but cannot be counted. The reader reports it with its line and goes on.
class BadRecord : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A JSON object and the chain of objects that wrap it, which may hold its time and labels.
struct Located {
    Json value;
    const Located* wrapper = nullptr;
    /// The line or array element that it lies in. A record with no id is known by this content.
    Json entry;
    /// It stands in someone's prose, where counts alone are more likely an example than a request.
    bool isQuoted = false;
    bool isTableRow = false; ///< Of a CSV file, so its names are column keys and its values are text.

    [[nodiscard]] Located inner(Json child) const {
        return {.value = child, .wrapper = this, .entry = entry, .isQuoted = isQuoted};
    }
};

/// How to date what a log does not date fully.
struct LogClock {
    Instant fallbackTime; ///< For records that carry no time.
    TimeOrigin fallbackOrigin = TimeOrigin::FileTime;
    Zone zone; ///< Of a logger's own stamp that has no offset, since loggers write local time.
    DateOrder dateOrder = DateOrder::Unknown; ///< As the user has given it.
};

/// Where a log lies, for agents that keep some facts beside it.
struct LogPlace {
    std::string path;
    /// The text of a file, by its path from the log's folder. Empty if there is none.
    std::function<std::string(const std::string&)> readBeside;
    /// The name of the repository that a folder on this machine lies in. Empty if there is none.
    std::function<std::string(const std::string&)> repositoryOf;
};

/// What a log, or a piece of one, holds.
struct LogBatch {
    std::vector<UsageRecord> records;
    std::vector<StatedEntry> entries;
    std::vector<ReportedTotal> totals; ///< All of the file's, with its last piece.
    std::vector<Error> rejected;       ///< With lines; the caller knows the file.
    std::vector<Key> retiredKeys;
    UnkeptTags unkeptTags;
    AgentNotes notes;

    void append(LogBatch more);
};

using RecordTaker = std::function<void(UsageRecord&&)>;

/// Where formats start their records and hand them in.
class RecordSink {
public:
    /// A record with its identity, and with the time and labels that it or its wrappers give.
    [[nodiscard]] UsageRecord start(std::string_view format, const Located& at, std::string id);
    // Its three steps, for a record that is no JSON object.
    [[nodiscard]] UsageRecord blank(std::string_view format) const;
    /// With no offset the time is the logger's wall clock if `mayBeLocal`, and else UTC.
    void setTime(UsageRecord& record, const WrittenTime& time, bool hasClock, bool mayBeLocal) const;
    /// By the provider's id, or if there is none by `content`.
    void identify(UsageRecord& record, std::string id, std::string_view content);
    /// The same as setTime, for a record that has its key. If the date is ambiguous, the record waits for the
    /// file's end, when its other dates may have settled that.
    void setSpelledTime(UsageRecord& record, std::string_view written, const WrittenDate& date,
                        bool mayBeLocal);

    /// Fills absent labels and tags from more of what the user has put beside a record.
    void readMetadata(Json object, UsageRecord& record);
    [[nodiscard]] TagReader& tags() { return m_tags; }
    [[nodiscard]] const TagReader& tags() const { return m_tags; }

    /// It rejects one with a label or a usage object that is too long.
    void add(UsageRecord&& record);
    void add(StatedEntry entry) { m_batch.entries.push_back(std::move(entry)); }
    void add(ReportedTotal total) { m_totals.push_back(std::move(total)); }
    /// It leaves out one with no session, or a title with no text, and cuts a long text.
    void add(SessionNote note);
    void add(LimitReading reading) { m_batch.notes.readings.push_back(std::move(reading)); }
    /// Says that earlier readers counted something in this file under this key. Unless the file still gives
    /// the key, a book drops what they stored for it.
    void retire(const Key& key) { m_batch.retiredKeys.push_back(key); }
    void reject(std::string cause, std::int64_t line) {
        m_batch.rejected.push_back({.message = std::move(cause), .line = line});
    }
    /// Reads one of a record's several parts, so that a bad one is rejected alone.
    void attempt(const std::function<void()>& read);

    /// Records then go to this as they come, and not into the batch.
    void setTaker(RecordTaker take) { m_take = std::move(take); }
    void setClock(LogClock clock) { m_clock = std::move(clock); }
    /// The logger's text before the current record, which may start with a time.
    void setLinePrefix(std::string_view prefix) { m_linePrefix = prefix; }
    /// From here on, each record is a row of a statement.
    void enterTable() { m_isInTable = true; }
    void setLine(std::int64_t line) { m_line = line; }
    [[nodiscard]] std::int64_t line() const { return m_line; }
    void setPlace(LogPlace place) { m_place = std::move(place); }
    [[nodiscard]] const LogPlace& place() const { return m_place; }
    /// While the current record holds bytes that are not UTF-8: it, and the same with U+FFFD for each of
    /// those. Keys come from the second.
    void setKeyedTwin(Json record, Json twin) { m_keyedTwin = {record, twin}; }

    /// Says that what a record counts depends on the records before it.
    void readFromTop() { m_dependsOnTop = true; }
    /// Identity can depend on counting equal records, and a day's totals on all of its rows.
    [[nodiscard]] bool needsWholeFile() const {
        return !m_occurrences.empty() || !m_totals.empty() || m_hasSpelledTimes || m_dependsOnTop;
    }
    [[nodiscard]] LogBatch take(bool endsFile);

private:
    struct Undecided {
        WrittenDate date;
        bool mayBeLocal = false;
        Error question;
    };

    [[nodiscard]] std::string contentOf(Json entry) const;

    void handOn(UsageRecord&& record);
    void settleUndecided();
    void siftSpeech();

    LogBatch m_batch;
    RecordTaker m_take;
    TagReader m_tags;
    std::vector<ReportedTotal> m_totals;
    std::int64_t m_line = 0;
    std::unordered_map<Key, std::int64_t> m_occurrences;
    LogClock m_clock;
    std::string_view m_linePrefix;
    LogPlace m_place;
    std::pair<Json, Json> m_keyedTwin;
    bool m_isInTable = false;
    bool m_hasSpelledTimes = false;
    bool m_dependsOnTop = false;
    DateOrderEvidence m_dateOrder;
    std::unordered_map<Key, Undecided> m_undecided;
    std::vector<UsageRecord> m_waiting;
    std::vector<UsageRecord> m_unsifted;
};

/// A reader of one kind of record. Each file gets its own, so that it can follow a stream or a session.
class Format {
public:
    Format() = default;
    virtual ~Format() = default;
    Q_DISABLE_COPY(Format)

    /// Says whether the object is of this format, and hands in the requests that it ends.
    virtual bool read(const Located& at, RecordSink& sink) = 0;

    /// In a file of this format: whether a whole line is sure to hold no usage, and so needs no parsing.
    /// That must hold too if a crash cut a line short and the next was written on to it.
    [[nodiscard]] virtual bool canPassOver(std::string_view /*line*/) const { return false; }

    /// Hands in the streams that are still open, as far as they have come.
    virtual void flush(RecordSink& /*sink*/) {}

    /// The log says "[DONE]".
    virtual void endStream(RecordSink& /*sink*/) {}

    /// What a later read of the rest of the file must know, as a JSON object; empty if nothing.
    [[nodiscard]] virtual std::string saveState() const { return {}; }
    virtual void restoreState(Json /*state*/) {}
};

struct FormatEntry {
    std::string_view name;
    std::unique_ptr<Format> (*make)();
    bool isLinePerRecord = false; ///< In its files, a line that is not JSON is damage.
    /// For each of its CSV layouts, the columns that tell it.
    std::vector<std::vector<std::string_view>> tables;
};

/// Every format, in the order in which they are tried.
[[nodiscard]] const std::vector<FormatEntry>& formatTable();

/// The key of a record with no id: the digest of its content, and how many equal ones its file had before it.
[[nodiscard]] Key keyOfContent(const Key& digest, std::int64_t occurrence);

} // namespace meterbook
