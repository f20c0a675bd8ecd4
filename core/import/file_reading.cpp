#include "core/import/file_reading.h"

#include "core/base/text.h"
#include "core/import/read_digest.h"
#include "core/import/zip_file.h"

#include <QFile>

namespace meterbook {
namespace {

// Raise this when the readers change what they find, so that files already read are read again.
constexpr int readersRevision = 3;

constexpr qint64 pieceBytes = 512 << 10; // It is still in the processor's cache when it is parsed.
constexpr std::size_t largestRecordBytes = 256 << 20;
constexpr qint64 sniffedBytes = 4096;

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
    FileReading(const FileJob& job, QByteArray& buffer)
        : m_job(&job), m_file(std::filesystem::path(job.file.path)), m_text(&buffer), m_packer(*job.source),
          m_state{.path = job.file.path, .stamp = job.file.stamp, .readWith = readingTerms(*job.source)},
          m_reported(job.likelyStart()) {
        m_state.stamp.size = -1;
    }

    void run(const std::function<bool(FilePiece)>& take) {
        if (!m_file.open(QIODevice::ReadOnly | QIODevice::Unbuffered)) {
            m_state = m_job->known();
            m_state.path = m_job->file.path;
            take(unreadable());
            return;
        }
        m_isFromTop = !continuesWhatWasRead();
        const QByteArray head = m_isFromTop && m_file.seek(0) ? m_file.read(sniffedBytes) : QByteArray();
        if (head.startsWith("PK\x03\x04")) {
            take(readZip());
            return;
        }
        if (const std::optional<std::string> reason = whyNotText(head)) {
            m_state.warning = *reason;
            m_state.stamp.size = m_job->file.stamp.size;
            take(piece({}, true));
            return;
        }
        ReadPosition start;
        if (!m_isFromTop) {
            start = {.offset = m_job->known().offset,
                     .line = m_job->known().line,
                     .state = m_job->known().readerState};
            m_state.rejected = m_job->known().rejected;
        }
        LogReader reader(options(m_job->file.path), start);
        readPieces(reader, take);
    }

private:
    bool continuesWhatWasRead() {
        const FileState& known = m_job->known();
        if (m_job->likelyStart() != known.offset || known.digest.empty()) {
            return false;
        }
        const ReadDigest present(m_file, known.offset);
        const bool isSame = present.toHex() == known.digest;
        m_digest = isSame ? present : ReadDigest();
        return isSame;
    }

    [[nodiscard]] LogOptions options(const std::string& path) {
        const std::optional<Instant> given = m_job->source->givenTime;
        const std::string name = asciiLower(path);
        return {.clock = {.fallbackTime = given.value_or(m_job->file.modifiedAt()),
                          .fallbackOrigin = given ? TimeOrigin::Given : TimeOrigin::FileTime,
                          .zone = *m_job->zone},
                .isJsonLines = name.ends_with(".jsonl") || name.ends_with(".ndjson"),
                .takeRecord = [this](UsageRecord&& record) { m_packer.add(std::move(record)); }};
    }

    FilePiece readZip() {
        Result<std::vector<ZipMember>> members = readZipFile(m_job->file.path, largestRecordBytes);
        LogBatch batch;
        for (const ZipMember& member : members ? std::span(*members) : std::span<ZipMember>()) {
            if (whyNotText(QByteArray::fromStdString(member.bytes.substr(0, sniffedBytes)))) {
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
        m_state.stamp.size = m_job->file.stamp.size;
        m_state.rejected = std::ssize(batch.rejected);
        return piece(std::move(batch), true);
    }

    void readPieces(LogReader& reader, const std::function<bool(FilePiece)>& take) {
        QByteArray& text = *m_text;
        text.resize(0);
        m_state.offset = reader.position().offset;
        for (bool isLast = false; !isLast;) {
            const std::optional<bool> reachedEnd = appendMore(text);
            if (!reachedEnd) {
                take(unreadable());
                return;
            }
            LogBatch batch = reader.read({text.constData(), text.constEnd()}, *reachedEnd);
            const ReadPosition position = reader.position();
            const std::string_view rest(text.constData() + (position.offset - m_state.offset),
                                        text.constEnd());
            m_digest.extend({text.constData(), rest.data()});
            std::memmove(text.data(), rest.data(), rest.size());
            text.resize(std::ssize(rest));
            m_state.offset = position.offset;
            m_state.line = position.line;
            m_state.readerState = position.state;
            m_state.digest = reader.canResume() ? m_digest.toHex() : "";
            m_state.format = reader.formatName();
            m_state.rejected += std::ssize(batch.rejected);
            isLast = *reachedEnd || rest.size() >= largestRecordBytes;
            if (isLast) {
                m_state.stamp.size = m_job->file.stamp.size;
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
    std::optional<bool> appendMore(QByteArray& text) {
        const qint64 held = std::ssize(text);
        const qint64 left = std::max<qint64>(0, m_job->file.stamp.size - m_state.offset - held);
        const qint64 wanted =
            std::min(left, std::max(pieceBytes, held)); // Doubling keeps a huge record linear.
        text.resize(held + wanted);
        const qint64 got = m_file.seek(m_state.offset + held) ? m_file.read(text.data() + held, wanted) : -1;
        if (got < 0) {
            return std::nullopt;
        }
        text.resize(held + got);
        return got < wanted || got == left;
    }

    [[nodiscard]] std::string warningForRest(const QByteArray& rest) const {
        const std::string name = asciiLower(m_job->file.path);
        if (m_state.format.empty() && (name.ends_with(".csv") || name.ends_with(".tsv"))) {
            return "this table's columns are not those of an export that Meterbook knows.";
        }
        return rest.contains('{')
                   ? "the last record is unfinished. It will be read once the rest of it is written."
                   : "";
    }

    FilePiece unreadable() {
        m_state.stamp.size = -1;
        m_state.warning = "this file cannot be read: " + m_file.errorString().toStdString() + ".";
        return piece({}, true);
    }

    FilePiece piece(LogBatch batch, bool isLast) {
        const std::int64_t reached = std::max(m_reported, isLast ? m_job->file.stamp.size : m_state.offset);
        return {.job = m_job,
                .batch = m_packer.take(std::move(batch)),
                .state = m_state,
                .isFromTop = std::exchange(m_isFromTop, false),
                .isLast = isLast,
                .bytes = reached - std::exchange(m_reported, reached)};
    }

    const FileJob* m_job;
    QFile m_file;
    QByteArray* m_text;
    BatchPacker m_packer;
    ReadDigest m_digest;
    FileState m_state;
    bool m_isFromTop = false;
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
    return known.digest.empty() || isRewritten || known.readWith != readingTerms(*source) ? 0 : known.offset;
}

std::string readingTerms(const Source& source) {
    return std::to_string(readersRevision) + source.defaultsText();
}

void readFile(const FileJob& job, QByteArray& buffer, const std::function<bool(FilePiece)>& take) {
    FileReading(job, buffer).run(take);
    if (buffer.capacity() > pieceBytes * 8) {
        buffer.clear();
    }
}

} // namespace meterbook
