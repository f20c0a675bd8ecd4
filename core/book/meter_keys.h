// Accounts' keys to the meter, and the calls that it has stored.
#pragma once

#include "core/base/instant.h"
#include "core/base/key.h"
#include "core/base/money.h"
#include "core/base/month.h"
#include "core/book/book.h"

#include <vector>

namespace meterbook {

/// What a key may do. By default it calls any model, without limit, and reads its own account.
struct KeyTerms {
    bool canReport = false;
    std::optional<std::int64_t> perMinute; ///< Requests to the meter.
    std::optional<Instant> expires;
    std::vector<std::string> models; ///< Empty for any. A name may end in *.
    std::optional<Money> budget;
    bool isBudgetMonthly = false; ///< For each UTC month, and not for the key's whole life.

    bool operator==(const KeyTerms&) const = default;
};

/// What the book knows of a key to the meter.
struct AccountKey {
    std::int64_t id = 0;
    std::string hint;
    std::string name;
    Instant created;
    std::optional<Instant> revoked;
    KeyTerms terms;
};

/// A key, and the account that it belongs to.
struct Caller {
    std::int64_t accountId = 0;
    std::string name;
    bool isPostpaid = false;
    bool isClosed = false;
    std::int64_t keyId = 0;
    KeyTerms terms;
};

/// Oldest first.
[[nodiscard]] std::vector<AccountKey> loadAccountKeys(Book& book, std::int64_t accountId);
/// Nothing for a key that is unknown or revoked.
[[nodiscard]] std::optional<Caller> callerWithDigest(Book& book, const std::string& digest);

/// What counts against the key's budget at this time: what its calls were billed, or cost if that is nothing,
/// and their holds.
[[nodiscard]] Money spentOfBudget(Book& book, std::int64_t keyId, const KeyTerms& terms, Instant now);

/// The key of the request that the meter's call was stored as.
[[nodiscard]] std::optional<Key> keyOfCall(Book& book, const std::string& callId);

/// The names of the accounts that have a key, or have had one.
[[nodiscard]] std::vector<std::string> keyHolders(Book& book);

// Call these inside a WriteTransaction.

/// Sets the key's id.
void saveAccountKey(Book& book, std::int64_t accountId, const std::string& digest, AccountKey& key);
void saveKeyTerms(Book& book, std::int64_t keyId, const KeyTerms& terms);
void letKeysReport(Book& book, std::int64_t accountId);
void addKeySpend(Book& book, std::int64_t keyId, Month month, Money amount);
void saveKeyRevocation(Book& book, std::int64_t keyId, Instant time);
void saveCallKey(Book& book, const std::string& callId, const Key& key);

} // namespace meterbook
