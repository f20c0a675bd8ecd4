#pragma once

#include "core/book/book.h"
#include "core/book/reconciliation_rows.h"
#include "core/usage/totals.h"

namespace meterbook {

/// One provider's month, in the zone that it bills by.
struct Reconciliation {
    std::string provider;
    Month month;
    std::string zone;
    Totals usage; ///< Internal accounts are in it, and use under a subscription is not.
    /// With the book's figure as it is now. Nothing until the provider's invoice has been given.
    std::optional<ReconciliationRun> run;
    bool hasChanged = false; ///< The book has, since the run was stored. A note does not carry over.
};

/// Each provider that has usage or a run in the month, dearest first. Nothing is stored.
[[nodiscard]] std::vector<Reconciliation> reconciliationsOf(Book& book, Month month);

/// The sums of the books' and the invoices' figures. Nothing until every provider's invoice has been given.
[[nodiscard]] std::optional<ReconciliationRun> sumOfRuns(std::span<const Reconciliation> rows);

struct ReconcileOrder {
    std::string provider;
    Month month;
    std::optional<Money> invoice; ///< By default, the one given before.
    std::string note;             ///< Marks the month as matched, whatever its drift.
};

/// Compares the book with the provider's invoice, and stores the run.
[[nodiscard]] Result<Reconciliation> reconcile(Book& book, const ReconcileOrder& order, Instant now);

} // namespace meterbook
