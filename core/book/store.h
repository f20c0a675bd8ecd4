// The one interface between a book and the place where its requests are kept.
#pragma once

#include "core/book/charge_calculator.h"
#include "core/book/ledger.h"
#include "core/book/requests.h"

namespace meterbook {

/// The store's server cannot be reached. Trying again may do.
class StoreUnreachable : public Failure {
public:
    using Failure::Failure;
};

class RequestWriter;
struct VersionPair;
struct WaitingRecount;

/// Where a book's requests are kept: in its own file, or on a team's server. A team's book is a copy that has
/// all the rest, so reports and invoices need no code for teams.
class Store {
public:
    virtual ~Store() = default;

    /// Whether its requests are several people's, and have the member label.
    [[nodiscard]] virtual bool hasMembers() const = 0;
    /// Throws a Failure for someone who may not see the ledger and the invoices.
    virtual void requireFinance() = 0;
    /// Throws a Failure unless a meter can run on it.
    virtual void requireMeter() = 0;
    /// Whether the account has ever been given a key to a meter: the book's own, or in a team any member's.
    [[nodiscard]] virtual bool hasHadKey(const std::string& account) = 0;

    // It takes part in each WriteTransaction. If one of the first two throws, nothing is kept.
    virtual void afterBegin() = 0;
    virtual void beforeCommit() = 0;
    virtual void afterEnd() noexcept = 0;

    // These answer for the requests alone, inside a Snapshot. scan.h and requests.h describe them, and
    // add providers' totals.
    virtual void scanSums(const Scan& scan, const SliceVisitor& visit) = 0;
    virtual void scanUnpriced(const Scan& scan, const SliceVisitor& visit) = 0;
    virtual void scanRequests(const Scan& scan, std::optional<std::int64_t> accountId,
                              const RequestVisitor& visit) = 0;
    [[nodiscard]] virtual std::vector<ListedRequest> listRequests(const Scan& scan, const LabelTest& accepts,
                                                                  const RequestChoice& choice) = 0;
    [[nodiscard]] virtual std::vector<ListedRequest> requestsWithKey(const Key& key) = 0;
    [[nodiscard]] virtual std::optional<DaySpan> spanOfRequests(const Zone& zone) = 0;
    [[nodiscard]] virtual bool mayHaveSessions() = 0;
    /// The spend that it has only by the word of a key's holder, by provider, model and paying account.
    virtual void scanEvents(TimeSpan span, const SliceVisitor& visit) = 0;

    /// Whether the ledger has an entry for each debit. Otherwise it has their sums by day.
    [[nodiscard]] virtual bool listsEachDebit() const = 0;
    /// The latest of an account's debits of one UTC day, latest first.
    [[nodiscard]] virtual std::vector<Debit> debitsOn(const Account& account, QDate day,
                                                      std::int64_t limit) = 0;

    /// What file_versions.h says of a book's files, or the same of members' files.
    [[nodiscard]] virtual std::vector<VersionPair> notablePairs() = 0;
    [[nodiscard]] virtual std::vector<WaitingRecount> waitingRecounts() = 0;
    /// Lets members' books push the recounts that wait. Call it inside a WriteTransaction.
    virtual void acceptMembersRecounts() = 0;

    /// Stores what `change` makes of each selected request, inside the writer's transaction.
    virtual void revise(RequestWriter& writer, const RequestSelection& selection, const Reviser& change) = 0;
    /// Makes what has been revised so far show in scans.
    virtual void refreshSums() = 0;
};

} // namespace meterbook
