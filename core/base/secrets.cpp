#include "core/base/secrets.h"

#include <QMessageAuthenticationCode>
#include <QRandomGenerator>

#include <vector>

namespace meterbook {

std::string randomHex(std::size_t bytes) {
    std::vector<quint32> words((bytes / sizeof(quint32)) + 1);
    QRandomGenerator::system()->fillRange(words.data(), std::ssize(words));
    return QByteArray(reinterpret_cast<const char*>(words.data()), static_cast<qsizetype>(bytes))
        .toHex()
        .toStdString();
}

std::string sha256Hex(std::string_view text) {
    return QCryptographicHash::hash(QByteArrayView(text), QCryptographicHash::Sha256).toHex().toStdString();
}

std::string hmacSha256Hex(std::string_view key, std::string_view text) {
    return QMessageAuthenticationCode::hash(QByteArrayView(text).toByteArray(),
                                            QByteArrayView(key).toByteArray(), QCryptographicHash::Sha256)
        .toHex()
        .toStdString();
}

bool isSameSecret(std::string_view left, std::string_view right) {
    // How far two digests agree tells nothing of their texts.
    return sha256Hex(left) == sha256Hex(right);
}

void strikeOut(std::string& text, std::string_view key) {
    constexpr std::size_t shortestSecret = 12;
    constexpr std::string_view mark = "[key]";
    for (std::size_t at = text.find(key); key.size() >= shortestSecret && at != std::string::npos;
         at = text.find(key, at + mark.size())) {
        text.replace(at, key.size(), mark);
    }
}

} // namespace meterbook
