#include "core/billing/invoices/invoicing.h"

#include "core/billing/invoices/invoice_files.h"
#include "core/billing/invoices/invoice_series.h"
#include "core/book/file_versions.h"
#include "core/book/meter_overlap.h"
#include "core/book/request_writer.h"
#include "core/book/store.h"
#include "core/reports/wording.h"
#include "core/text/local_forms.h"

#include <algorithm>

namespace meterbook {
namespace {

Invoice frozenOrDraft(Book& book, const AccountHistory& history, Month month, const InvoiceOptions& options) {
    const IssuedInvoice* issued = history.invoiceOf(month);
    return issued != nullptr ? loadFrozenInvoice(book, issued->id)
                             : draftInvoice(book, history, month, options).invoice;
}

std::vector<AccountHistory> invoicedIn(Book& book, Month month) {
    std::vector<AccountHistory> histories = loadHistories(book);
    std::erase_if(histories, [&](const AccountHistory& history) {
        return history.invoiceOf(month) == nullptr && !history.draftMonths().contains(month);
    });
    return histories;
}

Result<IssuedInvoice> rowNumbered(Book& book, const std::string& number) {
    for (IssuedInvoice& row : loadIssuedInvoices(book)) {
        if (asciiLower(row.number) == asciiLower(number)) {
            return std::move(row);
        }
    }
    return fail("There is no invoice " + quote(number) + ".");
}

/// What is not in the logs has no request to be debited with, so its invoice posts it and a credit note takes
/// it back.
void postUnlogged(Book& book, const IssuedInvoice& invoice, std::int64_t documentId, Instant now) {
    for (const auto& [month, part] : invoice.charged) {
        if (invoice.accountId != 0 && !part.unlogged.isZero()) {
            LedgerEntry entry{.accountId = invoice.accountId,
                              .kind = EntryKind::UnloggedUsage,
                              .time = month.lastInstant(),
                              .posted = now,
                              .amount = documentId == invoice.id ? -part.unlogged : part.unlogged,
                              .against = documentId};
            appendCredit(book, entry);
        }
    }
}

/// Gives the document the next number of its series, and stores it.
Invoice freeze(Book& book, Draft draft, IssuedInvoice row, Instant now) {
    Invoice& invoice = draft.invoice;
    invoice.id = lastInvoiceId(book) + 1;
    invoice.issueDate = utcDate(now);
    row.series = seriesOfAccount(book, invoice.account.name);
    invoice.number = nextNumberIn(book, row.series, invoice.issueDate);
    row.id = invoice.id;
    row.number = invoice.number;
    row.month = invoice.month;
    row.total = invoice.total();
    row.amountDue = invoice.amountDue.value_or(Money());
    row.lastEntryId = lastEntryId(book);
    saveIssuedInvoice(book, row, draft.charges);
    postUnlogged(book, row, row.id, now);
    freezeInvoiceFiles(book, invoice);
    return std::move(invoice);
}

IssuedInvoice rowFor(const Draft& draft, const AccountHistory& history) {
    IssuedInvoice row{.accountId = history.account.id};
    for (const auto& [month, charges] : draft.charges) {
        row.charged[month] = {history.uninvoiced(month), history.unposted(month),
                              history.totalsOf(month).unbilledRequests};
    }
    return row;
}

struct OpenQuestion {
    VersionPair pair;
    std::optional<std::set<std::int64_t>>
        accountIds; ///< Unknown for members' files, which may be any account's.
};

std::vector<OpenQuestion> questionsOn(Book& book, Month month) {
    std::vector<OpenQuestion> questions;
    for (const VersionPair& pair : book.store().notablePairs()) {
        const bool isOfOtherDays =
            pair.span.last > 0 && pair.kinship != Kinship::MayDropDays &&
            (pair.span.last < toMillis(month.start()) || pair.span.first >= toMillis(month.end()));
        if (pair.isOpen() && !isOfOtherDays) {
            questions.push_back(
                {pair, book.store().hasMembers() ? std::nullopt : std::optional(accountsOfPair(book, pair))});
        }
    }
    return questions;
}

Result<void> checkAnswered(const Invoice& draft, const IssuedInvoice& row,
                           std::span<const OpenQuestion> questions,
                           std::span<const OverlapQuestion> overlaps) {
    const auto refusal = [&](const std::string& question) {
        return fail("A question on the sources must be answered before " + monthTitle(draft.month) +
                    " is issued. " + question);
    };
    for (const auto& [pair, accountIds] : questions) {
        if (!accountIds || accountIds->contains(row.accountId)) {
            return refusal(noteOn(pair).text());
        }
    }
    for (const OverlapQuestion& overlap : overlaps) {
        if (overlap.account == draft.account.name &&
            std::ranges::any_of(overlap.months, [&](Month month) { return row.charged.contains(month); })) {
            return refusal(overlap.text());
        }
    }
    return {};
}

Result<void> checkIssuable(const Invoice& draft, const IssuedInvoice& row, const InvoiceOptions& options) {
    for (const auto& [month, part] : row.charged) {
        if (row.accountId != 0 && !part.unlogged.magnitude().fitsOneRequest()) {
            return fail("What is not in the logs for " + monthTitle(month) +
                        " is too large for one ledger entry.");
        }
    }
    const std::string whose = draft.account.name.empty() ? "Unassigned usage" : quote(draft.account.name);
    if (draft.unpricedRequests > 0 && !options.allowsUnpriced) {
        return fail(whose + " has " + counted(draft.unpricedRequests, "unpriced request") +
                        " on its draft for " + monthTitle(draft.month) +
                        ". Add the missing prices, or issue without them.",
                    "--allow-unpriced");
    }
    if (draft.requests == 0 && draft.lines.empty() && draft.balances.value_or(Balances()).credits.isZero()) {
        return fail(whose + " has nothing to invoice in " + monthTitle(draft.month) + ".");
    }
    return {};
}

} // namespace

Result<Invoice> findInvoice(Book& book, const std::string& account, Month month,
                            const InvoiceOptions& options) {
    const Snapshot snapshot(book);
    const Result<AccountHistory> history = historyOf(book, account);
    if (!history) {
        return std::unexpected(history.error());
    }
    return frozenOrDraft(book, *history, month, options);
}

Result<Invoice> invoiceNumbered(Book& book, const std::string& number) {
    const Result<IssuedInvoice> row = rowNumbered(book, number);
    if (!row) {
        return std::unexpected(row.error());
    }
    return loadFrozenInvoice(book, row->id);
}

std::string creditNoteOf(Book& book, const Invoice& invoice) {
    return rowNumbered(book, invoice.number).value_or(IssuedInvoice()).voidedBy;
}

std::vector<Invoice> invoicesOfMonth(Book& book, Month month, const InvoiceOptions& options) {
    const Snapshot snapshot(book);
    std::vector<Invoice> invoices;
    for (const AccountHistory& history : invoicedIn(book, month)) {
        invoices.push_back(frozenOrDraft(book, history, month, options));
    }
    return invoices;
}

Result<Issuing> issueInvoices(Book& book, const std::optional<std::string>& account, Month month,
                              const InvoiceOptions& options, Instant now) {
    if (now < month.end()) {
        return fail(monthTitle(month) + " has not ended in UTC, so it cannot be issued yet.");
    }
    WriteTransaction transaction(book);
    const std::vector<OpenQuestion> questions = questionsOn(book, month);
    const std::vector<OverlapQuestion> overlaps = overlapQuestions(book, {}, month.lastDay());
    std::vector<AccountHistory> histories;
    if (!account) {
        histories = invoicedIn(book, month);
    } else if (Result<AccountHistory> history = historyOf(book, *account)) {
        histories.push_back(std::move(*history));
    } else {
        return std::unexpected(history.error());
    }
    if (histories.empty()) {
        return fail("There is nothing to invoice in " + monthTitle(month) + ".");
    }
    Issuing issuing;
    Money total;
    for (const AccountHistory& history : histories) {
        if (const IssuedInvoice* issued = history.invoiceOf(month)) {
            issuing.invoices.push_back(loadFrozenInvoice(book, issued->id));
            continue;
        }
        Draft draft = draftInvoice(book, history, month, options);
        const IssuedInvoice row = rowFor(draft, history);
        total += draft.invoice.total();
        const Result<void> answered = checkAnswered(draft.invoice, row, questions, overlaps);
        if (const Result<void> issuable = answered ? checkIssuable(draft.invoice, row, options) : answered;
            !issuable) {
            issuing.notIssued.emplace_back(history.account.name, issuable.error());
            continue;
        }
        issuing.invoices.push_back(freeze(book, std::move(draft), row, now));
        ++issuing.newlyIssued;
    }
    if (issuing.invoices.empty()) {
        return std::unexpected(issuing.notIssued.front().second);
    }
    if (issuing.newlyIssued > 0 && options.confirmedTotal.value_or(total) != total) {
        return fail("The usage has changed since you saw it, and now comes to " + inCents(total) +
                    ". Nothing was issued: look at it again.");
    }
    transaction.commit();
    return issuing;
}

Result<Invoice> voidInvoice(Book& book, const std::string& number, const std::string& reason, Instant now) {
    RequestWriter writer(book);
    const Result<IssuedInvoice> row = rowNumbered(book, number);
    if (!row) {
        return std::unexpected(row.error());
    }
    if (!row->isInForce()) {
        return fail(row->number + (row->voids ? " is a credit note, which cannot be voided."
                                              : " is void already, by " + row->voidedBy + "."));
    }
    Invoice note = loadFrozenInvoice(book, row->id);
    note.voids = row->number;
    note.balances.reset();
    note.amountDue.reset();
    note.notes = {"This credit note voids invoice " + row->number + " of " + formatDate(note.issueDate) +
                  " in full."};
    if (!reason.empty()) {
        note.notes.push_back("Reason: " + reason);
    }
    for (InvoiceLine& line : note.lines) {
        line.charge.quantity = -line.charge.quantity;
        line.charge.amount = -line.charge.amount;
        line.amount = -line.amount;
        line.converted = -line.converted;
    }
    note = freeze(book, {.invoice = std::move(note)}, {.accountId = row->accountId, .voids = row->id}, now);
    postUnlogged(book, *row, note.id, now);
    // Accounts that were added since could not take their requests while those were invoiced.
    writer.reload();
    for (const Account& account : row->accountId == 0 ? loadAccounts(book) : std::vector<Account>()) {
        writer.reassign(Label::Account, {account.name});
    }
    writer.commit();
    return note;
}

} // namespace meterbook
