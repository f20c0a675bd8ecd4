#pragma once

#include "core/book/agent_notes.h"
#include "core/insights/limits/quota_use.h"
#include "ui/service/book_service.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/table_view.h"

#include <QDialog>

namespace meterbook::ui {

/// The sessions that used a limit's latest window, and what 1% of it is worth. It deletes itself.
class QuotaDialog : public QDialog {
    Q_OBJECT
public:
    QuotaDialog(QWidget* parent, BookService& service, const LimitWindow& window);

Q_SIGNALS:
    void sessionOpened(const std::string& session);

private:
    void showUse(const QuotaUse& use, const LimitsReport& report, const SessionTitles& titles);

    BookService* m_service;
    QueryTracker m_tracker;
    std::vector<SessionQuota> m_sessions;
    QLabel* m_state = makeParagraph({}, TextStyle::Secondary);
    TableView* m_table = new TableView(qPhrase("Sessions that used the limit"));
    QLabel* m_note = makeParagraph(qPhrase("Reading the requests…"), TextStyle::Caption);
    QLabel* m_worth = makeParagraph({}, TextStyle::Body);
};

} // namespace meterbook::ui
