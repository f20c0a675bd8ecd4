#pragma once

#include "core/book/connections.h"
#include "core/book/request_writer.h"
#include "core/formats/format.h"

namespace meterbook {

/// What a remote meter last said of the account whose key a connection has.
struct RemoteAccount {
    struct Invoice {
        std::string number;
        std::string month;
        std::string status;
        Money total;
        Money outstanding;
    };
    struct ModelRates {
        std::string model;
        Rates rates;
    };

    std::string book;
    std::string account;
    std::string localAccount; ///< Its name in this book.
    bool isPostpaid = false;
    std::string usagePage; ///< Where the next sync goes on.
    std::string ledgerPage;
    std::string rateCardsJson = "[]"; ///< As the meter's API lists them.
    std::string invoicesJson = "[]";

    /// From a connection's `remote`. Another kind's gives one with no account.
    [[nodiscard]] static RemoteAccount parse(const std::string& json);
    [[nodiscard]] std::string json() const;
    [[nodiscard]] std::vector<Invoice> invoices() const;
    [[nodiscard]] std::vector<ModelRates> rates() const;
};

/// Readies the book and the batch for storing what a meter has given: adds the account if the book lacks it,
/// and keeps its requests apart from other accounts' that have the same ids. Throws a Failure if the meter is
/// this book's own, or its account would run together with another. It drops the requests that the meter no
/// longer has: the batch's retired ones, and those of `wholeDays` that it lacks.
void adoptRemoteAccount(Book& book, RequestWriter& writer, const Connection& connection,
                        const RemoteAccount& remote, LogBatch& batch, std::optional<DaySpan> wholeDays);

} // namespace meterbook
