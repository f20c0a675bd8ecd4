#pragma once

#include <QStringConverter>

#include <optional>
#include <string>
#include <string_view>

namespace meterbook {

/// The text as UTF-8. Bytes that are not UTF-8 are taken as Windows-1252.
[[nodiscard]] std::string asUtf8(std::string_view bytes);

/// UTF-16 or UTF-32, if the file that starts with these bytes is in one.
[[nodiscard]] std::optional<QStringConverter::Encoding> wideEncodingOf(std::string_view head);

/// A whole file as UTF-8 with no byte order mark, however an editor has saved it.
[[nodiscard]] std::string decodedText(std::string_view bytes);

} // namespace meterbook
