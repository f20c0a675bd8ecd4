#include "core/book/invoice_seals.h"

#include "core/base/secrets.h"
#include "core/book/invoice_rows.h"

namespace meterbook {

namespace {

using InvoicePart = std::pair<std::int64_t, std::string>;

/// Books store these, so what goes into one must never change.
std::string digestOfPart(Database& database, std::int64_t invoiceId, std::string_view form) {
    std::string content;
    if (!form.empty()) {
        content = loadInvoiceFile(database, invoiceId, form).value_or("");
    } else {
        for (Statement row = database.query("SELECT json_array(number, account_id, month, voids, total, "
                                            "amount_due, last_entry) FROM invoices WHERE id = ?1 "
                                            "UNION ALL SELECT json_array(month, amount, unlogged, unpriced, "
                                            "charges) FROM invoiced_months WHERE invoice_id = ?1 "
                                            "UNION ALL SELECT json_array(month, source, project) FROM "
                                            "invoiced_reports WHERE invoice_id = ?1 ORDER BY 1",
                                            invoiceId);
             row.next();) {
            content += row.view();
        }
    }
    return sha256Hex(content);
}

std::vector<InvoicePart> invoiceParts(Database& database) {
    std::vector<InvoicePart> parts;
    for (Statement row = database.query("SELECT id, '' FROM invoices UNION SELECT invoice_id, form FROM "
                                        "invoice_files UNION SELECT invoice_id, form FROM invoice_seals");
         row.next();) {
        const std::int64_t id = row.integer();
        parts.emplace_back(id, row.text());
    }
    return parts;
}

} // namespace

void sealInvoice(Database& database, std::int64_t invoiceId, std::string_view form) {
    database.run("INSERT INTO invoice_seals VALUES (?, ?, ?)", invoiceId, form,
                 digestOfPart(database, invoiceId, form));
}

void sealAllInvoices(Database& database) {
    for (const auto& [id, form] : invoiceParts(database)) {
        sealInvoice(database, id, form);
    }
}

std::vector<std::string> brokenInvoiceSeals(Database& database) {
    std::vector<std::string> faults;
    for (const auto& [id, form] : invoiceParts(database)) {
        if (!database.integer("SELECT 1 FROM invoice_seals WHERE (invoice_id, form, digest) = (?, ?, ?)", id,
                              form, digestOfPart(database, id, form))) {
            Statement number = database.query("SELECT number FROM invoices WHERE id = ?", id);
            std::string fault = form.empty() ? "The figures" : "The " + form + " file";
            fault.append(" of invoice ")
                .append(number.next() ? number.text() : std::to_string(id))
                .append(form.empty() ? " are" : " is");
            faults.push_back(fault.append(" not as issued."));
        }
    }
    return faults;
}

} // namespace meterbook
