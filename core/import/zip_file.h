#pragma once

#include "core/base/error.h"

#include <vector>

namespace meterbook {

struct ZipMember {
    std::string name;
    std::string bytes;
};

/// The files in a ZIP archive, if together they are at most `mostBytes`.
[[nodiscard]] Result<std::vector<ZipMember>> readZipFile(const std::string& path, std::size_t mostBytes);

struct ZipPlugin {
    decltype(&readZipFile) read;
};

} // namespace meterbook
