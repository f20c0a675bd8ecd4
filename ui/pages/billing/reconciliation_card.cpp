#include "ui/pages/billing/reconciliation_card.h"

#include "core/base/text.h"
#include "core/billing/billing_wording.h"
#include "core/reports/wording.h"
#include "ui/models/billing_tables.h"
#include "ui/models/shown.h"
#include "ui/pages/billing/submit.h"

namespace meterbook::ui {
namespace {

std::string verdictSentence(const Reconciliation& row) {
    const ReconciliationRun& run = *row.run;
    const std::string figures = providerTitle(row.provider) + ", " + row.month.title() + ": the drift is " +
                                driftText(run.drift()) +
                                (run.driftBps() ? ", or " + driftBpsText(run) + " bps" : "");
    if (run.isWithinTolerance()) {
        return figures + ", which matches.";
    }
    return figures + (run.isMatched() ? ", and is accepted with your note." : ". That is to investigate.");
}

} // namespace

ReconciliationCard::ReconciliationCard(BookService& service) : m_service(&service) {
    setObjectName("card");
    QVBoxLayout* column = makeColumn(0, this, {1, 0, 1, 5});
    QHBoxLayout* header = makeCardHeader(makeLabel("Reconciliation", TextStyle::CardTitle),
                                         makeLabel("All accounts", TextStyle::Caption));
    header->addWidget(m_month);
    column->addLayout(header);
    column->addWidget(m_table, 1);
    QHBoxLayout* foot = makeRow(8, nullptr, {15, 4, 10, 2});
    foot->addStrut(24);
    foot->addWidget(m_hint, 1);
    foot->addWidget(m_match);
    column->addLayout(foot);
    m_table->verticalHeader()->setDefaultSectionSize(34);
    m_table->setSortingEnabled(false);
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    m_table->setLeastFlexibleWidth(90);

    connect(m_month, &ChoiceButton::changed, this, [this] {
        m_chosen = m_months.at(static_cast<std::size_t>(m_month->current()));
        load();
    });
    connect(m_table, &TableView::rowActivated, this, [this](int row) {
        if (row < std::ssize(m_rows) && !m_rows[static_cast<std::size_t>(row)].provider.empty()) {
            askForInvoice(m_rows[static_cast<std::size_t>(row)], false);
        }
    });
    connect(m_match, &QPushButton::clicked, this, [this] { askForInvoice(*firstToInvestigate(), true); });
    m_match->hide();
}

void ReconciliationCard::setMonths(std::vector<Month> months, Month suggested) {
    m_months = std::move(months);
    const auto current = std::ranges::find(m_months, m_chosen.value_or(suggested));
    m_month->setChoices(monthTitles(m_months), static_cast<int>(current - m_months.begin()));
    load();
}

void ReconciliationCard::load() {
    m_service->read(
        m_questioner,
        [month = m_months.at(static_cast<std::size_t>(m_month->current()))](Book& book) {
            return reconciliationsOf(book, month);
        },
        [this](const std::vector<Reconciliation>& rows) { showRows(rows); });
}

void ReconciliationCard::showRows(const std::vector<Reconciliation>& rows) {
    m_rows = rows;
    const int current = m_table->currentContentRow();
    m_table->setContent(reconciliationTable(rows));
    m_table->selectContentRow(current);
    m_match->setVisible(firstToInvestigate() != nullptr);
    if (rows.empty()) {
        m_hint->setText("No provider has usage in this month.");
    } else if (std::ranges::none_of(rows, [](const Reconciliation& row) { return row.run.has_value(); })) {
        m_hint->setText("Open a row to enter the provider's invoice.");
    } else {
        m_hint->setText("Drift is book minus invoice. Over 200 bps: investigate.");
    }
}

const Reconciliation* ReconciliationCard::firstToInvestigate() const {
    const auto found = std::ranges::find_if(
        m_rows, [](const Reconciliation& row) { return row.run && !row.run->isMatched(); });
    return found == m_rows.end() ? nullptr : &*found;
}

void ReconciliationCard::askForInvoice(const Reconciliation& row, bool wantsNote) {
    std::vector<std::string> sentences = caveats(row.usage, {});
    sentences.insert(sentences.begin(), "The book has " + costText(row.usage) + " for " +
                                            counted(row.usage.requests, "request") +
                                            ", by the provider's days in " + row.zone + ".");
    if (row.hasChanged) {
        sentences.push_back(reconciliationRemark(row));
    }
    auto* dialog = new FormDialog(this, shown(providerTitle(row.provider) + ", " + row.month.title()),
                                  shown(joined(sentences, " ")), "Reconcile");
    QLineEdit* total = dialog->addField(
        "Invoice total", row.run ? shown(row.run->invoice.toString()) : QString(), "in dollars, before tax");
    QLineEdit* note =
        dialog->addField("Note", row.run ? toQString(row.run->note) : QString(), "why the drift is accepted");
    dialog->showRow(note, row.run && !row.run->isWithinTolerance());
    dialog->ask([=, this]() -> Result<void> {
        const Result<Money> invoice = amountIn(total);
        if (!invoice || (wantsNote && typed(note).empty() && *invoice == row.run->invoice)) {
            return invoice ? faultIn(note, "say why the drift is accepted.")
                           : std::unexpected(invoice.error());
        }
        // A note that was written for another total does not vouch for this one.
        const bool isOldNote = row.run && typed(note) == row.run->note && *invoice != row.run->invoice;
        return submit(
            dialog, *m_service,
            [order = ReconcileOrder{row.provider, row.month, *invoice, isOldNote ? "" : typed(note)},
             now = m_service->now()](Book& book) {
                return verdictSentence(orThrow(reconcile(book, order, now)));
            });
    });
    if (wantsNote) {
        note->setFocus();
    }
}

} // namespace meterbook::ui
