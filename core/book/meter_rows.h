#pragma once

#include "core/base/instant.h"
#include "core/base/key.h"
#include "core/book/sqlite.h"

#include <vector>

namespace meterbook {

/// What the book knows of a key to the meter.
struct AccountKey {
    std::int64_t id = 0;
    std::string hint;
    std::string name;
    Instant created;
    std::optional<Instant> revoked;
};

/// The account that a key belongs to.
struct Caller {
    std::int64_t accountId = 0;
    std::string name;
    bool isPostpaid = false;
    bool isClosed = false;
};

/// Oldest first.
[[nodiscard]] std::vector<AccountKey> loadAccountKeys(Database& database, std::int64_t accountId);
/// Nothing for a key that is unknown or revoked.
[[nodiscard]] std::optional<Caller> callerWithDigest(Database& database, const std::string& digest);

/// The key of the request that the meter's call was stored as.
[[nodiscard]] std::optional<Key> keyOfCall(Database& database, const std::string& callId);

// Call these inside a WriteTransaction.

/// Sets the key's id.
void saveAccountKey(Database& database, std::int64_t accountId, const std::string& digest, AccountKey& key);
void saveKeyRevocation(Database& database, std::int64_t keyId, Instant time);
void saveCallKey(Database& database, const std::string& callId, const Key& key);

} // namespace meterbook
