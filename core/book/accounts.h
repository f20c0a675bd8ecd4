#pragma once

#include "core/book/book.h"
#include "core/pricing/biller.h"

namespace meterbook {

/// A team or customer that is charged for requests. The one with id 0 and no name stands for unassigned
/// usage.
struct Account {
    std::int64_t id = 0;
    std::string name;
    std::string address;     ///< For its invoices.
    bool isPostpaid = false; ///< It pays its invoices, instead of drawing on credits.
    bool isClosed = false;
    std::optional<Money> warnBelow;
    std::vector<BillingPlan> plans{1}; ///< By start. The first has none.

    [[nodiscard]] bool isUnassigned() const { return id == 0; }
    [[nodiscard]] std::size_t planIndexAt(Instant time) const;
    [[nodiscard]] const BillingPlan& planAt(Instant time) const { return plans[planIndexAt(time)]; }

    bool operator==(const Account&) const = default;
};

/// Requests with this label belong to that account.
struct AccountRule {
    Label label = Label::Project;
    std::string value;
    std::int64_t accountId = 0;
};

/// By name.
[[nodiscard]] std::vector<Account> loadAccounts(Book& book);
/// Throws a Failure if there is none with this id.
[[nodiscard]] Account loadAccount(Book& book, std::int64_t id);
/// Differs whenever the account's plans do, and takes no parsing.
[[nodiscard]] std::string plansRevision(Book& book, std::int64_t accountId);
/// In the order in which rules are tried. The tags that rules name come after the session.
[[nodiscard]] std::vector<Label> ruleLabelsWithTags(Book& book);
[[nodiscard]] std::vector<AccountRule> loadAccountRules(Book& book);

// Call these through a RequestWriter's transaction, and let it follow the change.

/// Stores the account and sets its id.
void saveAccount(Book& book, Account& account);
void saveAccountRule(Book& book, const AccountRule& rule);
void deleteAccountRule(Book& book, const AccountRule& rule);

} // namespace meterbook
