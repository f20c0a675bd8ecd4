// Reading a log's text into records, in pieces, with every format.
#pragma once

#include "core/formats/format.h"
#include "core/formats/former_keys.h"
#include "core/formats/framer.h"
#include "core/formats/tables/json_rows.h"
#include "core/formats/tables/table_reader.h"

namespace meterbook {

/// How far a log has been read, and what its formats must remember to go on from there.
struct ReadPosition {
    std::int64_t offset = 0;
    std::int64_t line = 1;
    std::string state;
};

struct LogOptions {
    LogClock clock;
    bool isJsonLines = false; ///< The file's name promises that every line is JSON.
    RecordTaker takeRecord;   ///< If set, it gets the records in place of the batch.
    LogPlace place;
    TableOptions tables;
    bool retiresFormerKeys = false;
    const KeptTags* keptTags = nullptr; ///< With none, the usual ones.
};

/// Turns the text of one log into records, in pieces, telling formats apart by content.
class LogReader {
public:
    explicit LogReader(const LogOptions& options, const ReadPosition& from = {});

    /// Reads the whole records in `text`, which starts at position(). Open streams are handed in as they
    /// stand, so the batch and the new position can be stored together.
    [[nodiscard]] LogBatch read(std::string_view text, bool endsFile);

    /// Moves past text that is not to be read.
    void skip(std::string_view text);

    [[nodiscard]] ReadPosition position() const;
    [[nodiscard]] std::int64_t offset() const { return m_offset; }

    /// Whether a later read can start at position(), or must start again from the top.
    [[nodiscard]] bool canResume() const { return !m_table && !m_sink.needsWholeFile() && !question(); }

    /// Why the file is unread until the user says more, if it is.
    [[nodiscard]] std::optional<Error> question() const;

    /// The name of the first format that was recognised; empty if none was.
    [[nodiscard]] const std::string& formatName() const { return m_formatName; }

private:
    void adoptFormat(std::size_t index);
    void readFrames(std::string_view text, bool endsFile);

    void readFrame(const Frame& frame);
    bool readEntry(const Located& at, int depth);
    std::string_view readCounts(const Located& at);
    bool readResponses(const Located& at, int depth);
    bool readChild(const Located& parent, Json child, int depth);
    bool readEmbeddedBody(const Located& parent, Json field, int depth);
    [[nodiscard]] bool isWorthReporting(const Frame& frame) const;

    std::vector<std::unique_ptr<Format>> m_formats;
    RecordSink m_sink;
    JsonParser m_parser;
    JsonParser m_twinParser;
    TableOptions m_tableOptions;
    std::optional<TableReader> m_table;
    std::optional<FormerKeys> m_formerKeys;
    JsonRows m_jsonRows{m_tableOptions};
    std::string_view m_whyUncounted;
    std::string m_formatName;
    const Format* m_ownFormat = nullptr; ///< The one of that name.
    bool m_isJsonLines;
    std::int64_t m_offset;
    std::int64_t m_line;
    const Frame* m_frame = nullptr;
};

} // namespace meterbook
