#include "ui/pages/billing/billing_page.h"

#include "core/billing/billing_wording.h"
#include "core/book/transaction.h"
#include "core/team/pull/shared_tables.h"
#include "ui/models/shown.h"
#include "ui/pages/billing/dialogs.h"
#include "ui/pages/billing/month_dialog.h"
#include "ui/pages/billing/rules_dialog.h"
#include "ui/parts/add_logs.h"
#include "ui/parts/meter_dialogs.h"
#include "ui/parts/scope_switch.h"
#include "ui/theme/painting.h"
#include "ui/theme/theme.h"

namespace meterbook::ui {

BillingPage::BillingPage(BookService& service)
    : m_service(&service), m_ledger(new LedgerPanel(service)), m_invoices(new InvoicesPanel(service)),
      m_reconciliation(new ReconciliationPanel(service)) {
    QVBoxLayout* column = makeColumn(0, this);
    column->addWidget(makeHeader());
    column->addLayout(m_states, 1);
    m_empty->say(
        qPhrase("Nothing to bill yet"),
        qPhrase(
            "Add some logs, and each month's usage can be invoiced and checked against the provider's bill. "
            "Accounts charge it to teams or customers."));
    m_empty->offer(qPhrase("Add a folder of logs…"), "primary",
                   [this] { chooseLogFolder(this, *m_service); });
    m_empty->offer(qPhrase("Add an account…"), {}, [this] { addAccount({}); });
    m_states->addWidget(new QWidget);
    m_states->addWidget(withPageMargins(m_empty));
    m_states->addWidget(makeCards());
    m_forFinance->say(
        qPhrase("The team's billing is for finance"),
        qPhrase("Its balances and invoices need the finance role, which the team's owner gives. "
                "Overview and Explore show the team's usage."));
    m_states->addWidget(withPageMargins(m_forFinance));
    connect(&service.team(), &TeamService::switched, this, [this] { showOnly(0); });
    m_account->hide();
    m_controls->hide();

    connect(&service, &BookService::changed, this, &BillingPage::ask);
    connect(m_account->menu(), &QMenu::aboutToShow, this, &BillingPage::fillAccountMenu);
    connect(m_billed, &BilledPanel::ratesAsked, this,
            [this] { showBilledRates(this, *m_service, history(), *m_content.catalogue); });
    connect(m_invoices, &InvoicesPanel::pricesAsked, this, &BillingPage::addPrices);
}

QWidget* BillingPage::makeHeader() {
    auto* top = new QWidget;
    m_top = makeColumn(12, top, pageMargins);
    m_header->insertSpacing(1, 8);
    m_header->insertWidget(2, m_account);
    m_header->addWidget(new ScopeSwitch(m_service->team()));
    m_header->addWidget(m_controls);
    m_top->addLayout(m_header);
    m_top->addWidget(m_notice);
    m_top->addWidget(m_question);
    connect(&m_service->team(), &TeamService::stateChanged, this, &BillingPage::placeControls);

    QHBoxLayout* row = makeRow(8, m_controls);
    auto* more = new MenuButton(qPhrase("More"));
    more->setChoice(qPhrase("More"), {}, false);
    connect(more->menu(), &QMenu::aboutToShow, this, [this, more] { fillMoreMenu(more->menu()); });
    row->addWidget(more);
    addButton(row, qPhrase("Close a month…"), {},
              [this] { new MonthDialog(this, *m_service, months(), monthToClose()); });
    addButton(row, qPhrase(" Export"), {}, [this] {
        askForExport(this, *m_service, history().account.name, months());
    })->setIcon(lineIcon("download", theme().secondary));
    m_refund = addButton(row, qPhrase(" Refund"), {}, [this] { askForRefund(this, *m_service, history()); });
    m_refund->setIcon(lineIcon("refund", theme().secondary));
    m_credit = addButton(row, {}, "primary", [this] {
        const bool takesStripePayments =
            !m_service->team().isShown() &&
            std::ranges::any_of(m_service->meter().runningMeters(), &RunningMeter::hasStripe);
        const auto topUp = takesStripePayments ? askForStripeTopup : askForTopup;
        (history().account.isPostpaid ? askForPayment : topUp)(this, *m_service, history());
    });
    m_credit->setIcon(lineIcon("plus", Qt::white));
    return top;
}

QWidget* BillingPage::makeCards() {
    QVBoxLayout* about = makeColumn(8, m_unassigned, {16, 14, 16, 16});
    about->addWidget(makeLabel(qPhrase("Usage that belongs to no account"), TextStyle::PanelTitle));
    about->addWidget(m_unassignedText);
    about->addStretch();
    QHBoxLayout* actions = makeRow(8);
    about->addLayout(actions);
    addButton(actions, qPhrase("Add an account…"), {}, [this] { addAccount({}); });
    m_assign = addButton(actions, qPhrase("Assign usage…"), {}, [this] { assignUsage(); });
    actions->addStretch();

    auto* panels = new QWidget;
    QVBoxLayout* column = makeColumn(12, panels);
    column->addLayout(m_topRow);
    column->addLayout(m_bottomRow, 1);
    m_topRow->addWidget(m_balance, 7);
    m_topRow->addWidget(m_unassigned, 7);
    m_topRow->addWidget(m_billed, 3);
    m_balance->setMinimumHeight(232);
    m_billed->setMinimumHeight(220);
    m_ledger->setMinimumHeight(340);
    m_invoices->setMinimumHeight(190);
    QVBoxLayout* side = makeColumn(12);
    side->addWidget(m_invoices, 1);
    side->addWidget(m_reconciliation);
    m_bottomRow->addWidget(m_ledger, 11);
    m_bottomRow->addLayout(side, 9);
    return makePageScroller(panels);
}

void BillingPage::fillAccountMenu() {
    for (const AccountHistory& each : m_content.histories) {
        const std::string& name = each.account.name;
        m_account->addChoice(shown(accountTitle(name)) + (each.account.isClosed ? qPhrase(" (closed)") : ""),
                             &each == &history(), [this, name] { choose(name); });
    }
    m_account->menu()->addSeparator();
    m_account->menu()->addAction(qPhrase("Add an account…"), this, [this] { addAccount({}); });
}

void BillingPage::fillMoreMenu(QMenu* menu) {
    const Account& account = history().account;
    if (!account.isUnassigned()) {
        menu->addAction(qPhrase("Change the terms…"), this,
                        [this] { editAccount(this, *m_service, history().account); });
        menu->addAction(qPhrase("Adjust the balance…"), this,
                        [this] { askForAdjustment(this, *m_service, history()); });
        menu->addAction(qPhrase("Signup bonus…"), this,
                        [this] { grantSignupBonus(this, *m_service, history()); })
            ->setEnabled(!history().hasHadSignupBonus() && !account.isClosed);
        if (!m_service->team().isShown()) {
            menu->addAction(qPhrase("Keys to the meter…"), this,
                            [this] { manageKeys(this, *m_service, history().account.name); });
            menu->addAction(qPhrase("Automatic refill…"), this,
                            [this] { askForRefill(this, *m_service, history().account); })
                ->setEnabled(!account.isPostpaid && !account.isClosed);
        }
        menu->addAction(account.isClosed ? qPhrase("Reopen the account…") : qPhrase("Close the account…"),
                        this, [this] { confirmClosing(this, *m_service, history()); });
        menu->addSeparator();
    }
    menu->addAction(qPhrase("Add an account…"), this, [this] { addAccount({}); });
    menu->addAction(qPhrase("Assign usage…"), this, &BillingPage::assignUsage)
        ->setEnabled(!openAccounts().empty());
    menu->addAction(qPhrase("Who the invoices are from…"), this,
                    [this] { editIssuer(this, *m_service, m_content.issuer); });
}

void BillingPage::showEvent(QShowEvent* /*event*/) {
    ask();
}

void BillingPage::resizeEvent(QResizeEvent* /*event*/) {
    m_bottomRow->setDirection(width() < 1180 ? QBoxLayout::BottomToTop : QBoxLayout::LeftToRight);
    placeControls();
}

void BillingPage::placeControls() {
    m_header->removeWidget(m_controls);
    m_top->removeWidget(m_controls);
    if (m_service->team().status() && isNarrowPage(*this)) {
        m_top->insertWidget(1, m_controls, 0, Qt::AlignRight);
    } else {
        m_header->addWidget(m_controls);
    }
}

void BillingPage::showOnly(int state) {
    m_states->setCurrentIndex(state);
    m_account->hide();
    m_controls->hide();
    m_notice->say({});
    m_question->say({});
}

void BillingPage::ask() {
    if (!isVisible()) {
        return;
    }
    m_service->read(
        Scope::Shown, m_tracker,
        [](Book& book) -> std::optional<Content> {
            if (book.store().hasMembers() && !isPulledAsFinance(book)) {
                return std::nullopt;
            }
            const Snapshot snapshot(book);
            return Content{loadHistories(book), labelsWithoutAccount(book), loadIssuer(book),
                           book.catalogue(), overlapQuestions(book)};
        },
        [this](const std::optional<Content>& content) {
            if (!content) {
                showOnly(m_states->indexOf(m_forFinance->parentWidget()));
                return;
            }
            m_content = *content;
            showAccount();
            showQuestion();
            m_reconciliation->setMonths(months(), monthToClose());
        });
}

const AccountHistory& BillingPage::history() const {
    const auto chosen = std::ranges::find_if(m_content.histories, [this](const AccountHistory& each) {
        return m_chosen ? each.account.name == *m_chosen : !each.account.isClosed;
    });
    return chosen != m_content.histories.end() ? *chosen : m_content.histories.back();
}

std::vector<std::string> BillingPage::openAccounts() const {
    std::vector<std::string> names;
    for (const AccountHistory& each : m_content.histories) {
        if (!each.account.isClosed && !each.account.isUnassigned()) {
            names.push_back(each.account.name);
        }
    }
    return names;
}

std::vector<Month> BillingPage::months() const {
    std::set<Month, std::greater<>> all;
    for (const AccountHistory& each : m_content.histories) {
        for (const InvoiceSummary& summary : invoiceSummaries(each)) {
            all.insert(summary.month);
        }
    }
    return all.empty() ? std::vector{Month::of(m_service->now())} : std::vector(all.begin(), all.end());
}

Month BillingPage::monthToClose() const {
    const std::vector<Month> all = months();
    const auto ended =
        std::ranges::find_if(all, [this](Month month) { return month.end() <= m_service->now(); });
    return ended != all.end() ? *ended : all.back();
}

void BillingPage::choose(const std::string& account) {
    m_chosen = account;
    showAccount();
}

void BillingPage::showAccount() {
    const AccountHistory& shownHistory = history();
    const Account& account = shownHistory.account;
    const bool isEmpty = !hasAccounts() && shownHistory.months.empty() && shownHistory.invoices.empty();
    m_states->setCurrentIndex(isEmpty ? 1 : 2);
    m_controls->setVisible(!isEmpty);
    m_account->setVisible(hasAccounts());
    m_account->setChoice(shown(accountTitle(account.name)), account.isUnassigned() ? "" : qPhrase("Account"),
                         false);
    m_refund->setVisible(!account.isUnassigned() &&
                         (!account.isPostpaid || !shownHistory.refundableTopups().empty()));
    m_refund->setEnabled(!shownHistory.refundableTopups().empty());
    m_credit->setVisible(!account.isUnassigned() && (!account.planAt(m_service->now()).isInternal ||
                                                     shownHistory.balance().isNegative()));
    m_credit->setEnabled(account.isPostpaid || !account.isClosed);
    m_credit->setText(account.isPostpaid ? qPhrase(" Record a payment") : qPhrase(" Top up"));

    m_balance->setVisible(!account.isUnassigned());
    m_unassigned->setVisible(account.isUnassigned());
    m_unassignedText->setText(qPhrase(
        "%1 It has no balance, and can be invoiced at cost as it is, by model or by project. To charge a "
        "team or a customer for its part, add an account and assign it a project or a source.",
        QString(hasAccounts() ? qPhrase("This is all that no account pays for.")
                              : qPhrase("There are no accounts, so this is everything."))));
    m_assign->setVisible(!openAccounts().empty());
    if (!account.isUnassigned()) {
        m_balance->setHistory(shownHistory, m_service->now());
    }
    m_billed->setHistory(shownHistory, m_service->now());
    m_ledger->setHistory(shownHistory);
    m_invoices->setHistory(shownHistory);
    showNotice();
}

void BillingPage::showNotice() {
    const bool isStray = history().account.isUnassigned() && !m_content.strayLabels.empty();
    const bool isIdle =
        !history().account.isUnassigned() && !history().account.isClosed && history().months.empty();
    std::string sentence = joined(balanceWarnings(m_content.histories), " ");
    if (isStray || isIdle) {
        sentence = isStray ? strayLabelsSentence(m_content.strayLabels)
                           : phrase("No usage belongs to this account yet.");
    }
    if (shown(sentence) == m_notice->sentence()) {
        return;
    }
    m_notice->say(shown(sentence));
    if (isStray) {
        m_notice->offer(qPhrase("Add it…"), [this] { addAccount(m_content.strayLabels.begin()->first); });
    } else if (isIdle) {
        m_notice->offer(qPhrase("Assign usage…"), [this] { assignUsage(); });
    }
}

void BillingPage::showQuestion() {
    const QString sentence =
        m_content.questions.empty() ? QString() : shown(m_content.questions.front().text());
    if (sentence == m_question->sentence()) {
        return;
    }
    m_question->say(sentence);
    if (sentence.isEmpty()) {
        return;
    }
    m_question->markAsWarning();
    const auto answer = [this, project = m_content.questions.front().project](bool holdsCalls) {
        m_service->write(
            Scope::Shown,
            [project, holdsCalls](Book& book) {
                answerOverlap(book, {project}, holdsCalls);
                return true;
            },
            [](bool /*isDone*/) {});
    };
    m_question->offer(qPhrase("They are part of it"), [answer] { answer(true); });
    m_question->offer(qPhrase("Count both"), [answer] { answer(false); });
}

void BillingPage::addAccount(const std::string& suggestedName) {
    askForAccount(this, *m_service, suggestedName, [this](const std::string& name) { m_chosen = name; });
}

void BillingPage::assignUsage() {
    new RulesDialog(this, *m_service, openAccounts(), history().account.name);
}

void BillingPage::addPrices() {
    // With its own card, an account can lack a price that the provider's cards have.
    if (const Account& account = history().account;
        !account.plans.back().cards.empty() && !account.plans.back().markup) {
        const auto& months = history().months;
        const auto first =
            std::ranges::find_if(months, [](const auto& each) { return each.second.unbilledRequests > 0; });
        editAccount(this, *m_service, account, first != months.end() ? first->first.firstDay() : QDate());
    } else {
        Q_EMIT ratesAsked();
    }
}

} // namespace meterbook::ui
