#include "core/billing/receivables.h"

#include <algorithm>
#include <ranges>

namespace meterbook {
namespace {

struct Owing {
    std::map<std::int64_t, Money> byInvoice;
    Money unasked; ///< Negative where credit is left over.
};

/// A payment settles the invoice that it names. Other credits settle the oldest, so what is owed is on the
/// newest.
Owing owingOf(const AccountHistory& history) {
    Owing owing;
    std::map<std::int64_t, Money> paid;
    for (const LedgerEntry& credit : history.credits) {
        owing.unasked -= credit.amount;
        if (credit.kind == EntryKind::Payment && credit.against) {
            paid[*credit.against] += credit.amount;
        }
    }
    for (const IssuedInvoice& invoice : history.invoices) {
        owing.unasked += invoice.total;
    }
    owing.unasked = owing.unasked.roundedToCents();
    for (const IssuedInvoice& invoice : history.invoices | std::views::reverse) {
        if (invoice.isInForce()) {
            const Money owed =
                std::max(Money(), std::min(owing.unasked, invoice.amountDue - paid[invoice.id]));
            owing.byInvoice[invoice.id] = owed;
            owing.unasked -= owed;
        }
    }
    return owing;
}

InvoiceStatus statusOf(const IssuedInvoice& invoice, Money outstanding) {
    if (!invoice.isInForce()) {
        return invoice.voids ? InvoiceStatus::CreditNote : InvoiceStatus::Void;
    }
    if (invoice.amountDue.isZero()) {
        return InvoiceStatus::Issued;
    }
    return outstanding.isZero() ? InvoiceStatus::Paid : InvoiceStatus::Due;
}

} // namespace

std::vector<InvoiceSummary> invoiceSummaries(const AccountHistory& history) {
    Owing owing = owingOf(history);
    std::vector<InvoiceSummary> summaries;
    for (const Month month : history.draftMonths()) {
        Money total = history.uninvoiced(month);
        for (const Month adjusted : history.monthsAdjustedIn(month)) {
            total += history.uninvoiced(adjusted);
        }
        summaries.push_back({.account = history.account.name,
                             .month = month,
                             .total = total.roundedToCents(),
                             .unpricedRequests = history.totalsOf(month).unbilledRequests});
    }
    for (const IssuedInvoice& invoice : history.invoices | std::views::reverse) {
        const Money outstanding = owing.byInvoice[invoice.id];
        summaries.push_back({.account = history.account.name,
                             .month = invoice.month,
                             .number = invoice.number,
                             .status = statusOf(invoice, outstanding),
                             .total = invoice.total,
                             .outstanding = outstanding});
    }
    std::ranges::stable_sort(summaries, std::greater(), &InvoiceSummary::month);
    return summaries;
}

Money amountDueOn(const AccountHistory& history, Money total) {
    return std::max(Money(), total + owingOf(history).unasked);
}

} // namespace meterbook
