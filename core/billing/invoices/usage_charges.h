// The usage that an invoice charges for.
#pragma once

#include "core/billing/accounts/account_history.h"

namespace meterbook {

/// Adds up charges that are alike in day, labels, kind and unit price.
class ChargeSums {
public:
    void add(const DayCharge& each);
    void subtract(DayCharge each);
    /// In order of day and labels, without those that have cancelled out.
    [[nodiscard]] std::vector<DayCharge> list() const;

private:
    std::map<std::tuple<QDate, Labels, ChargeKind, std::optional<Money>>, Charge> m_sums;
};

/// What the account's usage of the month is billed now, less what the invoices in force have charged for it.
/// The session or a tag is told apart only as `finer`, since each request can have its own.
[[nodiscard]] std::vector<DayCharge> uninvoicedCharges(Book& book, const AccountHistory& history, Month month,
                                                       std::optional<Label> finer = std::nullopt);

} // namespace meterbook
