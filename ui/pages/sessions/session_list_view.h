#pragma once

#include "core/sessions/session_list.h"
#include "ui/parts/filter_bar.h"
#include "ui/parts/live_query.h"
#include "ui/widgets/notice.h"
#include "ui/widgets/table_view.h"

#include <QCheckBox>
#include <QLineEdit>

namespace meterbook::ui {

/// The sessions that the filter passes, to search, sort and open.
class SessionListView : public QWidget {
    Q_OBJECT
public:
    explicit SessionListView(BookService& service);

    [[nodiscard]] FilterBar& filterBar() const { return *m_filterBar; }
    /// Asks again if the filter has changed, as a named range does at midnight.
    void followFilter();
    void focusTable() { m_table->setFocus(); }

Q_SIGNALS:
    void chosen(const std::string& session);

private:
    struct Answer {
        SessionList list;
        bool keepsTitles = true;
        bool hasAny = false; ///< Whatever the filter.
    };

    QHBoxLayout* makeControls();
    void askAfresh();
    void ask();
    void showAnswer(const Answer& answer);
    void sortBy(int column);
    void showOrder();
    void chooseTitles(bool keepsThem);

    BookService* m_service;
    Filter m_filter;
    SessionChoice m_choice;
    std::vector<std::string> m_ids;
    std::vector<std::optional<SessionChoice::Order>> m_orders;
    bool m_hasMore = false;
    LiveQuery m_query;

    FilterBar* m_filterBar;
    QLineEdit* m_search = new QLineEdit;
    QCheckBox* m_keepsTitles = new QCheckBox(qPhrase("Keep titles"));
    TableView* m_table = new TableView(qPhrase("Sessions"));
    EmptyState* m_noMatch = new EmptyState("sessions");
    QPushButton* m_allTime = nullptr;
    ElidedLabel* m_summary = new ElidedLabel(TextStyle::Caption);
    QFrame* m_panel = makePanel();
    EmptyState* m_none = new EmptyState("sessions");
};

} // namespace meterbook::ui
