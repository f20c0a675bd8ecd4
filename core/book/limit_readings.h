// Storing readings of limits. Those of a status line wait in files beside the book while another writes it.
#pragma once

#include "core/book/book.h"
#include "core/usage/agent_notes.h"

namespace meterbook {

/// Of a session's equal readings in a row, the first and the last are kept. One that came from no log has no
/// source. Call this inside a WriteTransaction.
void storeLimitReading(Book& book, std::optional<std::int64_t> sourceId, const LimitReading& reading);

/// It takes no lock.
void leaveReadingsFor(const std::string& bookPath, std::span<const LimitReading> readings);
[[nodiscard]] std::vector<LimitReading> waitingReadings(const std::string& bookPath);
/// If the book cannot be written at once, they go on waiting.
void storeWaitingReadingsIfFree(Book& book);

/// Stored or waiting, oldest first: those of the `span` that ends with the last one seen by `until`.
[[nodiscard]] std::vector<LimitReading> latestReadings(Book& book, std::chrono::days span, Instant until);

} // namespace meterbook
