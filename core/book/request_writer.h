// The one way to add, change or remove a book's requests.
#pragma once

#include "core/book/charge_calculator.h"
#include "core/book/sighting_batch.h"
#include "core/book/transaction.h"

#include <map>
#include <set>
#include <unordered_set>

namespace meterbook {

/// What storing some records did to the book.
struct StoreOutcome {
    std::int64_t added = 0; ///< Less any that turned out to be another request's twin.
    std::int64_t addedWithoutTime = 0;
    std::int64_t addedWithoutModel = 0;
    std::vector<std::int64_t> changedIds; ///< Known requests whose counts, time or labels changed.
    /// The doubts that cards have raised about new rows, which no reader can know. By the version and the
    /// doubt, its first line and its requests.
    std::map<std::pair<std::int64_t, std::string>, std::pair<std::int64_t, std::int64_t>> priceDoubts;

    StoreOutcome& operator+=(const StoreOutcome& other);
};

/// The requests that keep an old price or count until the user reprices, because an account was debited for
/// them.
struct WaitingRequests {
    std::int64_t requests = 0;
    Money debitChange;

    bool operator==(const WaitingRequests&) const = default;
};

/// A write transaction in which requests change, and their sums and debits with them. Every change to a
/// request goes through it.
class RequestWriter {
public:
    explicit RequestWriter(Book& book);
    ~RequestWriter();
    Q_DISABLE_COPY(RequestWriter)

    /// Merges one source's sightings with what the book has seen of the same requests, and prices what is
    /// new.
    StoreOutcome store(std::span<const SightingBatch> batches);
    /// From here on, what this source shows of a request replaces what it showed before.
    void letRestate(std::int64_t sourceId) { m_restatingSourceId = sourceId; }
    /// From here on, what these versions show replaces what earlier readings of their files did.
    void letRecount(Recounts recounts) { m_recounts = std::move(recounts); }

    /// Stores what `change` makes of each key's sightings.
    StoreOutcome edit(std::span<const Key> keys, const std::function<void(std::vector<Sighting>&)>& change);

    /// Makes later work on these keys quicker.
    void expect(std::span<const Key> keys);

    /// Who has shown, and who pays for, the requests that are stored under a key.
    struct Holders {
        std::set<std::int64_t> sourceIds;
        std::set<std::int64_t> accountIds;
    };
    [[nodiscard]] Holders holdersOf(const Key& key);
    /// The first under the key.
    [[nodiscard]] std::optional<StoredRequest> requestOf(const Key& key);
    /// Gives the key's request the account of one whose place it takes, and that one's place among its
    /// invoices.
    void assignLike(const Key& key, const StoredRequest& other);

    /// Takes out all that the source has shown. Says how many requests no other source holds.
    std::int64_t forget(std::int64_t sourceId);
    /// Decides again whose the requests are that the source shares with others.
    void settleTies(std::int64_t sourceId);

    /// Stores what `change` makes of each selected request.
    void revise(const RequestSelection& selection, const Reviser& change);

    /// Gives the uninvoiced requests that have one of these labels to the account that today's rules choose.
    /// Returns the sums of those that moved.
    Totals reassign(Label label, const std::set<std::string>& names);
    /// Bills these requests again, by their accounts' plans and their sources as they are now.
    void rebill(const RequestSelection& selection);

    /// Follows a debit for this key that has just been stored among the stated entries.
    void followStatedDebit(const Key& key);

    [[nodiscard]] ChargeCalculator& calculator();
    [[nodiscard]] const AccountResolver& resolver() { return calculator().resolver(); }
    /// What its revisions have taken from accounts, less what they have given back.
    [[nodiscard]] Money debited() const { return m_debited; }
    /// What all of its changes have added to the cost of the book's requests.
    [[nodiscard]] Money costChange() const { return m_costChange; }
    /// What it has posted to the ledger, unless that leaves every balance as it was.
    [[nodiscard]] WaitingRequests debitChanges() const;

    /// Reads the cards, accounts, rules and sources again, after this transaction has changed them.
    void reload();
    /// Brings the sums up to date, so that a scan inside this transaction sees its changes.
    void writeSums();
    void commit();

private:
    friend class LocalStore;
    struct Tables;

    [[nodiscard]] KnownKey knownOf(const Key& key);
    void deriveAgain(const Key& key, const KnownKey& known, const std::vector<Sighting>& sightings,
                     StoreOutcome& outcome);
    void changeSightings(const Key& key, const KnownKey& known, const std::vector<Sighting>& sightings,
                         StoreOutcome& outcome);
    void describe(StoredRequest& request, const Precedent& precedent);
    void noteSession(const Sighting& sighting);
    void deriveSessionRests(StoreOutcome& outcome);
    void takeOut(const StoredRequest& request);
    [[nodiscard]] std::optional<std::vector<std::int64_t>> idsIn(const RequestSelection& selection);
    void reviseOwnRows(const RequestSelection& selection, const Reviser& change);
    void reviseOne(StoredRequest request, const Reviser& change);
    void replace(const StoredRequest& before, StoredRequest after);
    void insertNew(StoredRequest& request, StoreOutcome& outcome);
    void insert(StoredRequest& request);
    void saveUsedCards();
    bool ownsTies(std::int64_t leftSource, std::int64_t rightSource);

    Book* m_book;
    WriteTransaction m_transaction;
    std::unique_ptr<Tables> m_tables;
    Money m_debited;
    Instant m_earliestChange = Instant::max();
    std::int64_t m_restatingSourceId = 0;
    Recounts m_recounts;
    Money m_costChange;
    std::unordered_set<std::string> m_sessions; ///< Whose sightings have changed.
};

} // namespace meterbook
