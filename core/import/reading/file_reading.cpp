#include "core/import/reading/file_reading.h"

#include "core/import/reading/file_parts.h"
#include "core/import/reading/read_digest.h"
#include "core/import/reading/repositories.h"
#include "core/import/reading/text_feed.h"
#include "core/import/reading/text_notes.h"
#include "core/parse/text_decoding.h"

#include <QFile>
#include <QRegularExpression>

namespace meterbook {

namespace {

constexpr std::int64_t mostRecordsInPiece = 16'384;

/// Whoever took the pieces wants no more.
class ReadingStopped : public std::exception {};

/// In lower case, and without that of any compression.
std::string extensionOf(const std::string& name) {
    static const QRegularExpression extension(R"(\.(\w+)(?:\.(?:gz|zst|xz|bz2))?$)",
                                              QRegularExpression::CaseInsensitiveOption);
    return extension.match(toQString(name)).captured(1).toLower().toStdString();
}

/// A "*" in the name stands for any one folder.
std::filesystem::path pathBeside(const std::string& log, const std::string& name) {
    const std::filesystem::path folder = std::filesystem::path(log).parent_path();
    if (const std::size_t star = name.find("/*/"); star != std::string::npos) {
        for (const std::string& each : listFolder(folder / name.substr(0, star)).folders) {
            if (const std::optional<LogFile> file = logFileAt(each + name.substr(star + 2))) {
                return file->path;
            }
        }
    }
    return folder / name;
}

std::string textBeside(const std::string& log, const std::string& name) {
    const std::filesystem::path path = pathBeside(log, name);
    std::error_code error;
    QFile file(path);
    const bool isOpen = std::filesystem::is_regular_file(path, error) && file.size() < largestRecordBytes &&
                        file.open(QIODevice::ReadOnly);
    return isOpen ? decodedText(file.readAll().toStdString()) : "";
}

class FileReading {
public:
    FileReading(const FileJob& job, QByteArray& buffer, const std::function<bool(FilePiece)>& take)
        : m_job(&job), m_take(&take), m_file(std::filesystem::path(job.file.path)), m_text(&buffer),
          m_packer(*job.source), m_notes(job),
          m_state{.path = job.file.path, .stamp = job.file.stamp, .readWith = job.source->defaultsText()},
          m_reported(job.likelyStart()) {
        m_state.stamp.size = -1;
    }

    void run() {
        if (!m_file.open(QIODevice::ReadOnly | QIODevice::Unbuffered)) {
            m_state = m_job->known();
            m_state.path = m_job->file.path;
            m_state.stamp.size = -1;
            m_state.warning = {.message =
                                   "this file cannot be read: " + m_file.errorString().toStdString() + "."};
            handOver({}, true);
            return;
        }
        chooseStart();
        const std::string head = m_isFromTop && m_file.seek(0) ? m_file.read(sniffedBytes).toStdString() : "";
        if (isPlainText(head)) {
            readPlainText();
        } else {
            readParts(head.starts_with("SQLite format 3"));
        }
    }

private:
    void chooseStart() {
        const FileState& known = m_job->known();
        const bool isOutdated = known.revision < readersRevision || known.readWith != m_state.readWith;
        // An edit may hide between the ends, so such a log counts as rewritten, unless a recount will read it
        // all.
        const bool canVerify = m_job->stored && (isOutdated || !isKnownByItsEnds(known));
        std::optional<ReadDigest> verified =
            canVerify ? verifyWhatWasRead(m_file, m_job->file.stamp, known) : std::nullopt;
        m_isFromTop = !verified || !known.canResume || m_job->likelyStart() != known.offset ||
                      m_job->isRecount || known.readWith != m_state.readWith;
        if (!verified) {
            m_succession = Succession::Follows;
        } else if (!m_isFromTop) {
            m_digest = std::move(*verified);
        } else if (isOutdated) {
            m_succession = Succession::Recounts;
        }
    }

    [[nodiscard]] bool isNamedByUser() const { return m_job->source->path == m_job->file.path; }

