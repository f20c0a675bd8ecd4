#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace meterbook::test {

enum class Packing : std::uint8_t { Gzip, Zstd, Zip, TarGzip };

using Members = std::vector<std::pair<std::string, std::string>>;

/// The bytes of an archive. Gzip and Zstd take one member.
[[nodiscard]] std::string packed(Packing packing, const Members& members);

} // namespace meterbook::test
