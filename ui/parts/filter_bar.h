// The bar of days and labels that narrows Overview and Explore.
#pragma once

#include "core/reports/named_range.h"
#include "core/reports/overview.h"
#include "ui/parts/label_button.h"

#include <QBoxLayout>

namespace meterbook::ui {

/// Chooses a report's range, and a value of any label or tag. The commonest labels have a button in the bar,
/// and any other gets one in a second row while it narrows the report.
class FilterBar : public QWidget {
    Q_OBJECT
public:
    /// It takes its room from `page`, which puts it in its header and secondRow() below that.
    FilterBar(BookService& service, QWidget& page);
    [[nodiscard]] QWidget* secondRow() const { return m_secondRow; }

    /// A named range moves with the date.
    [[nodiscard]] Filter filter() const;
    /// That of the named range, if one is chosen.
    [[nodiscard]] std::optional<CalendarUnit> unit() const {
        return m_days ? std::nullopt : std::optional(specOf(m_named).unit);
    }

    [[nodiscard]] bool isUntouched() const { return m_isUntouched; }

    /// Shows the days that the report covers, and offers the book's labels.
    void describe(const Overview& view);

    void setRange(NamedRange range);
    void setLabel(Label label, const std::optional<std::string>& value);
    /// Takes its labels, and its days if they are others.
    void setFilter(const Filter& chosen);
    /// Back to the last named range, with every label.
    void reset();
    /// What the user has chosen, to keep between runs. What cannot be read of it is passed over.
    [[nodiscard]] QVariantMap savedChoice() const;
    void restore(const QVariantMap& saved);

    /// Keeps the two alike from now on, so that the report pages share one filter.
    void pairWith(FilterBar& other);

Q_SIGNALS:
    void changed();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    LabelButton* buttonOf(Label label);
    [[nodiscard]] std::vector<Label> barLabels() const;
    void fillRangeMenu();
    void fillMoreMenu();
    void addWideChoices(Label label);
    void askForDays();
    void showChoices();
    void showLabel(Label label, LabelButton& button);
    void commit();
    void copy(const FilterBar& other);

    BookService* m_service;
    QWidget* m_page;
    NamedRange m_named = NamedRange::Last30Days;
    Basis m_basis = Basis::Combined;
    bool m_offersBasis = false;
    bool m_hasPaymentSwitch = false; ///< That shows the payment, so no button does.
    bool m_isUntouched = true;
    std::optional<std::pair<QDate, QDate>> m_days;
    std::pair<QDate, QDate> m_covered;
    std::map<Label, std::vector<std::string>> m_labels;
    std::vector<Label> m_offered;
    std::optional<Label> m_adding; ///< Its button shows while its menu is open.

    QPushButton* m_reset;
    MenuButton* m_range;
    MenuButton* m_more;
    QHBoxLayout* m_barButtons;
    QWidget* m_secondRow = new QWidget;
    std::map<Label, LabelButton*> m_labelButtons;
};

} // namespace meterbook::ui
