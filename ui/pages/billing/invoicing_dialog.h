#pragma once

#include "core/billing/invoices/invoice_draft.h"
#include "core/text/csv_writer.h"
#include "ui/parts/submit.h"
#include "ui/widgets/notice.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// What the dialogs for one invoice and for a whole month share: a title, a draft's options, a table, a
/// notice and a row of buttons. It deletes itself when it closes.
class InvoicingDialog : public QDialog {
    Q_OBJECT
protected:
    InvoicingDialog(QWidget* parent, BookService& service, const QString& tableName);

    /// Asks the book again, as it must after each change to the book or the options.
    virtual void load() = 0;

    [[nodiscard]] BookService& service() const { return *m_service; }
    [[nodiscard]] TableView* table() const { return m_table; }
    [[nodiscard]] QHBoxLayout* header() const { return m_header; }
    /// Under the table.
    [[nodiscard]] QVBoxLayout* footer() const { return m_footer; }
    QPushButton* addButton(const QString& text, const QString& look, const std::function<void()>& action);

    void setHeading(const QString& title, const QString& subtitle);
    void setOptionsVisible(bool isVisible);
    /// Nothing, with the cause shown, if what is typed is wrong.
    [[nodiscard]] std::optional<InvoiceOptions> options();
    void copyOptionsFrom(const InvoicingDialog& other);
    [[nodiscard]] CsvDialect dialect() const;

    void tell(const QString& sentence);
    /// Runs it, and shows how it went here.
    void run(BookChange work);
    /// Asks before issuing one account's draft, or with none, all of the month's.
    void confirmIssue(const std::optional<std::string>& account, Month month, const QString& question,
                      Money total, std::int64_t unpricedRequests);

    void keyPressEvent(QKeyEvent* event) override;
    bool focusNextPrevChild(bool isNext) override;

private:
    void offerSplits(std::vector<Label> labels, int chosen);
    BookService* m_service;
    QueryTracker m_issuerTracker;
    QueryTracker m_tagsTracker;
    std::vector<Label> m_splits;
    ElidedLabel* m_title = new ElidedLabel(TextStyle::PageTitle);
    ElidedLabel* m_subtitle = new ElidedLabel(TextStyle::Secondary);
    QHBoxLayout* m_header = makeRow(8);
    ChoiceButton* m_by;
    QLineEdit* m_rate = new QLineEdit;
    QLabel* m_rateFault = makeParagraph({}, TextStyle::Error);
    TableView* m_table;
    QVBoxLayout* m_footer = makeColumn(8);
    Notice* m_notice = new Notice(qPhrase("Outcome"));
    ChoiceButton* m_dialect =
        new ChoiceButton(qPhrase("CSV style"), {"commas", "semicolons"}, qPhrase("CSV with"));
    QHBoxLayout* m_buttons = makeRow(8);
};

} // namespace meterbook::ui
