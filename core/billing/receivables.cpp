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

std::optional<Money> marginOf(const Totals& totals, const Account& account) {
    // Under a markup a request has both amounts or neither. Otherwise it can have one alone.
    const bool followsCost = std::ranges::all_of(
        account.plans, [](const BillingPlan& plan) { return plan.cards.empty() && !plan.isInternal; });
    if (totals.isWhollyUnpriced() ||
        (!followsCost && totals.unpricedRequests + totals.unbilledRequests > 0)) {
        return std::nullopt;
    }
    return totals.billed - totals.cost;
}

std::vector<InvoiceSummary> standingInvoices(std::span<const AccountHistory> histories, Month month) {
    std::vector<InvoiceSummary> standing;
    for (const AccountHistory& history : histories) {
        std::ranges::copy_if(invoiceSummaries(history), std::back_inserter(standing),
                             [&](const InvoiceSummary& each) {
                                 return each.month == month && each.status != InvoiceStatus::Void &&
                                        each.status != InvoiceStatus::CreditNote;
                             });
    }
    return standing;
}

MonthFigures monthFigures(std::span<const AccountHistory> histories,
                          std::span<const InvoiceSummary> summaries) {
    MonthFigures figures;
    for (const InvoiceSummary& summary : summaries) {
        const AccountHistory& history = *std::ranges::find_if(
            histories, [&](const AccountHistory& each) { return each.account.name == summary.account; });
        const Totals usage = history.totalsOf(summary.month);
        const std::optional<Money> margin = marginOf(usage, history.account);
        figures.usage += usage;
        figures.margin = figures.margin && margin ? std::optional(*figures.margin + *margin) : std::nullopt;
        figures.invoiced += summary.total;
    }
    return figures;
}

Money outstandingOf(const AccountHistory& history) {
    Money sum;
    for (const auto& [id, owed] : owingOf(history).byInvoice) {
        sum += owed;
    }
    return sum;
}

Money amountDueOn(const AccountHistory& history, Money total) {
    return std::max(Money(), total + owingOf(history).unasked);
}

} // namespace meterbook
