#pragma once

#include "core/connectors/http_client.h"

namespace meterbook {

[[nodiscard]] bool isLoopback(const QUrl& url);
[[nodiscard]] HttpSender makeHttpSender(const HttpOptions& options);

} // namespace meterbook
