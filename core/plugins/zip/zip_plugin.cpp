#include "core/base/plugin.h"
#include "core/import/zip_file.h"

#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <memory>

namespace meterbook {
namespace {

Result<std::vector<ZipMember>> readWithLibArchive(const std::string& path, std::size_t mostBytes) {
    constexpr std::size_t blockBytes = 65'536;
    const std::unique_ptr<archive, int (*)(archive*)> zip(archive_read_new(), archive_read_free);
    const auto damaged = [&] {
        const char* const cause = archive_error_string(zip.get());
        return fail(std::string("this ZIP file cannot be read: ") +
                    (cause != nullptr ? cause : "it is damaged") + ".");
    };
    archive_read_support_format_zip(zip.get());
    if (archive_read_open_filename(zip.get(), path.c_str(), blockBytes) != ARCHIVE_OK) {
        return damaged();
    }
    std::vector<ZipMember> members;
    std::size_t unpacked = 0;
    archive_entry* entry = nullptr;
    for (int status = 0; (status = archive_read_next_header(zip.get(), &entry)) != ARCHIVE_EOF;) {
        if (status < ARCHIVE_WARN) {
            return damaged();
        }
        const char* const name = archive_entry_pathname(entry);
        ZipMember& member = members.emplace_back(ZipMember{.name = name != nullptr ? name : ""});
        std::array<char, blockBytes> block{};
        while (const la_ssize_t size = archive_read_data(zip.get(), block.data(), block.size())) {
            if (size < 0) {
                return damaged();
            }
            unpacked += static_cast<std::size_t>(size);
            if (unpacked > mostBytes) {
                return fail("this ZIP file holds over " + std::to_string(mostBytes >> 20) +
                            " MiB, and was not read. Unpack it first.");
            }
            member.bytes.append(block.data(), static_cast<std::size_t>(size));
        }
    }
    return members;
}

} // namespace
} // namespace meterbook

const void* meterbookPlugin() {
    static constexpr meterbook::ZipPlugin plugin{.read = meterbook::readWithLibArchive};
    return &plugin;
}
