#include "core/book/accounts.h"

#include "core/pricing/card_reader.h"
#include "core/pricing/card_writer.h"
#include "core/sqlite/database.h"

#include <algorithm>

namespace meterbook {
namespace {

std::vector<BillingPlan> loadPlans(Book& book, std::int64_t accountId) {
    std::vector<BillingPlan> plans;
    Statement row = book.database().query("SELECT starts, internal, markup, cards, marks_up_cost FROM "
                                          "billing_plans WHERE account_id = ? ORDER BY starts",
                                          accountId);
    while (row.next()) {
        BillingPlan& plan = plans.emplace_back();
        plan.from = instantFromMillis(row.integer());
        plan.isInternal = row.boolean();
        if (const std::optional<std::int64_t> markup = row.optionalInteger()) {
            plan.markup = Factor{*markup};
        }
        plan.cards = orThrow(parseRateCards(row.text()));
        plan.marksUpCost = row.boolean();
    }
    return plans;
}

Account readAccount(Book& book, Statement& row) {
    // Braces evaluate from left to right, in the columns' order.
    Account account{row.integer(), row.text(),    row.text(),
                    row.boolean(), row.boolean(), row.optionalAmount()};
    account.plans = loadPlans(book, account.id);
    return account;
}

} // namespace

std::size_t Account::planIndexAt(Instant time) const {
    const auto later = std::ranges::upper_bound(plans, time, {}, &BillingPlan::from);
    return static_cast<std::size_t>(later - plans.begin()) - 1;
}

std::vector<Account> loadAccounts(Book& book) {
    std::vector<Account> accounts;
    Statement row = book.database().query(
        "SELECT id, name, address, postpaid, closed, warn_below FROM accounts ORDER BY lower(name), name");
    while (row.next()) {
        accounts.push_back(readAccount(book, row));
    }
    return accounts;
}

Account loadAccount(Book& book, std::int64_t id) {
    Statement row = book.database().query(
        "SELECT id, name, address, postpaid, closed, warn_below FROM accounts WHERE id = ?", id);
    if (!row.next()) {
        throw Failure(book.path() + ": the book has no account number " + std::to_string(id) + ".");
    }
    return readAccount(book, row);
}

std::string plansRevision(Book& book, std::int64_t accountId) {
    Statement row = book.database().query(
        "SELECT group_concat(printf('%d %d %d %d %s', starts, internal, markup, marks_up_cost, "
        "cards)) FROM billing_plans WHERE account_id = ?",
        accountId);
    row.run();
    return Key::of(row.view()).toHex();
}

std::vector<Label> ruleLabelsWithTags(Book& book) {
    std::vector<Label> labels(ruleLabels.begin(), ruleLabels.end());
    for (Statement row = book.database().query(
             "SELECT DISTINCT label FROM account_rules WHERE label LIKE 'tag:%' ORDER BY label DESC");
         row.next();) {
        if (const std::optional<Label> tag = labelNamed(row.view())) {
            labels.insert(std::ranges::find(labels, Label::Session) + 1, *tag);
        }
    }
    return labels;
}

std::vector<AccountRule> loadAccountRules(Book& book) {
    std::vector<AccountRule> rules;
    for (const Label label : ruleLabelsWithTags(book)) {
        Statement row = book.database().query(
            "SELECT value, account_id FROM account_rules WHERE label = ? ORDER BY value", nameOf(label));
        while (row.next()) {
            rules.push_back({label, row.text(), row.integer()});
        }
    }
    return rules;
}

void saveAccount(Book& book, Account& account) {
    account.id =
        book.database()
            .integer("INSERT INTO accounts (name, address, postpaid, closed, warn_below) "
                     "VALUES (?1, ?2, ?3, ?4, ?5) ON CONFLICT DO UPDATE "
                     "SET (address, postpaid, closed, warn_below) = (?2, ?3, ?4, ?5) RETURNING id",
                     account.name, account.address, account.isPostpaid, account.isClosed, account.warnBelow)
            .value_or(0);
    book.database().run("DELETE FROM billing_plans WHERE account_id = ?", account.id);
    for (const BillingPlan& plan : account.plans) {
        book.database().run("INSERT INTO billing_plans VALUES (?, ?, ?, ?, ?, ?)", account.id,
                            toMillis(plan.from), plan.isInternal,
                            plan.markup ? std::optional(plan.markup->units) : std::nullopt,
                            cardsToText(plan.cards), plan.marksUpCost);
    }
}

void saveAccountRule(Book& book, const AccountRule& rule) {
    book.database().run(
        "INSERT INTO account_rules VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET account_id = ?3",
        nameOf(rule.label), rule.value, rule.accountId);
}

void deleteAccountRule(Book& book, const AccountRule& rule) {
    book.database().run("DELETE FROM account_rules WHERE label = ? AND value = ?", nameOf(rule.label),
                        rule.value);
}

} // namespace meterbook
