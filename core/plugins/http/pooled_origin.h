#pragma once

#include "core/server/http.h"

namespace meterbook {

[[nodiscard]] std::unique_ptr<Origin> makePooledOrigin(const OriginOptions& options);

} // namespace meterbook
