#pragma once

#include "core/book/scan.h"

namespace meterbook {

/// Visits what the providers report for the scan's days: all of it, or what is not in the logs. A slice has
/// the account that the rules give it, and its day is the provider's.
void scanProviders(Book& book, const Scan& scan, const std::function<void(const Slice&)>& visit);

} // namespace meterbook
