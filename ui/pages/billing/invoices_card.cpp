#include "ui/pages/billing/invoices_card.h"

#include "core/reports/wording.h"
#include "ui/models/billing_tables.h"
#include "ui/models/shown.h"
#include "ui/pages/billing/invoice_dialog.h"

namespace meterbook::ui {

InvoicesCard::InvoicesCard(BookService& service) : m_service(&service) {
    setObjectName("card");
    QVBoxLayout* column = makeColumn(0, this, {1, 0, 1, 5});
    QHBoxLayout* header = makeCardHeader(makeLabel(qPhrase("Invoices"), TextStyle::CardTitle),
                                         makeLabel(qPhrase("UTC months"), TextStyle::Caption));
    header->addWidget(m_review);
    column->addLayout(header);
    column->addWidget(m_table, 1);
    m_none->setAlignment(Qt::AlignCenter);
    column->addWidget(m_none, 1);
    column->addWidget(m_warning);
    m_warningText->setProperty("tone", "warning");
    QHBoxLayout* warning = makeRow(8, m_warning, {15, 4, 10, 2});
    warning->addWidget(m_warningText, 1);
    addButton(warning, qPhrase("Add a price"), "link", [this] { Q_EMIT pricesAsked(); });
    m_table->verticalHeader()->setDefaultSectionSize(34);
    m_table->setSortingEnabled(false);
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    m_table->setLeastFlexibleWidth(110);

    connect(m_table, &TableView::rowActivated, this, &InvoicesCard::activate);
    connect(m_review, &QPushButton::clicked, this,
            [this] { new InvoiceDialog(this, *m_service, *nextDraft()); });
}

void InvoicesCard::setHistory(const AccountHistory& history) {
    m_summaries = invoiceSummaries(history);
    m_table->setContent(invoiceTable(m_summaries, m_service->now()));
    m_table->setVisible(!m_summaries.empty());
    m_none->setVisible(m_summaries.empty());
    m_review->setVisible(nextDraft() != nullptr);
    const auto unpriced = std::ranges::find_if(
        m_summaries, [](const InvoiceSummary& each) { return each.unpricedRequests > 0; });
    m_warning->setVisible(unpriced != m_summaries.end());
    if (unpriced != m_summaries.end()) {
        m_warningText->setText(shown(phrase("%1 has %2, which the draft leaves out.", unpriced->month.title(),
                                            counted(unpriced->unpricedRequests, "unpriced request"))));
    }
}

const InvoiceSummary* InvoicesCard::nextDraft() const {
    const InvoiceSummary* running = nullptr;
    for (const InvoiceSummary& each : m_summaries) {
        if (each.status == InvoiceStatus::Draft) {
            if (each.month.end() <= m_service->now()) {
                return &each;
            }
            running = &each;
        }
    }
    return running;
}

void InvoicesCard::activate(int row, int column) {
    const InvoiceSummary summary = m_summaries.at(static_cast<std::size_t>(row));
    if (column != m_table->model()->columnCount() - 1) {
        new InvoiceDialog(this, *m_service, summary);
        return;
    }
    m_service->read(
        Scope::Shown, m_questioner, [summary](Book& book) { return invoiceFor(book, summary, {}); },
        [this](const Invoice& invoice) {
            askToSavePdf(this, invoice,
                         [this](BookChange work) { changeAndTell(*m_service, std::move(work)); });
        });
}

} // namespace meterbook::ui
