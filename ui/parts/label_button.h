#pragma once

#include "core/reports/filter.h"
#include "ui/service/book_service.h"
#include "ui/widgets/menu_button.h"

#include <QLineEdit>

namespace meterbook::ui {

/// One label of the filter bar. Its menu searches the label's values, of which there can be millions, and
/// lists the most expensive that match.
class LabelButton : public MenuButton {
    Q_OBJECT
public:
    /// `filter` gives the bar's present one.
    LabelButton(BookService& service, Label label, std::function<Filter()> filter);

Q_SIGNALS:
    /// The owner adds the entries that stand above the values, such as "All".
    void opening();
    void chosen(const std::string& value);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void fillMenu();
    void search();
    void showValues(std::span<const std::string> values, const QString& remark);

    BookService* m_service;
    Label m_label;
    std::function<Filter()> m_filter;
    QueryTracker m_reading;
    QueryTracker m_searching;
    std::shared_ptr<const std::vector<std::string>> m_values; ///< While the menu is open.
    QLineEdit* m_search = nullptr;
    qsizetype m_firstValue = 0; ///< Among the menu's entries.
};

} // namespace meterbook::ui
