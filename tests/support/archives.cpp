#include "tests/support/archives.h"

#include <archive.h>
#include <archive_entry.h>

#include <memory>

namespace meterbook::test {

std::string packed(Packing packing, const Members& members) {
    std::string bytes;
    const std::unique_ptr<archive, decltype(&archive_write_free)> writer(archive_write_new(),
                                                                         archive_write_free);
    if (packing == Packing::Zip) {
        archive_write_set_format_zip(writer.get());
    } else {
        (packing == Packing::TarGzip ? archive_write_set_format_ustar
                                     : archive_write_set_format_raw)(writer.get());
        (packing == Packing::Zstd ? archive_write_add_filter_zstd
                                  : archive_write_add_filter_gzip)(writer.get());
    }
    archive_write_set_bytes_in_last_block(writer.get(), 1);
    const auto append = [](archive* /*writer*/, void* all, const void* block, std::size_t size) {
        static_cast<std::string*>(all)->append(static_cast<const char*>(block), size);
        return static_cast<la_ssize_t>(size);
    };
    archive_write_open(writer.get(), &bytes, nullptr, append, nullptr);
    for (const auto& [name, content] : members) {
        const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(),
                                                                                  archive_entry_free);
        archive_entry_set_pathname(entry.get(), name.c_str());
        archive_entry_set_filetype(entry.get(), AE_IFREG);
        archive_entry_set_size(entry.get(), std::ssize(content));
        archive_write_header(writer.get(), entry.get());
        archive_write_data(writer.get(), content.data(), content.size());
    }
    archive_write_close(writer.get());
    return bytes;
}

} // namespace meterbook::test