    [[nodiscard]] LogOptions options(const FilePart& part) {
        const Source& source = *m_job->source;
        const std::string& path = m_job->file.path;
        const std::string extension = extensionOf(part.name.empty() ? path : part.name);
        LogOptions options{
            .clock = {.fallbackTime = source.givenTime.value_or(m_job->file.modifiedAt()),
                      .fallbackOrigin = source.givenTime ? TimeOrigin::Given : TimeOrigin::FileTime,
                      .zone = *m_job->zone,
                      .dateOrder = source.tables.dateOrder},
            .isJsonLines = extension == "jsonl" || extension == "ndjson",
            .takeRecord = [this](UsageRecord&& record) { pack(std::move(record)); },
            .place = {.path = part.name.empty() ? path : part.name, .repositoryOf = repositoryAround},
            .tables = *m_job->tables,
            .retiresFormerKeys = m_job->retiresFormerKeys && m_succession != Succession::Continues,
            .keptTags = m_job->keptTags};
        if (part.name.empty()) {
            options.place.readBeside = [path](const std::string& name) { return textBeside(path, name); };
        }
        options.tables.firstSerialDay = part.firstSerialDay;
        options.tables.isNamed = isNamedByUser();
        options.tables.isExpected = (isNamedByUser() && part.name.empty()) || part.firstSerialDay.isValid() ||
                                    extension == "csv" || extension == "tsv";
        return options;
    }

    /// One piece of text can hold any number of records. Those that are stored ahead of the file's position
    /// are merely seen again after a crash.
    void pack(UsageRecord&& record) {
        m_state.tableRows += record.format == tableFormat ? 1 : 0;
        m_notes.add(record);
        m_packer.add(std::move(record));
        if (++m_packed >= mostRecordsInPiece) {
            handOver({}, false);
        }
    }

    void readPlainText() {
        ReadPosition start;
        if (!m_isFromTop) {
            m_state = m_job->known();
            m_state.stamp = m_job->file.stamp;
            m_state.stamp.size = -1;
            m_state.warning = {};
            start = {.offset = m_state.offset, .line = m_state.line, .state = m_state.readerState};
        }
        m_file.seek(start.offset);
        const ByteSource text = bytesOf(m_file, m_job->file.stamp.size - start.offset);
        LogReader reader(options({}), start);
        for (TextFeed feed(text, reader, *m_text); !feed.isDone();) {
            LogBatch batch = feed.next([this](std::string_view used) { m_digest.extend(used); });
            const ReadPosition position = reader.position();
            m_state.offset = m_reached = position.offset;
            m_state.line = position.line;
            m_state.readerState = position.state;
            m_state.canResume = reader.canResume();
            m_state.digest = m_state.canResume ? m_digest.toHex() : "";
            m_notes.add(batch);
            m_state.format = reader.formatName();
            if (feed.isDone()) {
                m_state.stamp.size = feed.hasFailed() ? -1 : m_job->file.stamp.size;
                m_state.warning = feed.warning().value_or(Error());
                m_state.digest = m_state.canResume ? m_state.digest : wholeDigest(m_file, m_state.offset);
                m_end = feed.hasFailed() ? std::nullopt : std::optional(m_notes.take(m_state.format));
            }
            handOver(std::move(batch), feed.isDone());
        }
    }

    /// Such a file is always read from its top.
    void readParts(bool isDatabase) {
        try {
            if (!isDatabase) {
                forEachPart(m_file, {.read = [this](const FilePart& part) { readPart(part); },
                                     .warn = [this](const std::string& cause) { warn({.message = cause}); },
                                     .tables = *m_job->tables,
                                     .verifiesArchives = m_job->verifiesArchives});
            } else if (isNamedByUser() || isNamedAsLogDatabase(m_job->file.path)) {
                m_file.close();
                readPart({.text = callsInDatabase(m_job->file.path)});
            }
        } catch (const Unreadable& fault) {
            warn({.message = fault.what()});
        }
        m_state.stamp.size = isDatabase && !m_state.warning.message.empty() ? -1 : m_job->file.stamp.size;
        endMember();
        m_end = m_state.stamp.size >= 0 ? std::optional(m_notes.take(m_membersFormat)) : std::nullopt;
        handOver({.totals = std::move(m_totals)}, true);
    }

    /// A workbook's sheets are one member, and what a lone compressed file holds is the file's own.
    void endMember() {
        if (!m_member.empty()) {
            m_end = m_notes.take(std::exchange(m_membersFormat, {}));
            handOver({}, false);
            m_member.clear();
        }
    }

