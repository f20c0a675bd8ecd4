#include "ui/pages/billing/credit_dialogs.h"

#include "core/billing/billing_wording.h"
#include "core/reports/wording.h"
#include "ui/models/shown.h"
#include "ui/pages/billing/submit.h"

namespace meterbook::ui {
namespace {

Result<void> submitOrder(FormDialog* dialog, BookService& service, const CreditOrder& order) {
    return submit(dialog, service, [order, now = service.now()](Book& book) -> Result<std::string> {
        const Result<Posting> posting = postCredit(book, order, now);
        return posting ? Result<std::string>(postingSentence(*posting, order.account))
                       : std::unexpected(posting.error());
    });
}

/// Ends the form with the fields that every entry has, and shows it. `describe` says the rest of the order.
void askForEntry(FormDialog* dialog, BookService& service, const AccountHistory& history, QLineEdit* amount,
                 const std::function<CreditOrder()>& describe) {
    const QLineEdit* ref = dialog->addField("Reference", {}, "optional; each is posted only once");
    QLineEdit* date = dialog->addField("Date", {}, "today, or a UTC date such as 2026-03-01");
    dialog->ask([=, &service, account = history.account.name]() -> Result<void> {
        const Result<Money> dollars = amountIn(amount);
        if (!dollars) {
            return std::unexpected(dollars.error());
        }
        CreditOrder order = describe();
        order.account = account;
        order.amount = *dollars;
        order.ref = typed(ref);
        if (!typed(date).empty()) {
            const Result<Instant> time = Zone().parseTime(typed(date));
            if (!time) {
                return faultIn(date, time.error().message);
            }
            order.time = *time;
        }
        return submitOrder(dialog, service, order);
    });
    amount->setFocus();
}

QString balanceSentence(const AccountHistory& history) {
    return "The balance of " + shown(history.account.name) + " is " +
           shownFigure(inCents(history.balance())) + ". ";
}

QString typedCents(Money amount) {
    return shown(formatDecimal(amount.cents(), 2, 2));
}

} // namespace

void askForTopup(QWidget* parent, BookService& service, const AccountHistory& history) {
    auto* dialog =
        new FormDialog(parent, "Top up", balanceSentence(history) + "Credits never expire.", "Top up");
    QLineEdit* amount = dialog->addField("Amount", {}, "$5 to $1,000");
    const QCheckBox* invoiced = dialog->addCheck("It is paid by invoice, and may be over $1,000");
    askForEntry(dialog, service, history, amount,
                [=] { return CreditOrder{.kind = EntryKind::Topup, .isInvoiced = invoiced->isChecked()}; });
}

void askForRefund(QWidget* parent, BookService& service, const AccountHistory& history) {
    auto* dialog =
        new FormDialog(parent, "Refund",
                       balanceSentence(history) + "A refund pays back some or all of one top-up.", "Refund");
    std::vector<std::string> topups;
    QStringList choices;
    for (const LedgerEntry& topup : history.refundableTopups()) {
        topups.push_back(topupName(topup));
        choices << shown(topupName(topup)) + ", " +
                       rangeText(utcDate(topup.time), utcDate(topup.time), service.today()) + ": " +
                       shown(dollars(history.leftOf(topup))) + " left";
    }
    const ChoiceButton* topup = dialog->addChoice("Top-up", choices);
    QLineEdit* amount = dialog->addField("Amount", {}, "in dollars");
    askForEntry(dialog, service, history, amount, [=] {
        return CreditOrder{.kind = EntryKind::Refund,
                           .against = topups.at(static_cast<std::size_t>(topup->current()))};
    });
}

void askForPayment(QWidget* parent, BookService& service, const AccountHistory& history) {
    auto* dialog = new FormDialog(parent, "Record a payment", balanceSentence(history), "Record it");
    std::vector<InvoiceSummary> due = invoiceSummaries(history);
    std::erase_if(due, [](const InvoiceSummary& each) { return each.status != InvoiceStatus::Due; });
    std::ranges::reverse(due);
    QStringList choices;
    for (const InvoiceSummary& each : due) {
        choices << shown(each.number + ", " + each.month.title() + ": " + inCents(each.outstanding) + " due");
    }
    due.emplace_back();
    const ChoiceButton* invoice = dialog->addChoice("For", choices << "No invoice in particular");
    QLineEdit* amount = dialog->addField("Amount", {}, "in dollars");
    const auto chosen = [=] { return due.at(static_cast<std::size_t>(invoice->current())); };
    const auto suggest = [=] {
        amount->setText(chosen().number.empty() ? QString() : typedCents(chosen().outstanding));
    };
    QObject::connect(invoice, &ChoiceButton::changed, amount, suggest);
    suggest();
    askForEntry(dialog, service, history, amount,
                [=] { return CreditOrder{.kind = EntryKind::Payment, .against = chosen().number}; });
}

void askForAdjustment(QWidget* parent, BookService& service, const AccountHistory& history) {
    auto* dialog = new FormDialog(
        parent, "Adjust the balance",
        balanceSentence(history) + "No entry is ever changed: a correction is a new one.", "Post it");
    QLineEdit* amount = dialog->addField("Amount", {}, "25 credits it, and -25 charges it");
    const QLineEdit* reason = dialog->addField("Reason", {}, "such as a runaway loop, forgiven");
    askForEntry(dialog, service, history, amount,
                [=] { return CreditOrder{.kind = EntryKind::Adjustment, .reason = typed(reason)}; });
}

void grantSignupBonus(QWidget* parent, BookService& service, const AccountHistory& history) {
    auto* dialog = new FormDialog(parent, "Signup bonus",
                                  balanceSentence(history) + "It can be credited $1, once.", "Credit it");
    dialog->ask([dialog, &service, account = history.account.name] {
        return submitOrder(dialog, service, {.account = account, .kind = EntryKind::SignupBonus});
    });
}

} // namespace meterbook::ui
