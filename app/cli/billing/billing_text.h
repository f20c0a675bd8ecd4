// Accounts and invoices as the command line prints them, in a terminal or as a PDF.
#pragma once

#include "app/cli/invocation.h"
#include "core/billing/accounts/account_history.h"
#include "core/billing/accounts/receivables.h"
#include "core/billing/invoices/invoice.h"
#include "core/billing/invoices/invoice_files.h"

namespace meterbook::cli {

[[nodiscard]] QJsonObject accountToJson(const AccountHistory& history, Instant now);

/// Its balance, terms and rates, and each month's billed amount, upstream cost and margin.
void printAccount(const Invocation& call, const AccountHistory& history, const Catalogue& catalogue);
/// A line for each, over one month or all time.
void printAccounts(const Invocation& call, std::span<const AccountHistory> histories,
                   std::optional<Month> month);

void printInvoiceText(const Invocation& call, const Invoice& invoice);
/// A line for each, or their JSON.
void reportInvoiceSummaries(const Invocation& call, std::span<const InvoiceSummary> summaries);

} // namespace meterbook::cli
