#include "core/base/key.h"

#include <QByteArray>

#define XXH_INLINE_ALL
#include <QtEndian>

#ifndef NDEBUG
#define XXH_NO_INLINE_HINTS 1 // g++ 12 cannot follow them at -Og.
#endif
#include <xxhash.h>

namespace meterbook {

Key Key::of(std::string_view content) {
    XXH128_canonical_t canonical;
    XXH128_canonicalFromHash(&canonical, XXH3_128bits(content.data(), content.size()));
    Key key;
    std::memcpy(key.bytes.data(), canonical.digest, key.bytes.size());
    return key;
}

Key Key::fromBytes(std::string_view stored) {
    Key key;
    stored.copy(key.bytes.data(), key.bytes.size());
    return key;
}

Key Key::fromHex(std::string_view hex) {
    return fromBytes(
        QByteArray::fromHex(QByteArray(hex.data(), static_cast<qsizetype>(hex.size()))).toStdString());
}

std::string Key::toHex() const {
    return QByteArray(bytes.data(), static_cast<qsizetype>(bytes.size())).toHex().toStdString();
}

std::size_t quickHash(std::string_view text) {
    return XXH3_64bits(text.data(), text.size());
}

std::uint64_t Key::half() const {
    return qFromLittleEndian<quint64>(bytes.data());
}

} // namespace meterbook
