#pragma once

#include "core/book/ledger_rows.h"
#include "core/book/payers.h"
#include "core/book/rollups.h"
#include "core/book/transaction.h"

#include <set>
#include <unordered_set>

namespace meterbook {

/// What storing some records did to the book.
struct StoreOutcome {
    std::int64_t added = 0; ///< Less any that turned out to be another request's twin.
    std::int64_t addedWithoutTime = 0;
    std::int64_t addedWithoutModel = 0;
    std::vector<std::int64_t> changedIds; ///< Known requests whose counts, time or labels changed.
};

/// A write transaction in which requests change, and their sums and debits with them. Every change to a
/// request goes through it.
class RequestWriter {
public:
    explicit RequestWriter(Book& book);

    /// Merges the records with what the book has seen of the same requests, and prices what is new.
    StoreOutcome store(std::vector<UsageRecord> records, std::int64_t sourceId, const Defaults& defaults);

    /// Takes out all that the source has shown, and says how many requests no other source holds.
    std::int64_t forget(std::int64_t sourceId);

    /// The request as today's cards would price it. Nothing is stored.
    [[nodiscard]] StoredRequest repriced(const StoredRequest& request);
    void replace(const StoredRequest& before, StoredRequest after);

    /// Gives the uninvoiced requests that have one of these labels to the account that today's rules choose.
    /// Returns the sums of those that moved.
    Totals reassign(Label label, const std::set<std::string>& values);
    /// Bills these requests again, by their accounts' plans and their sources as they are now.
    void rebill(std::span<const std::int64_t> ids);

    /// Follows a debit for this key that has just been stored among the stated entries.
    void followStatedDebit(const Key& key);

    [[nodiscard]] const Payers& payers() const { return m_payers; }
    [[nodiscard]] Money debited() const { return m_debits.total(); }
    [[nodiscard]] RequestRows& rows() { return m_rows; }
    [[nodiscard]] LabelSets& labelSets() { return m_labelSets; }

    /// Reads the cards, accounts, rules and sources again, after this transaction has changed them.
    void reload();
    void commit();

private:
    void changeSightings(const Key& key, StoreOutcome& outcome,
                         const std::function<void(std::vector<Sighting>&)>& change);
    StoredRequest describe(StoredRequest request, std::span<const StoredRequest> earlier,
                           const StoredRequest* before, std::int64_t newSourceId = 0);
    [[nodiscard]] std::int64_t payerOf(const Labels& labels, std::int64_t sourceId,
                                       const StoredRequest* before, std::int64_t newSourceId) const;
    void assign(StoredRequest& request, UsageRecord resolved, std::int64_t accountId,
                const StoredRequest* before);
    [[nodiscard]] StoredRequest assignedTo(std::int64_t accountId, const StoredRequest& before);
    void insert(StoredRequest& request);
    bool ownsTies(std::int64_t leftSource, std::int64_t rightSource);

    Book* m_book;
    WriteTransaction m_transaction;
    std::shared_ptr<const Catalogue> m_catalogue;
    Pricer m_pricer;
    LabelSets m_labelSets;
    RequestRows m_rows;
    RollupChanges m_rollups;
    Payers m_payers;
    Debits m_debits;
    std::unordered_set<std::string> m_cardsUsed;
};

} // namespace meterbook
