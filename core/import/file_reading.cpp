#include "core/import/file_reading.h"

#include "core/base/text.h"
#include "core/import/zip_file.h"

#include <QFile>

namespace meterbook {
namespace {

// Raise this when the readers change what they find, so that files already read are read again.
constexpr int readersRevision = 2;

constexpr qint64 pieceBytes = 4 << 20;
constexpr std::size_t largestRecordBytes = 256 << 20;
constexpr qint64 digestedBytes = 4096;

std::string readingTerms(const Source& source) {
    return std::to_string(readersRevision) + source.defaultsText();
}

/// Of the start of the file and of the text just before `offset`: enough to notice a rewrite.
std::string digestUpTo(QFile& file, qint64 offset) {
    const qint64 size = std::min(offset, digestedBytes);
    file.seek(0);
    QByteArray sample = file.read(size);
    file.seek(offset - size);
    sample += file.read(size);
    return Key::of(sample.toStdString()).toHex();
}

/// Nothing if the file is text. Otherwise why it is unread, which is empty for a file that is plainly no log.
std::optional<std::string> whyNotText(const QByteArray& head) {
    if (head.startsWith("\x1F\x8B") || head.startsWith("\x28\xB5\x2F\xFD") ||
        head.startsWith("\xFD\x37zXZ")) {
        return "this file is compressed, and was not read. Unpack it first.";
    }
    if (head.startsWith("\xFF\xFE") || head.startsWith("\xFE\xFF")) {
        return "this file is UTF-16, and was not read. Save it as UTF-8.";
    }
    // A crash or a rotation can leave zeros in a log, so zeros alone do not make it binary.
    const qsizetype zero = head.indexOf('\0');
    const bool isBinary = zero >= 0 && !head.contains("{\"") && head.count('\0') < head.size();
    return isBinary || head.startsWith("SQLite format 3") || head.startsWith("\x37\x7F\x06")
               ? std::optional("")
               : std::nullopt;
}

class FileReading {
public:
    explicit FileReading(const FileJob& job) : m_job(&job), m_file(std::filesystem::path(job.file.path)) {
        m_state = {
            .path = job.file.path, .modified = job.file.modified, .readWith = readingTerms(*job.source)};
    }

    void run(const std::function<bool(FilePiece)>& take) {
        if (!m_file.open(QIODevice::ReadOnly | QIODevice::Unbuffered)) {
            m_state = m_job->known;
            m_state.path = m_job->file.path;
            take(unreadable());
            return;
        }
        m_isFromTop = !continuesWhatWasRead();
        if (m_isFromTop && head().startsWith("PK\x03\x04")) {
            take(readZip());
            return;
        }
        if (const std::optional<std::string> reason = m_isFromTop ? whyNotText(head()) : std::nullopt) {
            m_state.warning = *reason;
            m_state.size = m_job->file.size;
            take(piece({}, true));
            return;
        }
        ReadPosition start;
        if (!m_isFromTop) {
            start = {
                .offset = m_job->known.offset, .line = m_job->known.line, .state = m_job->known.readerState};
            m_state.rejected = m_job->known.rejected;
        }
        LogReader reader(options(m_job->file.path), start);
        readPieces(reader, take);
    }

private:
    QByteArray head() {
        m_file.seek(0);
        return m_file.read(digestedBytes);
    }

    bool continuesWhatWasRead() {
        const FileState& known = m_job->known;
        // The same size at another time is an edit in place.
        const bool isEdited = known.modified != m_job->file.modified && known.size == m_job->file.size;
        return !known.digest.empty() && !isEdited && known.readWith == m_state.readWith &&
               known.offset <= m_job->file.size && known.digest == digestUpTo(m_file, known.offset);
    }

    [[nodiscard]] LogOptions options(const std::string& path) const {
        const std::optional<Instant> given = m_job->source->givenTime;
        const std::string name = asciiLower(path);
        return {.clock = {.fallbackTime = given.value_or(m_job->file.modifiedAt()),
                          .fallbackOrigin = given ? TimeOrigin::Given : TimeOrigin::FileTime,
                          .zone = *m_job->zone},
                .isJsonLines = name.ends_with(".jsonl") || name.ends_with(".ndjson")};
    }

