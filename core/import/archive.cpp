#include "core/import/archive.h"

#include "core/base/plugin.h"

#include <algorithm>

namespace meterbook {

bool isArchive(std::string_view head) {
    constexpr std::array<std::string_view, 4> marks = {"PK\x03\x04", "\x1F\x8B", "\x28\xB5\x2F\xFD",
                                                       "\xFD\x37zXZ"};
    constexpr std::size_t tarMarkAt = 257;
    const bool isBzip =
        head.starts_with("BZh") && head.substr(std::min<std::size_t>(4, head.size())).starts_with("1AY&SY");
    const bool isTar =
        head.size() > tarMarkAt && head.substr(tarMarkAt).starts_with("ustar") && head.contains('\0');
    const bool isParallelZstd = head.starts_with("\x50\x2A\x4D\x18");
    return isBzip || isTar || isParallelZstd ||
           std::ranges::any_of(marks, [&](std::string_view mark) { return head.starts_with(mark); });
}

std::unique_ptr<Archive> openArchive(QIODevice& packed) {
    static const auto* const plugin = static_cast<const ArchivePlugin*>(loadPlugin("zip"));
    return plugin->open(packed);
}

} // namespace meterbook
