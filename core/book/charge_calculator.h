// How a request gets its cost, its account and the amount that it is billed.
#pragma once

#include "core/book/account_resolver.h"
#include "core/book/plans.h"

#include <set>

namespace meterbook {

class Debits;

/// A request with the labels that reports show, less its source and member.
struct LabelledRequest {
    StoredRequest request;
    Labels labels;
};

/// The requests that a change of terms may touch. With nothing set, all.
struct RequestSelection {
    bool isUnpriced = false;
    std::optional<std::int64_t> accountId;
    Instant from = Instant::min(); ///< With an account.
    std::optional<std::int64_t> assignedOfSource;
    std::optional<TimeSpan> within;
    std::optional<Label> label; ///< Those that have, or were logged with, one of `values`.
    std::set<std::string> values;
};

/// Gives what a request becomes, or nothing to leave it.
using Reviser = std::function<std::optional<LabelledRequest>(const LabelledRequest&)>;

/// What is known of a request that is derived again.
struct Precedent {
    std::span<const StoredRequest> earlier; ///< A price that one of these has for the same usage stands.
    const StoredRequest* before = nullptr;
    std::int64_t newSourceId = 0; ///< One that has just shown it.
};

/// Prices, assigns and bills requests by a book's cards, accounts and rules, as they stood when this was
/// made.
class ChargeCalculator {
public:
    /// With `debits`, what another system's ledger states wins.
    explicit ChargeCalculator(Book& book, Debits* debits = nullptr);

    /// Fills in a request that has its sighting and its ordinal. The labels that it returns last until the
    /// next call.
    const Labels& describe(StoredRequest& request, const Precedent& precedent = {});
    /// As today's cards would price it.
    [[nodiscard]] LabelledRequest repriced(const LabelledRequest& before);
    /// What it would cost by itself, or 0 if that is unknown.
    [[nodiscard]] Money costOf(const Sighting& sighting) { return m_pricer.price(sighting.resolved()).cost; }
    /// With what its provider charged for its cost, or with nothing its own price again.
    [[nodiscard]] LabelledRequest chargedAt(std::optional<Money> charged, const LabelledRequest& before);
    /// As that account's plan bills it today.
    [[nodiscard]] LabelledRequest assignedTo(std::int64_t accountId, const LabelledRequest& before);

    [[nodiscard]] AccountResolver& resolver() { return m_resolver; }
    [[nodiscard]] const Pricer& pricer() const { return m_pricer; }

private:
    [[nodiscard]] std::int64_t accountOf(const Labels& labels, std::int64_t sourceId,
                                         const Precedent& precedent) const;
    void assign(StoredRequest& request, UsageRecord& resolved, std::int64_t accountId,
                const StoredRequest* before);

    std::shared_ptr<const Catalogue> m_catalogue;
    Pricer m_pricer;
    AccountResolver m_resolver;
    PlanCover m_planCover;
    Debits* m_debits;

    UsageRecord m_resolved; ///< Kept for its memory.
};

/// 0 if every source was known.
[[nodiscard]] std::int64_t newSourceIn(std::span<const Sighting> sightings, std::span<const Sighting> known);

} // namespace meterbook
