#include "core/billing/billing_wording.h"

#include "core/base/text.h"
#include "core/reports/wording.h"

#include <algorithm>
#include <cmath>

namespace meterbook {
namespace {

std::string againstText(const LedgerEntry& entry, const AccountHistory& history) {
    if (entry.kind == EntryKind::Refund) {
        const auto topup = std::ranges::find(history.credits, entry.against, &LedgerEntry::id);
        return topup == history.credits.end() ? "" : "Against " + topupName(*topup);
    }
    const auto invoice = std::ranges::find(history.invoices, entry.against, &IssuedInvoice::id);
    return invoice == history.invoices.end() ? "" : "For " + invoice->number;
}

} // namespace

std::string_view entryTitle(EntryKind kind) {
    constexpr std::array<std::string_view, entryKindNames.size()> titles = {
        "Usage", "Top-up", "Signup bonus", "Refund", "Adjustment", "Payment", "Top-up", "Not in logs"};
    return titles.at(static_cast<std::size_t>(kind));
}

std::string entryDetail(const LedgerEntry& entry, const AccountHistory& history) {
    std::vector<std::string> parts;
    if (entry.kind == EntryKind::Usage) {
        parts = {entry.note, entry.ref};
    } else if (entry.kind == EntryKind::SignupBonus) {
        parts = {"Once per account"};
    } else {
        parts = {againstText(entry, history), entry.ref.empty() ? "" : "Ref " + entry.ref, entry.note};
        if (isTopup(entry.kind) && entry.ref.empty()) {
            parts.front() = "Entry " + std::to_string(entry.id);
        }
    }
    std::erase(parts, "");
    return joined(parts, " · ");
}

std::string rowDetail(const LedgerRow& row, const AccountHistory& history) {
    if (row.credit) {
        return entryDetail(*row.credit, history);
    }
    if (row.usage.requests == 0 && !row.usage.isEmpty()) {
        return "Not in your logs";
    }
    if (row.usage.isEmpty()) {
        return row.amount.isZero() ? "Taken back" : "Debits from an imported ledger";
    }
    return counted(row.usage.requests, "request") +
           (row.usage.unbilledRequests > 0 ? ", " + grouped(row.usage.unbilledRequests) + " unpriced" : "");
}

std::string rowAmountText(const LedgerRow& row) {
    return row.usage.requests > 0 && row.usage.unbilledRequests == row.usage.requests
               ? "unpriced"
               : signedAmount(row.amount);
}

std::string topupName(const LedgerEntry& topup) {
    return topup.ref.empty() ? "#" + std::to_string(topup.id) : topup.ref;
}

std::string signedAmount(Money amount) {
    return (amount > Money() ? "+" : "") + dollars(amount);
}

std::string planText(const BillingPlan& plan) {
    if (plan.isInternal) {
        return "Internal";
    }
    const std::string markup = plan.markup ? "× " + plan.markup->toString() : "";
    if (!plan.cards.empty()) {
        return "Own rate card" + (plan.markup ? ", else " + markup : "");
    }
    return plan.markup ? "Upstream " + markup : "At cost";
}

std::string accountKindText(const Account& account) {
    if (account.isUnassigned()) {
        return {};
    }
    return std::string(account.isPostpaid ? "postpaid" : "prepaid") + (account.isClosed ? ", closed" : "");
}

std::string outlookText(const Outlook& outlook, const AccountHistory& history) {
    constexpr std::int64_t year = 365;
    if (history.isOverdrawn()) {
        return "Overdrawn";
    }
    if (!outlook.daysLeft) {
        return {};
    }
    if (*outlook.daysLeft > year) {
        return "Over a year left";
    }
    return *outlook.daysLeft == 0 ? "Under a day left"
                                  : "About " + counted(*outlook.daysLeft, "day") + " left";
}

std::string_view statusTitle(InvoiceStatus status) {
    constexpr std::array<std::string_view, 6> titles = {"Draft", "Issued", "Due",
                                                        "Paid",  "Void",   "Credit note"};
    return titles.at(static_cast<std::size_t>(status));
}

std::string billedText(const Totals& totals) {
    if (totals.unbilledRequests > 0 && totals.unbilledRequests >= totals.requests && totals.billed.isZero()) {
        return "unpriced";
    }
    return dollars(totals.billed) + (totals.unbilledRequests > 0 ? "+" : "");
}

std::vector<std::string> billingCaveats(const Totals& totals) {
    std::vector<std::string> sentences = caveats(totals, {});
    if (totals.unbilledRequests > 0) {
        sentences.push_back("The billed amount leaves out " + counted(totals.unbilledRequests, "request") +
                            " for which there is no price to bill.");
    }
    return sentences;
}

std::string providerTitle(const std::string& provider) {
    static const std::map<std::string, std::string> spelled = {
        {"deepseek", "DeepSeek"}, {"openai", "OpenAI"}, {"openrouter", "OpenRouter"}, {"xai", "xAI"}};
    const auto found = spelled.find(provider);
    return found != spelled.end() ? found->second : capitalized(labelText(Label::Provider, provider));
}

std::string driftText(Money drift) {
    return (drift.cents() > 0 ? "+" : "") + inCents(drift);
}

std::string driftBpsText(const ReconciliationRun& run) {
    const std::optional<double> bps = run.driftBps();
    if (!bps) {
        return std::string(noFigure);
    }
    const auto whole = static_cast<Int128>(std::round(*bps));
    if (whole == ReconciliationRun::toleranceBps && !run.isWithinTolerance()) {
        return formatDecimal(static_cast<Int128>(std::ceil(*bps * 100)), 2);
    }
    return groupedDecimal(whole, 0);
}

std::string reconciliationRemark(const Reconciliation& row) {
    std::vector<std::string> sentences;
    if (row.run && row.run->compared != Compared::RequestsWithInvoice) {
        sentences.emplace_back(
            row.run->compared == Compared::RequestsWithReport
                ? "The provider's own report stands for its invoice."
                : "There are no requests, so the provider's own report stands for the book.");
    }
    if (row.hasChanged) {
        sentences.emplace_back("The figures have changed since this was reconciled, and these are today's.");
    }
    if (row.run && !row.run->note.empty()) {
        sentences.push_back("Matched with the note: " + row.run->note);
    }
    return joined(sentences, " ");
}

Totals bookSideOf(const Reconciliation& row) {
    return row.usage.isEmpty() && row.reported ? Totals{.providerTotals = 1, .cost = *row.reported}
                                               : row.usage;
}

std::string postingSentence(const Posting& posting, const std::string& account) {
    const std::string what =
        asciiLower(entryTitle(posting.entry.kind)) + " of " +
        dollars(posting.entry.kind == EntryKind::Adjustment ? posting.entry.amount
                                                            : posting.entry.amount.magnitude());
    const std::string number = std::to_string(posting.entry.id);
    return (posting.wasKnown
                ? "That " + what + " was posted before, as entry " + number + ", so nothing changed."
                : "Posted the " + what + " as entry " + number + ".") +
           " The balance of " + account + " is " + inCents(posting.balance) + ".";
}

std::string outcomeSentences(const AccountOutcome& outcome) {
    std::string text;
    if (outcome.hadBonusAlready) {
        text += " It has had its signup bonus, and gets no other.";
    }
    if (outcome.moved.requests > 0) {
        text += " Moved " + counted(outcome.moved.requests, "request") + ", billed " +
                dollars(outcome.moved.billed) +
                (outcome.moved.unbilledRequests > 0
                     ? ", with " + grouped(outcome.moved.unbilledRequests) + " unpriced."
                     : ".");
    }
    if (!outcome.replaced.empty()) {
        std::vector<std::string> plans;
        std::ranges::transform(outcome.replaced, std::back_inserter(plans), planText);
        text += " The new prices replace: " + joined(plans, "; then ") + ".";
    }
    if (!outcome.billedChange.isZero()) {
        text += " What its earlier usage is billed changed by " + signedAmount(outcome.billedChange) + ".";
    }
    return text;
}

std::string ruleSentence(const NamedRule& rule, bool isAdded, bool reachedBack,
                         const AccountOutcome& outcome) {
    const std::string subject = "the " + std::string(nameOf(rule.label)) + " " + quote(rule.value);
    const std::string done = isAdded ? "New requests of " + subject + " go to " + rule.account + "."
                                     : "Removed the rule for " + subject + ".";
    if (!reachedBack) {
        return done + " Those in the book stay where they are.";
    }
    return done +
           (outcome.moved.requests > 0 ? outcomeSentences(outcome) : " No uninvoiced request had to move.");
}

std::string strayLabelsSentence(const std::map<std::string, Totals>& labels) {
    constexpr std::size_t mostNamed = 3;
    std::vector<std::string> names;
    std::int64_t requests = 0;
    for (const auto& [label, totals] : labels) {
        requests += totals.requests;
        if (names.size() < mostNamed) {
            names.push_back(quote(label));
        }
    }
    return "No account has the name on " + counted(requests, "unassigned request") + ": " + joined(names) +
           (labels.size() > mostNamed ? " and " + std::to_string(labels.size() - mostNamed) + " more." : ".");
}

std::vector<std::string> balanceWarnings(std::span<const AccountHistory> histories) {
    std::vector<std::string> warnings;
    for (const AccountHistory& history : histories) {
        if (const Money reversal = history.pendingReversal(); !reversal.isZero()) {
            warnings.push_back("The balance of " + history.account.name + " gets " + dollars(reversal) +
                               " back with its next invoice: that was invoiced as not in your logs, and has "
                               "since been logged or revised.");
        }
        if (history.isBelowThreshold()) {
            warnings.push_back("The balance of " + history.account.name + " is " +
                               inCents(history.balance()) + ", below its refill threshold of " +
                               dollars(*history.account.warnBelow) + ".");
        }
    }
    return warnings;
}

std::vector<std::string> balanceWarnings(Book& book) {
    const bool hasThreshold = std::ranges::any_of(
        loadAccounts(book.database()), [](const Account& each) { return each.warnBelow.has_value(); });
    return hasThreshold ? balanceWarnings(loadHistories(book)) : std::vector<std::string>();
}

} // namespace meterbook
