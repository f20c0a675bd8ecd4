#include "core/import/reading/read_digest.h"

#include <QCryptographicHash>

namespace meterbook {
namespace {

constexpr std::size_t bytesAtEachEnd = 4096;

std::string digestOfEnds(QFile& file, qint64 offset) {
    const qint64 size = std::min<qint64>(offset, bytesAtEachEnd);
    file.seek(0);
    const std::string head = file.read(size).toStdString();
    file.seek(offset - size);
    return Key::of(head + file.read(size).toStdString()).toHex();
}

/// Says whether the file has so many bytes.
bool forEachBlockBefore(QFile& file, qint64 offset, const std::function<void(std::string_view)>& visit) {
    constexpr qint64 blockBytes = 256 << 10;
    QByteArray block(std::min(offset, blockBytes), Qt::Uninitialized);
    file.seek(0);
    for (qint64 left = offset; left > 0;) {
        const qint64 size = file.read(block.data(), std::min(left, blockBytes));
        if (size <= 0) {
            return false;
        }
        visit({block.constData(), static_cast<std::size_t>(size)});
        left -= size;
    }
    return true;
}

} // namespace

ReadDigest::ReadDigest(QFile& file, qint64 offset) {
    forEachBlockBefore(file, offset, [this](std::string_view block) { extend(block); });
}

void ReadDigest::extend(std::string_view text) {
    m_head += text.substr(0, bytesAtEachEnd - m_head.size());
    m_tail += text.substr(std::max(text.size(), bytesAtEachEnd) - bytesAtEachEnd);
    m_tail.erase(0, std::max(m_tail.size(), bytesAtEachEnd) - bytesAtEachEnd);
    m_whole.extend(text);
}

std::string ReadDigest::toHex() const {
    return Key::of(m_head + m_tail).toHex() + m_whole.key().toHex();
}

std::string wholeDigest(QFile& file, qint64 offset) {
    QCryptographicHash hash(QCryptographicHash::Md5);
    const bool isRead = forEachBlockBefore(
        file, offset, [&](std::string_view block) { hash.addData(QByteArrayView(block)); });
    return isRead ? hash.result().toHex().toStdString() : "";
}

bool isKnownByItsEnds(const FileState& known) {
    return known.canResume && known.digest.size() == Key().toHex().size();
}

bool seemsToHoldWhatWasRead(QFile& file, const FileStamp& stamp, const FileState& known) {
    if (known.stamp.isStill(stamp)) {
        return true;
    }
    if (known.digest.empty() || known.offset > stamp.size) {
        return false;
    }
    if (known.canResume) {
        return known.digest.starts_with(digestOfEnds(file, known.offset));
    }
    // What is written on to a row with no line end changes that row.
    const bool endsInMidRow = stamp.size > known.offset && file.seek(std::max<qint64>(0, known.offset - 1)) &&
                              !file.read(2).contains('\n');
    return !endsInMidRow && wholeDigest(file, known.offset) == known.digest;
}

std::optional<ReadDigest> verifyWhatWasRead(QFile& file, const FileStamp& stamp, const FileState& known) {
    if (!seemsToHoldWhatWasRead(file, stamp, known)) {
        return std::nullopt;
    }
    if (!known.canResume || known.stamp.isStill(stamp)) {
        return ReadDigest();
    }
    ReadDigest digest(file, known.offset);
    return digest.toHex().starts_with(known.digest) ? std::optional(std::move(digest)) : std::nullopt;
}

} // namespace meterbook
