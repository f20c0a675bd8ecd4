// An agent's project is the repository in which its session began.
#pragma once

#include "core/formats/format.h"

namespace meterbook {

/// For a session that began in `directory`, on this system or another. The repository's `address` tells where
/// the folder is not on this machine.
[[nodiscard]] std::string projectOfDirectory(std::string_view directory, const LogPlace& place,
                                             std::string_view address = {});

} // namespace meterbook
