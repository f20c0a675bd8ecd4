#include "core/base/text_decoding.h"

#include "core/base/csv.h"

#include <QStringDecoder>

#include <algorithm>

namespace meterbook {

std::string asUtf8(std::string_view bytes) {
    if (QByteArrayView(bytes).isValidUtf8()) {
        return std::string(bytes);
    }
    // Run by run, since a log can mix the two, or hold one character that was cut in half.
    const auto isAscii = [](char c) { return static_cast<unsigned char>(c) < 0x80; };
    QStringDecoder windows("windows-1252");
    std::string text;
    while (!bytes.empty()) {
        const std::string_view run(bytes.begin(), isAscii(bytes.front())
                                                      ? std::ranges::find_if_not(bytes, isAscii)
                                                      : std::ranges::find_if(bytes, isAscii));
        const QByteArrayView view(run);
        text += view.isValidUtf8()
                    ? std::string(run)
                    : (windows.isValid() ? QString(windows(view)) : QString::fromLatin1(view)).toStdString();
        bytes.remove_prefix(run.size());
    }
    return text;
}

std::optional<QStringConverter::Encoding> wideEncodingOf(std::string_view head) {
    if (const auto marked = QStringConverter::encodingForData(QByteArrayView(head))) {
        return marked == QStringConverter::Utf8 ? std::nullopt : marked;
    }
    // With no mark, UTF-16 shows in a zero beside each of the first letters.
    constexpr std::size_t looked = 16;
    for (const std::size_t letter : {0U, 1U}) {
        bool alternates = head.size() >= looked;
        for (std::size_t i = 0; alternates && i < looked; i += 2) {
            alternates = head[i + letter] >= '\t' && head[i + 1 - letter] == '\0';
        }
        if (alternates) {
            return letter == 0 ? QStringConverter::Utf16LE : QStringConverter::Utf16BE;
        }
    }
    return std::nullopt;
}

std::string decodedText(std::string_view bytes) {
    if (const auto wide = wideEncodingOf(bytes)) {
        return QString(QStringDecoder(*wide)(QByteArrayView(bytes))).toStdString();
    }
    return asUtf8(bytes.substr(bytes.starts_with(utf8ByteOrderMark) ? utf8ByteOrderMark.size() : 0));
}

} // namespace meterbook
