#pragma once

#include "core/book/book.h"

namespace meterbook {

/// Gives the demo book's projects their accounts, credits, invoices and providers' bills.
void fillDemoBilling(Book& book, Instant now);

} // namespace meterbook
