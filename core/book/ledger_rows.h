#pragma once

#include "core/book/book.h"
#include "core/book/request_rows.h"
#include "core/usage/ledger_entry.h"

#include <map>

namespace meterbook {

/// What another system's ledger says that a request was debited, which wins over any plan.
struct StatedDebit {
    std::int64_t accountId = 0;
    Instant time;
    Money billed;
    std::string requestId;
};

/// Posts the usage entries of one transaction.
class Debits {
public:
    explicit Debits(Book& book);

    [[nodiscard]] BulkInsert& inserts() { return m_inserts; }
    [[nodiscard]] std::optional<StatedDebit> statedFor(const Key& key);

    /// Posts what makes the request's entries add up to its billed amount, on its account and its day.
    void settle(const StoredRequest& request);
    /// The same for a request that the book does not hold: all is taken back but a stated debit.
    void settleAbsent(const Key& key, std::int64_t ordinal, const UsageRecord& last = {});
    /// Call this after storing one.
    void expectStatedDebits() { m_hasStatedDebits = true; }
    /// Stores the sums by day and the keys, just before the commit.
    void write();

    /// All that this has taken from accounts, less what it has given back.
    [[nodiscard]] Money total() const { return m_total; }

private:
    struct DaySum {
        std::int64_t entries = 0;
        Money amount;
    };

    void post(const StoredRequest& request, std::int64_t accountId, Instant time, Money amount,
              std::int64_t revision);

    Database* m_database;
    KeyIndex* m_keys;
    BulkInsert m_inserts;
    bool m_hasStatedDebits;
    Money m_total;
    Instant m_now = currentInstant();
    std::map<std::pair<std::int64_t, std::int64_t>, DaySum> m_days; ///< By account and day.
};

/// Appends an entry that is not for usage, and sets its id. Call this inside a WriteTransaction.
void appendCredit(Database& database, LedgerEntry& entry);

/// Nothing for an empty reference.
[[nodiscard]] std::optional<LedgerEntry> creditWithRef(Database& database, const std::string& ref);

/// Every account's entries that are not for usage, as they were posted.
[[nodiscard]] std::vector<LedgerEntry> loadCredits(Database& database);

/// The id must be an entry's.
[[nodiscard]] LedgerEntry loadEntry(Database& database, std::int64_t id);

[[nodiscard]] bool hasEntries(Database& database, std::int64_t accountId);
/// The sum of the account's entries.
[[nodiscard]] Money loadBalance(Database& database, std::int64_t accountId);

/// An account's usage entries of one UTC day, summed.
struct DebitDay {
    QDate day;
    std::int64_t entries = 0;
    Money amount;
};

[[nodiscard]] std::vector<DebitDay> loadDebitDays(Database& database, std::int64_t accountId);
void addToDebitDay(Database& database, std::int64_t accountId, const DebitDay& more);

/// A usage entry, with what the provider charged if the entry is its request's whole debit.
struct Debit {
    LedgerEntry entry;
    std::optional<Money> upstream;
};

/// The latest of an account's usage entries of one UTC day, latest first.
[[nodiscard]] std::vector<Debit> loadDebits(Database& database, std::int64_t accountId, QDate day,
                                            std::int64_t limit);

/// Visits every entry as it was posted: one account's, or all.
void forEachEntry(Database& database, std::optional<std::int64_t> accountId,
                  const std::function<void(const LedgerEntry&)>& visit);

[[nodiscard]] std::int64_t lastEntryId(Database& database);

} // namespace meterbook
