#pragma once

#include "app/cli/invocation.h"
#include "core/billing/invoice.h"
#include "core/billing/receivables.h"

namespace meterbook::cli {

void printInvoiceText(const Invocation& call, const Invoice& invoice);
/// A line for each, or their JSON.
void reportInvoiceSummaries(const Invocation& call, std::span<const InvoiceSummary> summaries);

} // namespace meterbook::cli
