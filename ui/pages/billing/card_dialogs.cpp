#include "ui/pages/billing/card_dialogs.h"

#include "core/base/text.h"
#include "core/billing/card_payments.h"
#include "core/server/topup_links.h"
#include "ui/models/shown.h"
#include "ui/pages/billing/credit_dialogs.h"
#include "ui/pages/billing/submit.h"

#include <QDesktopServices>

namespace meterbook::ui {
namespace {

class RefillDialog : public FormDialog {
public:
    RefillDialog(QWidget* parent, BookService& service, const Account& account)
        : FormDialog(parent, "Automatic refill",
                     "While a meter runs with a Stripe key, it charges the saved card whenever the balance "
                     "is below the threshold.",
                     "Save") {
        QLabel* standing = makeParagraph({}, TextStyle::Body);
        addRow(standing);
        QLineEdit* amount = addField("Amount", {}, "$5 to $1,000; empty for no refills");
        service.read(
            Scope::Shown, m_questioner,
            [id = account.id](Book& book) { return loadRefill(book.database(), id); },
            [=](const Refill& refill) {
                standing->setText(shown(refillText(refill, account)));
                amount->setText(refill.amount ? shown(refill.amount->toString()) : amount->text());
            });
        ask([this, &service, account, amount]() -> Result<void> {
            const Result<Money> dollars = parseCardAmount(typed(amount));
            if (!dollars && !typed(amount).empty()) {
                return faultIn(amount, dollars.error().message);
            }
            return submit(this, service,
                          [account, wanted = dollars ? std::optional(*dollars) : std::nullopt](Book& book) {
                              return refillText(orThrow(setRefill(book, account.name, wanted)), account);
                          });
        });
    }

private:
    Questioner m_questioner;
};

} // namespace

void askForCardTopup(QWidget* parent, BookService& service, const AccountHistory& history) {
    auto* dialog = new FormDialog(
        parent, "Top up", "Stripe's checkout opens in your browser. The credits are added once it is paid.",
        "Continue");
    QLineEdit* amount = dialog->addField("Amount", {}, "$5 to $1,000");
    const QCheckBox* isPaid = dialog->addCheck("It was paid another way: book it by hand");
    QObject::connect(isPaid, &QCheckBox::toggled, amount, &QWidget::setDisabled);
    dialog->ask([=, &service]() -> Result<void> {
        if (isPaid->isChecked()) {
            dialog->then([parent, &service, history] { askForTopup(parent, service, history); });
            return {};
        }
        if (const Result<Money> dollars = parseCardAmount(typed(amount)); !dollars) {
            return faultIn(amount, dollars.error().message);
        }
        return submit(
            dialog, service,
            [account = history.account.name, text = typed(amount)](Book& book) {
                return checkoutLink(book, account, text);
            },
            [&service](const QString& link) {
                if (!QDesktopServices::openUrl(QUrl(link))) {
                    Q_EMIT service.announced("No browser could be opened. Pay at " + link);
                }
            });
    });
}

void askForRefill(QWidget* parent, BookService& service, const Account& account) {
    new RefillDialog(parent, service, account);
}

} // namespace meterbook::ui
