#include "core/billing/invoices/invoice_series.h"

#include "core/base/secrets.h"
#include "core/base/strings.h"
#include "core/billing/invoices/issuer.h"
#include "core/book/invoices.h"
#include "core/book/store.h"

namespace meterbook {

std::string seriesOfAccount(Book& book, const std::string& account) {
    // A name never changes, and its holder knows it already.
    const std::string own = toQString(sha256Hex(account)).left(8).toUpper().toStdString();
    const bool hasOwn =
        !account.empty() && (lengthOfSeries(book, own) > 0 || book.store().hasHadKey(account));
    return hasOwn ? own : "";
}

std::string nextNumberIn(Book& book, const std::string& series, QDate issueDate) {
    return loadIssuer(book).prefix + (series.empty() ? "" : "-" + series) +
           QString("-%1-%2")
               .arg(issueDate.year())
               .arg(lengthOfSeries(book, series) + 1, 4, 10, QChar('0'))
               .toStdString();
}

} // namespace meterbook