    void readPart(const FilePart& part) {
        const auto placed = [&](Error error) {
            error.message.insert(0, part.name.empty() ? "" : "in " + quote(part.name) + ": ");
            return error;
        };
        if (part.member != m_member) {
            endMember();
            m_member = part.member;
        }
        LogReader reader(options(part));
        TextFeed feed(part.text, reader, *m_text);
        while (!feed.isDone()) {
            LogBatch batch = feed.next([](std::string_view /*used*/) {});
            std::ranges::transform(batch.rejected, batch.rejected.begin(), placed);
            // A file's totals for a day replace its earlier ones, so those of all its parts go together.
            for (ReportedTotal& total : std::exchange(batch.totals, {})) {
                total.archiveMember = part.member;
                m_totals.push_back(std::move(total));
            }
            m_notes.add(batch);
            m_membersFormat = m_membersFormat.empty() ? reader.formatName() : m_membersFormat;
            m_state.format = m_state.format.empty() ? reader.formatName() : m_state.format;
            m_reached = m_file.isOpen() && reader.offset() > pieceBytes
                            ? std::min<std::int64_t>(m_file.pos(), m_job->file.stamp.size)
                            : 0;
            handOver(std::move(batch), false);
        }
        if (const std::optional<Error> warning = feed.warning()) {
            warn(placed(*warning));
        }
    }

    void warn(Error warning) {
        if (m_state.warning.message.empty()) {
            m_state.warning = std::move(warning);
        }
    }

    void handOver(LogBatch batch, bool isLast) {
        for (ReportedTotal& total : batch.totals) {
            total.setMadeAt(m_job->file.modifiedAt());
        }
        const std::int64_t reached = std::max(m_reported, isLast ? m_job->file.stamp.size : m_reached);
        m_state.rejected += std::ssize(batch.rejected);
        m_packed = 0;
        if (!(*m_take)({.job = m_job,
                        .batch = m_packer.take(std::move(batch)),
                        .state = m_state,
                        .succession = m_succession,
                        .member = m_member,
                        .end = std::exchange(m_end, {}),
                        .isFromTop = std::exchange(m_isFromTop, false),
                        .isLast = isLast,
                        .bytes = reached - std::exchange(m_reported, reached)})) {
            throw ReadingStopped();
        }
    }

    const FileJob* m_job;
    const std::function<bool(FilePiece)>* m_take;
    QFile m_file;
    QByteArray* m_text;
    BatchPacker m_packer;
    TextNotes m_notes;
    Succession m_succession = Succession::Continues;
    std::string m_member;
    std::string m_membersFormat;
    std::optional<TextEnd> m_end;
    std::int64_t m_packed = 0;
    std::vector<ReportedTotal> m_totals;
    ReadDigest m_digest;
    FileState m_state;
    bool m_isFromTop = false;
    std::int64_t m_reached = 0;
    std::int64_t m_reported;
};

} // namespace

const FileState& FileJob::known() const {
    static const FileState unread;
    return stored ? *stored : unread;
}

std::int64_t FileJob::likelyStart() const {
    const FileState& known = this->known();
    // The same size at another time is an edit in place.
    const bool isRewritten = known.stamp.size == file.stamp.size || known.offset > file.stamp.size ||
                             known.stamp.isReplacedBy(file.stamp);
    return !known.canResume || isRecount || isRewritten || known.readWith != source->defaultsText()
               ? 0
               : known.offset;
}

TableOptions tableOptionsOf(const Source& source, std::span<const Source> all) {
    TableOptions options{.settings = source.tables, .rates = source.rates};
    for (const Source& other : all) {
        if (other.path != source.path && !other.tables.columns.empty()) {
            options.remembered.push_back(other.tables);
        }
    }
    return options;
}

void readFile(const FileJob& job, QByteArray& buffer, const std::function<bool(FilePiece)>& take) {
    try {
        FileReading(job, buffer, take).run();
    } catch (const ReadingStopped&) {
        buffer.resize(0);
    }
    if (buffer.capacity() > pieceBytes * 8) {
        buffer.clear();
    }
}

} // namespace meterbook
