#include "ui/pages/billing/invoicing_dialog.h"

#include "core/billing/invoices/invoicing.h"
#include "core/billing/invoices/issuer.h"
#include "core/book/tags.h"
#include "core/reports/wording.h"
#include "ui/models/shown.h"
#include "ui/widgets/tab_order.h"

#include <QKeyEvent>
#include <QScreen>

namespace meterbook::ui {
namespace {

std::string issuedSentence(const Issuing& issuing) {
    std::string sentence =
        phrase("Issued %1.", issuing.invoices.size() == 1 ? issuing.invoices.front().number
                                                          : counted(issuing.newlyIssued, "invoice"));
    if (issuing.newlyIssued == 0) {
        sentence = issuing.notIssued.empty() ? phrase("This was issued before, so nothing changed.")
                                             : phrase("Nothing more was issued.");
    }
    return issuing.notIssued.empty()
               ? sentence
               : phrase("%1 %2 could not be. %3", sentence, counted(std::ssize(issuing.notIssued), "draft"),
                        issuing.notIssued.front().second.message);
}

} // namespace

InvoicingDialog::InvoicingDialog(QWidget* parent, BookService& service, const QString& tableName)
    : QDialog(parent), m_service(&service),
      m_by(new ChoiceButton(qPhrase("Lines by"), {}, qPhrase("Lines by"))),
      m_table(new TableView(tableName)) {
    setAttribute(Qt::WA_DeleteOnClose);
    resize(QSize(900, 660).boundedTo(parent->screen()->availableSize() - QSize(40, 60)));
    m_rate->setAccessibleName(qPhrase("Second currency"));
    m_rate->setPlaceholderText(qPhrase("Also show EUR=$1.08"));
    m_rate->setToolTip(qPhrase("Optional: another currency's code, and what one of it is worth in dollars"));
    m_rate->setFixedWidth(170);
    m_rateFault->hide();

    QVBoxLayout* column = makeColumn(12, this, {24, 20, 24, 20});
    column->addLayout(m_header);
    QVBoxLayout* heading = makeColumn(2);
    heading->addWidget(m_title);
    heading->addWidget(m_subtitle);
    m_header->addLayout(heading, 1);
    m_header->addWidget(m_by);
    m_header->addWidget(m_rate);
    column->addWidget(m_rateFault);
    QFrame* panel = makePanel();
    makeColumn(0, panel, {1, 1, 1, 5})->addWidget(m_table);
    column->addWidget(panel, 1);
    column->addLayout(m_footer);
    column->addWidget(m_notice);
    column->addLayout(m_buttons);
    m_buttons->addWidget(m_dialect);
    m_buttons->addStretch();
    addButton(qPhrase("Done"), {}, [this] { reject(); });

    connect(&service, &BookService::changed, this, &InvoicingDialog::load);
    std::vector<Label> splits =
        labelsToOffer({Label::Model, Label::Project, Label::Feature, Label::Environment, Label::Org,
                       Label::Account, Label::Source});
    std::erase_if(splits, [&](Label label) { return label == Label::Member && !service.team().isShown(); });
    offerSplits(splits, 0);
    service.read(Scope::Shown, m_tagsTracker, tagsInBook, [this, splits](std::vector<Label> tags) {
        tags.insert(tags.begin(), splits.begin(), splits.end());
        offerSplits(std::move(tags), m_by->current());
    });
    connect(m_by, &ChoiceButton::changed, this, &InvoicingDialog::load);
    connect(m_rate, &QLineEdit::editingFinished, this, &InvoicingDialog::load);
}

void InvoicingDialog::offerSplits(std::vector<Label> labels, int chosen) {
    m_splits = std::move(labels);
    QStringList words;
    std::ranges::transform(m_splits, std::back_inserter(words),
                           [](Label label) { return shown(wordFor(label)); });
    m_by->setChoices(words, chosen);
}

QPushButton* InvoicingDialog::addButton(const QString& text, const QString& look,
                                        const std::function<void()>& action) {
    return ui::addButton(m_buttons, text, look, action);
}

void InvoicingDialog::setHeading(const QString& title, const QString& subtitle) {
    setWindowTitle(title);
    m_title->setText(title);
    m_subtitle->setText(subtitle);
}

void InvoicingDialog::setOptionsVisible(bool isVisible) {
    m_by->setVisible(isVisible);
    m_rate->setVisible(isVisible);
}

std::optional<InvoiceOptions> InvoicingDialog::options() {
    InvoiceOptions chosen;
    if (m_by->current() > 0) {
        chosen.by = m_splits.at(static_cast<std::size_t>(m_by->current()));
    }
    m_rateFault->hide();
    if (!typed(m_rate).empty()) {
        const Result<ExchangeRate> rate = ExchangeRate::parse(typed(m_rate));
        if (!rate) {
            m_rateFault->setText(shown(rate.error().message));
            m_rateFault->show();
            return std::nullopt;
        }
        chosen.rate = *rate;
    }
    return chosen;
}

void InvoicingDialog::copyOptionsFrom(const InvoicingDialog& other) {
    offerSplits(other.m_splits, other.m_by->current());
    m_rate->setText(other.m_rate->text());
    m_dialect->setCurrent(other.m_dialect->current());
}

CsvDialect InvoicingDialog::dialect() const {
    return static_cast<CsvDialect>(m_dialect->current());
}

void InvoicingDialog::tell(const QString& sentence) {
    m_notice->say(sentence);
}

void InvoicingDialog::run(BookChange work) {
    tell(qPhrase("Working…"));
    change(*m_service, this, std::move(work), [this](const Result<std::string>& outcome) {
        tell(shown(outcome ? *outcome : outcome.error().message));
    });
}

void InvoicingDialog::confirmIssue(const std::optional<std::string>& account, Month month,
                                   const QString& question, Money total, std::int64_t unpricedRequests) {
    const std::optional<InvoiceOptions> chosen = options();
    if (!chosen) {
        return;
    }
    m_service->read(Scope::Shown, m_issuerTracker, &loadIssuer, [=, this](const Issuer& known) {
        auto* dialog = new FormDialog(this, qPhrase("Issue %1", shown(monthTitle(month))),
                                      qPhrase("%1 An issued invoice never changes: later usage goes on the "
                                              "next one, and a mistake takes a credit note.",
                                              question),
                                      qPhrase("Issue"));
        QLineEdit* name = dialog->addField(qPhrase("Issuer"), toQString(known.party.name),
                                           qPhrase("your company or department"));
        const QLineEdit* address = addAddressField(dialog, known.party.address);
        QCheckBox* without = dialog->addCheck(
            shown(phrase("Leave out %1, and say so", counted(unpricedRequests, "unpriced request"))));
        dialog->showRow(without, unpricedRequests > 0);
        dialog->ask([=, this]() -> Result<void> {
            if (typed(name).empty()) {
                return faultIn(name, phrase("say who the invoice is from."));
            }
            InvoiceOptions given = *chosen;
            given.allowsUnpriced = without->isChecked();
            given.confirmedTotal = total;
            const auto issue = [=, issuer = Issuer{{typed(name), addressIn(address)}, known.prefix},
                                now = m_service->now()](Book& book) -> Result<std::string> {
                orThrow(saveIssuer(book, issuer)); // For a team this pulls, so a changed draft then shows.
                const Result<Issuing> issuing = issueInvoices(book, account, month, given, now);
                return issuing ? Result<std::string>(issuedSentence(*issuing))
                               : std::unexpected(issuing.error());
            };
            return submit(dialog, *m_service, issue, [this](const QString& sentence) { tell(sentence); });
        });
    });
}

bool InvoicingDialog::focusNextPrevChild(bool isNext) {
    orderTabs(*this);
    return QDialog::focusNextPrevChild(isNext);
}

void InvoicingDialog::keyPressEvent(QKeyEvent* event) {
    // Enter in a field must not press a button that issues or closes.
    if (event->key() != Qt::Key_Return && event->key() != Qt::Key_Enter) {
        QDialog::keyPressEvent(event);
    }
}

} // namespace meterbook::ui
