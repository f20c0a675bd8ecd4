#pragma once

#include "core/book/request_writer.h"

namespace meterbook {

/// Adds the accounts that another system's entries and billed requests name, prepaid and at cost.
void addStatedAccounts(Book& book, RequestWriter& writer, std::span<const StatedEntry> entries,
                       std::span<const UsageRecord> records);

/// Posts the entries that the book has not seen, as they are stated, and says how many those were.
std::int64_t storeStatedEntries(Book& book, RequestWriter& writer, std::vector<StatedEntry> entries);

} // namespace meterbook