    FilePiece readZip() {
        Result<std::vector<ZipMember>> members = readZipFile(m_job->file.path, largestRecordBytes);
        LogBatch batch;
        for (const ZipMember& member : members ? std::span(*members) : std::span<ZipMember>()) {
            if (whyNotText(QByteArray::fromStdString(member.bytes.substr(0, digestedBytes)))) {
                continue;
            }
            LogReader reader(options(member.name));
            LogBatch part = reader.read(member.bytes, true);
            for (Error& error : part.rejected) {
                error.message = "in " + quote(member.name) + ": " + error.message;
            }
            m_state.format = m_state.format.empty() ? reader.formatName() : m_state.format;
            batch.append(std::move(part));
        }
        if (m_state.format.empty()) {
            m_state.warning =
                members ? "this compressed file holds no usage in a known format." : members.error().message;
        }
        m_state.size = m_job->file.size;
        m_state.rejected = std::ssize(batch.rejected);
        return piece(std::move(batch), true);
    }

    void readPieces(LogReader& reader, const std::function<bool(FilePiece)>& take) {
        std::string text;
        m_state.offset = reader.position().offset;
        for (bool isLast = false; !isLast;) {
            const std::optional<bool> reachedEnd = appendMore(text);
            if (!reachedEnd) {
                take(unreadable());
                return;
            }
            LogBatch batch = reader.read(text, *reachedEnd);
            const ReadPosition position = reader.position();
            text.erase(0, static_cast<std::size_t>(position.offset - m_state.offset));
            m_state.offset = position.offset;
            m_state.line = position.line;
            m_state.readerState = position.state;
            m_state.digest = reader.canResume() ? digestUpTo(m_file, position.offset) : "";
            m_state.format = reader.formatName();
            m_state.rejected += std::ssize(batch.rejected);
            isLast = *reachedEnd || text.size() >= largestRecordBytes;
            if (isLast) {
                m_state.size = m_job->file.size;
                m_state.warning = *reachedEnd
                                      ? warningForRest(text)
                                      : "a record is larger than 256 MiB, so the file is unread from here.";
            }
            if (!take(piece(std::move(batch), isLast))) {
                return;
            }
        }
    }

    /// Says whether that reached the size that the file was listed with; nothing if reading failed.
    std::optional<bool> appendMore(std::string& text) {
        const qint64 held = std::ssize(text);
        const qint64 left = std::max<qint64>(0, m_job->file.size - m_state.offset - held);
        const qint64 wanted =
            std::min(left, std::max(pieceBytes, held)); // Doubling keeps a huge record linear.
        text.resize(static_cast<std::size_t>(held + wanted));
        const qint64 got = m_file.seek(m_state.offset + held) ? m_file.read(text.data() + held, wanted) : -1;
        if (got < 0) {
            return std::nullopt;
        }
        text.resize(static_cast<std::size_t>(held + got));
        return got < wanted || got == left;
    }

    [[nodiscard]] std::string warningForRest(std::string_view rest) const {
        const std::string name = asciiLower(m_job->file.path);
        if (m_state.format.empty() && (name.ends_with(".csv") || name.ends_with(".tsv"))) {
            return "this table's columns are not those of an export that Meterbook knows.";
        }
        return rest.contains('{')
                   ? "the last record is unfinished. It will be read once the rest of it is written."
                   : "";
    }

    FilePiece unreadable() {
        m_state.size = -1;
        m_state.warning = "this file cannot be read: " + m_file.errorString().toStdString() + ".";
        return piece({}, true);
    }

    FilePiece piece(LogBatch batch, bool isLast) {
        const std::int64_t reached = isLast ? m_job->file.size : m_state.offset;
        return {.job = m_job,
                .batch = std::move(batch),
                .state = m_state,
                .isFromTop = std::exchange(m_isFromTop, false),
                .isLast = isLast,
                .bytes = reached - std::exchange(m_reported, reached)};
    }

    const FileJob* m_job;
    QFile m_file;
    FileState m_state;
    bool m_isFromTop = false;
    std::int64_t m_reported = 0;
};

} // namespace

bool needsReading(const FileJob& job) {
    return job.known.size != job.file.size || job.known.modified != job.file.modified ||
           job.known.readWith != readingTerms(*job.source);
}

void readFile(const FileJob& job, const std::function<bool(FilePiece)>& take) {
    FileReading(job).run(take);
}

} // namespace meterbook
