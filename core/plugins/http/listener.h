#pragma once

#include "core/server/http.h"

namespace meterbook {

[[nodiscard]] std::unique_ptr<HttpServer> makeListener(const ListenOptions& options);

} // namespace meterbook
