#include "core/import/zip_file.h"

#include "core/base/plugin.h"

namespace meterbook {

Result<std::vector<ZipMember>> readZipFile(const std::string& path, std::size_t mostBytes) {
    static const auto* const plugin = static_cast<const ZipPlugin*>(loadPlugin("zip"));
    return plugin->read(path, mostBytes);
}

} // namespace meterbook
