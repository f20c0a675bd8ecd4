#include "core/billing/accounts/account_setup.h"

#include "core/billing/accounts/ledger.h"
#include "core/book/request_writer.h"
#include "core/book/scan.h"
#include "core/book/store.h"
#include "core/book/tags.h"

#include <algorithm>

namespace meterbook {
namespace {

Result<void> checkAccountName(const std::string& name) {
    constexpr std::size_t longest = 200;
    if (name.empty() || trimmed(name) != name) {
        return fail("An account's name cannot be empty, or start or end with a space.");
    }
    if (name.size() > longest || printable(name) != name) {
        return fail(quote(name) + " cannot name an account: use up to 200 bytes of printable text.");
    }
    return {};
}

/// Stores the account with the change, and bills again what a new plan covers.
void applyChange(RequestWriter& writer, Book& book, Account account, const AccountChange& change) {
    account.address = change.address.value_or(account.address);
    account.isPostpaid = change.isPostpaid.value_or(account.isPostpaid);
    account.isClosed = change.isClosed.value_or(account.isClosed);
    account.warnBelow = change.warnBelow.value_or(account.warnBelow);
    if (change.plan) {
        std::erase_if(account.plans, [&](const BillingPlan& plan) { return plan.from >= change.plan->from; });
        if (account.plans.empty() || !account.plans.back().chargesLike(*change.plan)) {
            account.plans.push_back(*change.plan);
        }
    }
    saveAccount(book, account);
    writer.reload();
    if (change.plan) {
        writer.rebill({.accountId = account.id, .from = change.plan->from});
    }
}

/// A reopened account keeps the terms that are not given anew.
AccountChange reopening(const Account& given, Instant now) {
    AccountChange change{.isClosed = false};
    if (!given.address.empty()) {
        change.address = given.address;
    }
    if (given.isPostpaid) {
        change.isPostpaid = true;
    }
    if (given.warnBelow) {
        change.warnBelow.emplace(given.warnBelow);
    }
    if (!given.plans.front().chargesLike({})) {
        change.plan = given.plans.front();
        change.plan->from = now;
    }
    return change;
}

AccountOutcome commitRule(RequestWriter& writer, const NamedRule& rule, bool reachesBack) {
    AccountOutcome outcome;
    if (reachesBack) {
        writer.reload();
        outcome.moved = writer.reassign(rule.label, {rule.value});
    }
    writer.commit();
    return outcome;
}

} // namespace

Result<AccountOutcome> addAccount(Book& book, Account account, bool withSignupBonus, Instant now) {
    if (const Result<void> named = checkAccountName(account.name); !named) {
        return std::unexpected(named.error());
    }
    RequestWriter writer(book);
    AccountOutcome outcome;
    if (const Result<AccountHistory> known = historyOf(book, account.name)) {
        if (!known->account.isClosed) {
            return fail("There is an account " + quote(account.name) + " already.");
        }
        account.id = known->account.id;
        applyChange(writer, book, known->account, reopening(account, now));
        outcome.wasReopened = true;
        outcome.hadBonusAlready = withSignupBonus && known->hasHadSignupBonus();
    } else {
        saveAccount(book, account);
        writer.reload();
    }
    if (withSignupBonus && !outcome.hadBonusAlready) {
        LedgerEntry bonus{.accountId = account.id,
                          .kind = EntryKind::SignupBonus,
                          .time = now,
                          .posted = now,
                          .amount = signupBonus};
        appendCredit(book, bonus);
    }
    outcome.moved = writer.reassign(Label::Account, {account.name});
    writer.commit();
    return outcome;
}

Result<AccountOutcome> changeAccount(Book& book, const std::string& name, const AccountChange& change) {
    RequestWriter writer(book);
    const Result<AccountHistory> before = namedHistory(book, name);
    if (!before) {
        return std::unexpected(before.error());
    }
    applyChange(writer, book, before->account, change);
    writer.commit();
    AccountOutcome outcome{.billedChange = writer.debited()};
    if (change.plan) {
        const std::vector<BillingPlan>& plans = before->account.plans;
        outcome.replaced = {plans.begin() +
                                static_cast<std::ptrdiff_t>(before->account.planIndexAt(change.plan->from)),
                            plans.end()};
    }
    return outcome;
}

std::vector<NamedRule> listRules(Book& book) {
    const Snapshot snapshot(book);
    const std::vector<Account> accounts = loadAccounts(book);
    std::vector<NamedRule> rules;
    for (const AccountRule& rule : loadAccountRules(book)) {
        rules.push_back(
            {rule.label, rule.value, std::ranges::find(accounts, rule.accountId, &Account::id)->name});
    }
    return rules;
}

Result<AccountOutcome> addRule(Book& book, const NamedRule& rule, bool reachesBack) {
    if (rule.value.empty()) {
        return fail("A rule needs the name of a " + std::string(nameOf(rule.label)) + ".");
    }
    if (rule.label == Label::Member && !book.store().hasMembers()) {
        return fail("Only the team's book has members.", "--team");
    }
    if (isTag(rule.label) && !book.store().hasMembers() &&
        !loadKeptTags(book).keys.contains(wordOf(rule.label)) &&
        std::ranges::count(tagsInBook(book), rule.label) == 0) {
        return fail("The book does not keep the tag " + quote(wordOf(rule.label)) + ". Keep it first.");
    }
    RequestWriter writer(book);
    const Result<AccountHistory> history = namedHistory(book, rule.account);
    if (!history) {
        return std::unexpected(history.error());
    }
    if (history->account.isClosed) {
        return fail("The account " + quote(rule.account) + " is closed.");
    }
    saveAccountRule(book, {rule.label, rule.value, history->account.id});
    return commitRule(writer, rule, reachesBack);
}

Result<AccountOutcome> removeRule(Book& book, const NamedRule& rule, bool reachesBack) {
    RequestWriter writer(book);
    if (std::ranges::none_of(loadAccountRules(book), [&](const AccountRule& each) {
            return each.label == rule.label && each.value == rule.value;
        })) {
        return fail("There is no rule for the " + std::string(nameOf(rule.label)) + " " + quote(rule.value) +
                    ".");
    }
    deleteAccountRule(book, {rule.label, rule.value});
    return commitRule(writer, rule, reachesBack);
}

std::map<std::string, Totals> labelsWithoutAccount(Book& book) {
    const Snapshot snapshot(book);
    std::map<std::string, Totals> labels;
    scanUsage(book, {.labels = {Label::Account}, .basis = Basis::Requests}, [&](const Slice& slice) {
        if (!slice.isSubscription && !(*slice.labels)[Label::Account].empty()) {
            labels[(*slice.labels)[Label::Account]] += slice.totals;
        }
    });
    for (const Account& account : loadAccounts(book)) {
        labels.erase(account.name);
    }
    return labels;
}

Result<Money> parseThreshold(std::string_view text) {
    const Result<Money> amount = parseTypedAmount(text);
    return amount && amount->magnitude() > largestEntry ? fail("A threshold is at most $9,000,000.") : amount;
}

} // namespace meterbook
