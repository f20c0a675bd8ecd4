#pragma once

#include "core/book/appraiser.h"
#include "core/book/request_list.h"

namespace meterbook {

/// The team's server cannot be reached. Trying again may do.
class TeamUnreachable : public Failure {
public:
    using Failure::Failure;
};

/// The server behind the copy of a team's book. The copy has the sums by day, and all but the requests. So
/// reports and invoices read it as they read any book, and each transaction on it is one on the server.
class TeamStore : public WriteHook {
public:
    using SliceVisitor = std::function<void(const Slice&)>;
    using RequestVisitor = std::function<void(const StoredRequest&, const Slice&)>;

    /// Throws a Failure for a member who may not see the ledger and the invoices.
    virtual void requireFinance() = 0;

    /// For what the sums by day cannot tell apart. Unpriced requests have slices of their own, with the
    /// reason.
    /// The slices' labels are kept in `labelsSeen`.
    virtual void scanSums(const Scan& scan, std::set<Labels>& labelsSeen, const SliceVisitor& visit) = 0;
    /// In order of time.
    virtual void scanRequests(const Scan& scan, std::optional<std::int64_t> accountId,
                              const RequestVisitor& visit) = 0;
    [[nodiscard]] virtual std::vector<ListedRequest> listRequests(const Scan& scan,
                                                                  const RequestChoice& choice) = 0;
    [[nodiscard]] virtual std::vector<ListedRequest> requestsWithKey(const Key& key) = 0;

    /// Inside a WriteTransaction. It makes the requests' sources known to `payers`.
    virtual void revise(const RequestSelection& selection, Payers& payers, const Reviser& change) = 0;
};

} // namespace meterbook
