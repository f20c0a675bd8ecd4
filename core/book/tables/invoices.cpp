#include "core/book/invoices.h"

#include "core/book/tables/invoice_seals.h"
#include "core/parse/json.h"
#include "core/sqlite/database.h"

#include <algorithm>

namespace meterbook {
namespace {

std::string chargeText(const DayCharge& each) {
    const Charge& charge = each.charge;
    std::string text = R"({"day":")" + formatDate(each.day) + R"(","kind":)" +
                       jsonString(nameOf(charge.kind)) + R"(,"quantity":)" + std::to_string(charge.quantity) +
                       R"(,"amount":)" + charge.amount.toString();
    if (charge.unitPrice) {
        text += R"(,"unit_price":)" + charge.unitPrice->toString();
    }
    for (const Label label : allLabels) {
        if (!each.labels[label].empty()) {
            text += "," + jsonString(nameOf(label)) + ":" + jsonString(each.labels[label]);
        }
    }
    return text + "}";
}

DayCharge readCharge(Json saved) {
    DayCharge each{.day = parseDate(saved["day"].text()).value_or(QDate()),
                   .charge = {.kind = chargeKindNamed(saved["kind"].text()),
                              .quantity = std::stoll(saved["quantity"].text()),
                              .unitPrice = Money::parse(saved["unit_price"].text()),
                              .amount = Money::parse(saved["amount"].text()).value_or(Money())}};
    for (const Label label : allLabels) {
        each.labels[label] = saved[nameOf(label)].text();
    }
    return each;
}

} // namespace

std::vector<IssuedInvoice> loadIssuedInvoices(Book& book) {
    std::vector<IssuedInvoice> invoices;
    Statement row = book.database().query(
        "SELECT id, number, account_id, month, voids, total, amount_due, last_entry, series, "
        "(SELECT number FROM invoices WHERE voids = i.id) FROM invoices AS i ORDER BY id");
    while (row.next()) {
        // Braces evaluate from left to right, in the columns' order.
        IssuedInvoice invoice{row.integer(),
                              row.text(),
                              row.integer(),
                              orThrow(Month::parse(row.text())),
                              row.optionalInteger(),
                              row.amountText(),
                              row.amountText(),
                              row.integer(),
                              row.text(),
                              row.text()};
        for (Statement part = book.database().query(
                 "SELECT month, amount, unlogged, unpriced FROM invoiced_months WHERE invoice_id = ?",
                 invoice.id);
             part.next();) {
            const Month month = orThrow(Month::parse(part.text()));
            invoice.charged[month] = {part.amountText(), part.amountText(), part.integer()};
        }
        invoices.push_back(std::move(invoice));
    }
    return invoices;
}

std::string invoicedSource(const std::string& name, const std::string& member, const std::string& org) {
    return member.empty() ? name : joined(std::array{jsonString(name), jsonString(member), jsonString(org)});
}

std::map<InvoicedReport, std::int64_t> loadInvoicedReports(Book& book) {
    std::map<InvoicedReport, std::int64_t> accounts;
    Statement row = book.database().query(
        "SELECT r.month, source, project, account_id FROM invoiced_reports AS r JOIN invoices "
        "ON id = invoice_id "
        "WHERE NOT EXISTS (SELECT 1 FROM invoices WHERE voids = invoice_id) ORDER BY id");
    while (row.next()) {
        const InvoicedReport report{orThrow(Month::parse(row.text())), row.text(), row.text()};
        accounts[report] = row.integer();
    }
    return accounts;
}

std::int64_t lastInvoiceId(Book& book) {
    return book.database().integer("SELECT max(id) FROM invoices").value_or(0);
}

std::int64_t lengthOfSeries(Book& book, const std::string& series) {
    return book.database().integer("SELECT count(*) FROM invoices WHERE series = ?", series).value_or(0);
}

std::vector<DayCharge> loadInvoicedCharges(Book& book, std::int64_t invoiceId, Month month) {
    std::vector<DayCharge> charges;
    Statement row = book.database().query(
        "SELECT charges FROM invoiced_months WHERE invoice_id = ? AND month = ?", invoiceId, month.text());
    if (row.next()) {
        JsonParser parser;
        const std::string text = row.text();
        for (const Json saved : orThrow(parser.parse(text))) {
            charges.push_back(readCharge(saved));
        }
    }
    return charges;
}

std::optional<std::string> loadInvoiceFile(Book& book, std::int64_t invoiceId, std::string_view form) {
    Statement row = book.database().query("SELECT bytes FROM invoice_files WHERE invoice_id = ? AND form = ?",
                                          invoiceId, form);
    return row.next() ? std::optional(row.text()) : std::nullopt;
}

void saveIssuedInvoice(Book& book, const IssuedInvoice& invoice,
                       const std::map<Month, std::vector<DayCharge>>& charges) {
    book.database().run("INSERT INTO invoices VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", invoice.id, invoice.number,
                        invoice.accountId, invoice.month.text(), invoice.voids, invoice.total.toString(),
                        invoice.amountDue.toString(), invoice.lastEntryId, invoice.series);
    for (const auto& [month, part] : invoice.charged) {
        std::vector<std::string> list;
        std::ranges::transform(charges.at(month), std::back_inserter(list), chargeText);
        book.database().run("INSERT INTO invoiced_months VALUES (?, ?, ?, ?, ?, ?)", invoice.id, month.text(),
                            part.amount.toString(), part.unlogged.toString(), part.unpricedRequests,
                            "[" + joined(list, ",") + "]");
        for (const auto& [day, labels, charge] : charges.at(month)) {
            if (charge.kind == ChargeKind::NotInLogs) {
                book.database().run(
                    "INSERT INTO invoiced_reports VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING", invoice.id,
                    month.text(),
                    invoicedSource(labels[Label::Source], labels[Label::Member], labels[Label::Org]),
                    labels[Label::Project]);
            }
        }
    }
    sealInvoice(book, invoice.id, {});
}

void saveInvoiceFile(Book& book, std::int64_t invoiceId, std::string_view form, std::string_view bytes) {
    book.database().run("INSERT INTO invoice_files VALUES (?, ?, ?)", invoiceId, form, Blob{bytes});
    sealInvoice(book, invoiceId, form);
}

} // namespace meterbook
