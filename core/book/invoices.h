// The invoices that a book has issued, which never change.
#pragma once

#include "core/base/month.h"
#include "core/book/book.h"
#include "core/pricing/charge.h"
#include "core/usage/labels.h"

namespace meterbook {

/// What was used on one UTC day, with the same labels and at one price.
struct DayCharge {
    QDate day;
    Labels labels;
    Charge charge;
};

/// What an invoice did about one month's usage.
struct InvoicedMonth {
    Money amount;                      ///< Exact.
    Money unlogged;                    ///< The part of it that was not in the logs.
    std::int64_t unpricedRequests = 0; ///< All that the month had then.
};

/// An invoice or a credit note, without its lines.
struct IssuedInvoice {
    std::int64_t id = 0; ///< In the order in which they were issued, whatever their series.
    std::string number;
    std::int64_t accountId = 0;
    Month month;
    std::optional<std::int64_t> voids; ///< Set for a credit note.
    Money total;
    Money amountDue;
    std::int64_t lastEntryId = 0;
    std::string series; ///< Each is numbered by itself, with no gaps. The main one has no name.

    std::string voidedBy;                   ///< The credit note's number.
    std::map<Month, InvoicedMonth> charged; ///< Its own month, and each that it adjusts.

    [[nodiscard]] bool isInForce() const { return !voids && voidedBy.empty(); }
};

/// A month of one source's totals for one project.
using InvoicedReport = std::tuple<Month, std::string, std::string>;

/// The source as an invoice notes it. In a team, a name alone does not tell sources apart.
[[nodiscard]] std::string invoicedSource(const std::string& name, const std::string& member,
                                         const std::string& org);

/// The account that an invoice in force has charged for each.
[[nodiscard]] std::map<InvoicedReport, std::int64_t> loadInvoicedReports(Book& book);

/// As they were issued.
[[nodiscard]] std::vector<IssuedInvoice> loadIssuedInvoices(Book& book);
[[nodiscard]] std::int64_t lastInvoiceId(Book& book);
/// How many invoices and credit notes the series has.
[[nodiscard]] std::int64_t lengthOfSeries(Book& book, const std::string& series);
[[nodiscard]] std::vector<DayCharge> loadInvoicedCharges(Book& book, std::int64_t invoiceId, Month month);
/// Nothing if the invoice has not been written in this form yet.
[[nodiscard]] std::optional<std::string> loadInvoiceFile(Book& book, std::int64_t invoiceId,
                                                         std::string_view form);

// Call these inside a WriteTransaction.

/// `charges` has each of the months that the invoice has charged for.
void saveIssuedInvoice(Book& book, const IssuedInvoice& invoice,
                       const std::map<Month, std::vector<DayCharge>>& charges);
void saveInvoiceFile(Book& book, std::int64_t invoiceId, std::string_view form, std::string_view bytes);

} // namespace meterbook
