#pragma once

#include "core/insights/budget_filter.h"
#include "ui/service/book_service.h"
#include "ui/widgets/form_dialog.h"

#include <list>

namespace meterbook::ui {

/// A budget's filter: rows of a label or a tag, each with a value that the book offers.
class LabelForm : public QWidget {
    Q_OBJECT
public:
    using Values = std::map<Label, std::vector<std::string>>;

    LabelForm(BookService& service, const Values& values);

    /// Fails for a row with no value.
    [[nodiscard]] Result<Values> values() const;
    /// Puts the nearest value in place of the one in doubt.
    void correct(const FilterDoubt& doubt);

private:
    struct Row {
        QWidget* holder = nullptr;
        ChoiceButton* label = nullptr;
        QLineEdit* value = nullptr;
        std::string given; ///< A value that is left alone may hold what a field cannot.
        QueryTracker tracker;
    };

    Row& addRow(Label label);
    void offerLabels(std::span<const Label> more);
    void offerValues(Row& row);
    [[nodiscard]] QStringList labelTitles() const;
    [[nodiscard]] Label labelOf(const Row& row) const;
    [[nodiscard]] std::string valueOf(const Row& row) const;
    void showRows();

    BookService* m_service;
    QueryTracker m_tracker;
    std::vector<Label> m_labels;
    std::list<Row> m_rows;
    QVBoxLayout* m_column = makeColumn(6);
    QLabel* m_summary = makeLabel({}, TextStyle::Secondary);
};

} // namespace meterbook::ui
