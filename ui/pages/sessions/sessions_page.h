#pragma once

#include "ui/models/request_link.h"
#include "ui/parts/filter_bar.h"

#include <QStackedLayout>

namespace meterbook::ui {

class SessionListView;
class SessionView;

/// The list of sessions, and the one that is opened.
class SessionsPage : public QWidget {
    Q_OBJECT
public:
    explicit SessionsPage(BookService& service);

    [[nodiscard]] FilterBar& filterBar() const;
    /// The Overview's, which has the same filter.
    void setOverview(Overview view);
    void open(const std::string& session);
    void showList();

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);
    /// Whether the book that is shown has any session.
    void relevanceFound(bool hasSessions);

private:
    QueryTracker m_tracker;
    QStackedLayout* m_views = new QStackedLayout(this);
    SessionListView* m_list;
    SessionView* m_session;
};

} // namespace meterbook::ui
