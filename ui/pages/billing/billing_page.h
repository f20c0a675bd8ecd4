#pragma once

#include "core/billing/invoices/issuer.h"
#include "core/book/meter_overlap.h"
#include "ui/pages/billing/balance_panel.h"
#include "ui/pages/billing/billed_panel.h"
#include "ui/pages/billing/invoices_panel.h"
#include "ui/pages/billing/ledger_panel.h"
#include "ui/pages/billing/reconciliation_panel.h"
#include "ui/widgets/notice.h"

#include <QStackedLayout>

namespace meterbook::ui {

/// Where finance keeps accounts, closes a month and checks it against the providers' bills.
class BillingPage : public QWidget {
    Q_OBJECT
public:
    explicit BillingPage(BookService& service);

Q_SIGNALS:
    void ratesAsked();

protected:
    void showEvent(QShowEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    struct Content {
        std::vector<AccountHistory> histories{1};
        std::map<std::string, Totals> strayLabels;
        Issuer issuer;
        std::shared_ptr<const Catalogue> catalogue;
        std::vector<OverlapQuestion> questions;
    };

    QWidget* makeHeader();
    QWidget* makeCards();
    void fillAccountMenu();
    void fillMoreMenu(QMenu* menu);
    void ask();
    /// One of the states that have no controls.
    void showOnly(int state);
    void placeControls();
    void showAccount();
    void showNotice();
    void showQuestion();
    void choose(const std::string& account);
    void addAccount(const std::string& suggestedName);
    void assignUsage();
    void addPrices();

    [[nodiscard]] const AccountHistory& history() const;
    [[nodiscard]] bool hasAccounts() const { return m_content.histories.size() > 1; }
    [[nodiscard]] std::vector<std::string> openAccounts() const;
    /// Those with usage or an invoice, latest first.
    [[nodiscard]] std::vector<Month> months() const;
    /// The latest of them that has ended.
    [[nodiscard]] Month monthToClose() const;

    BookService* m_service;
    QueryTracker m_tracker;
    Content m_content;
    std::optional<std::string> m_chosen;

    MenuButton* m_account = new MenuButton(qPhrase("Account"));
    QHBoxLayout* m_header = makePageHeader(qPhrase("Billing"));
    QVBoxLayout* m_top = nullptr;
    QWidget* m_controls = new QWidget;
    QPushButton* m_refund = nullptr;
    QPushButton* m_credit = nullptr;
    Notice* m_notice = new Notice(qPhrase("Billing notice"));
    Notice* m_question = new Notice(qPhrase("Question"));
    QStackedLayout* m_states = new QStackedLayout;
    EmptyState* m_empty = new EmptyState("billing");
    EmptyState* m_forFinance = new EmptyState("billing");
    QHBoxLayout* m_topRow = makeRow(12);
    QHBoxLayout* m_bottomRow = makeRow(12);
    BalancePanel* m_balance = new BalancePanel;
    QFrame* m_unassigned = makePanel();
    QLabel* m_unassignedText = makeParagraph({}, TextStyle::Secondary);
    QPushButton* m_assign = nullptr;
    BilledPanel* m_billed = new BilledPanel;
    LedgerPanel* m_ledger;
    InvoicesPanel* m_invoices;
    ReconciliationPanel* m_reconciliation;
};

} // namespace meterbook::ui
