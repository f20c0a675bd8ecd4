#include "core/billing/invoices/invoice_draft.h"

#include "core/billing/accounts/receivables.h"
#include "core/billing/invoices/issuer.h"
#include "core/billing/invoices/usage_charges.h"
#include "core/book/transaction.h"
#include "core/reports/wording.h"
#include "core/text/presentation.h"
#include "core/text/spelling.h"

namespace meterbook {
namespace {

void addLines(Invoice& invoice, Month month, const std::vector<DayCharge>& charges, LabelFilter& names) {
    // In the order of the lines: those with no label come last.
    using LineKey = std::tuple<bool, std::string, std::string, std::string, ChargeKind, std::optional<Money>>;
    std::map<LineKey, InvoiceLine> lines;
    // Usage that has only moved to another provider since it was invoiced needs no adjustment.
    const auto withoutProvider = [](LineKey key) {
        std::get<2>(key).clear();
        return key;
    };
    std::map<LineKey, std::pair<std::int64_t, Money>> net;
    for (const auto& [day, labels, charge] : charges) {
        const InvoiceLine blank{.month = month,
                                .label = invoice.by ? labels[*invoice.by] : "",
                                .provider = labels[Label::Provider],
                                .model = names.shownValue(labels, Label::Model),
                                .charge = {.kind = charge.kind, .unitPrice = charge.unitPrice}};
        const LineKey key(blank.label.empty(), blank.label, blank.provider, blank.model, charge.kind,
                          charge.unitPrice);
        Charge& sum = lines.try_emplace(key, blank).first->second.charge;
        sum.quantity += charge.quantity;
        sum.amount += charge.amount;
        auto& [quantity, amount] = net[withoutProvider(key)];
        quantity += charge.quantity;
        amount += charge.amount;
    }
    std::erase_if(lines, [&](const auto& each) {
        return net[withoutProvider(each.first)] == std::pair(std::int64_t{0}, Money());
    });
    for (const auto& [key, line] : lines) {
        const Charge& charge = line.charge;
        // Tokens that have got their price since show as the charge for them alone.
        if (charge.kind == ChargeKind::Unpriced ? charge.quantity > 0
                                                : charge.quantity != 0 || !charge.amount.isZero()) {
            invoice.lines.push_back(line);
        }
    }
}

/// The credits are the month's, and those dated earlier that the invoice before it was too soon to show. So
/// an invoice opens where that one closed.
Balances balancesOf(const AccountHistory& history, const Invoice& invoice) {
    const IssuedInvoice* previous = nullptr;
    for (const IssuedInvoice& each : history.invoices) {
        if (each.isInForce() && each.month < invoice.month &&
            (previous == nullptr || each.month > previous->month)) {
            previous = &each;
        }
    }
    Balances balances{.closing = history.balanceAfter(invoice.month)};
    for (const IssuedInvoice& later : history.invoices) {
        for (const auto& [month, part] : later.charged) {
            // When a month is issued again, a later invoice may hold some of the usage up to its end.
            const bool isElsewhere =
                later.isInForce() && later.month > invoice.month && month <= invoice.month;
            balances.closing += isElsewhere ? part.amount : Money();
        }
    }
    for (const InvoiceLine& line : invoice.lines) {
        // It reaches the ledger when this is issued.
        balances.closing -= line.charge.kind == ChargeKind::NotInLogs ? line.charge.amount : Money();
    }
    for (const LedgerEntry& credit : history.credits) {
        if (credit.kind == EntryKind::UnloggedUsage) {
            continue;
        }
        const Month dated = Month::of(credit.time);
        const bool isLate =
            previous != nullptr && dated <= previous->month && credit.id > previous->lastEntryId;
        balances.credits += dated == invoice.month || isLate ? credit.amount : Money();
    }
    balances.opening = balances.closing - balances.credits + invoice.exactTotal();
    return balances;
}

std::vector<std::string> notesOn(const Invoice& invoice, const AccountHistory& history) {
    const PresentationScope plain; // They are frozen with the invoice, whoever issues it.
    std::vector<std::string> notes;
    if (invoice.unpricedRequests > 0) {
        notes.push_back("The total leaves out " + counted(invoice.unpricedRequests, "unpriced request") +
                        ". A later invoice will charge for what is given a price after this one is issued.");
    }
    if (invoice.doubtfulRequests > 0) {
        notes.push_back("The log's counts are in doubt for " + counted(invoice.doubtfulRequests, "request") +
                        ", so a later invoice may correct the charge.");
    }
    if (invoice.incompleteRequests > 0) {
        notes.push_back("The log has no final usage for " + counted(invoice.incompleteRequests, "request") +
                        ", so only the part that was logged is charged.");
    }
    if (std::ranges::any_of(invoice.lines, [](const InvoiceLine& line) {
            return line.charge.kind == ChargeKind::NotInLogs;
        })) {
        notes.emplace_back("What is not in the logs is usage that the provider reports for its own days, "
                           "beyond the requests on record.");
    }
    if (!invoice.lines.empty() && invoice.isAdjustment(invoice.lines.back())) {
        notes.emplace_back(
            "Adjustments are for usage that arrived, was repriced or was taken back after its month "
            "was invoiced.");
    }
    if (invoice.exactTotal().isZero() && history.account.planAt(invoice.month.lastInstant()).isInternal) {
        notes.emplace_back("This is an internal account, whose usage is not charged for.");
    }
    return notes;
}

} // namespace

Draft draftInvoice(Book& book, const AccountHistory& history, Month month, const InvoiceOptions& options) {
    const Snapshot snapshot(book);
    const Account& account = history.account;
    const Totals totals = history.totalsOf(month);
    Draft draft{.invoice = {.issuer = loadIssuer(book).party,
                            .account = {account.name, account.address},
                            .month = month,
                            .by = options.by,
                            .rate = options.rate,
                            .requests = totals.requests,
                            .unpricedRequests = history.unpricedOnDraft(month),
                            .incompleteRequests = totals.incompleteRequests,
                            .doubtfulRequests = totals.doubtfulRequests}};
    Invoice& invoice = draft.invoice;
    LabelFilter names({}, book);
    draft.charges[month] = uninvoicedCharges(book, history, month);
    if (options.by && (options.by == Label::Session || isTag(*options.by))) {
        addLines(invoice, month, uninvoicedCharges(book, history, month, options.by), names);
    } else {
        addLines(invoice, month, draft.charges[month], names);
    }
    for (const Month adjusted : history.monthsAdjustedIn(month)) {
        addLines(invoice, adjusted, draft.charges[adjusted] = uninvoicedCharges(book, history, adjusted),
                 names);
    }
    roundLines(invoice);
    if (!account.isUnassigned()) {
        invoice.balances = balancesOf(history, invoice);
    }
    if (account.isPostpaid) {
        invoice.amountDue = amountDueOn(history, invoice.total());
    }
    invoice.notes = notesOn(invoice, history);
    return draft;
}

Result<std::optional<Label>> parseInvoiceLabel(std::string_view name) {
    if (const std::optional<Label> label = labelNamed(trimmed(name))) {
        return label == Label::Model || label == Label::Provider ? std::nullopt : label;
    }
    std::vector<std::string_view> names;
    std::ranges::transform(labelSpecs, std::back_inserter(names), &LabelSpec::name);
    names.emplace_back("tag:KEY");
    return fail(notOneOf(name, names));
}

} // namespace meterbook
