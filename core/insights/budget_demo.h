#pragma once

#include "core/book/book.h"

namespace meterbook {

/// Gives the demo book budgets that its usage stays within.
void fillDemoBudgets(Book& book);

} // namespace meterbook
