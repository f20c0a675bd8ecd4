#pragma once

#include "core/insights/plans/plan_review.h"
#include "ui/models/request_link.h"
#include "ui/parts/live_query.h"
#include "ui/widgets/notice.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// Each plan's cycles against its fee. It stays hidden for someone with no coding agent.
class PlansPanel : public QFrame {
    Q_OBJECT
public:
    /// It follows the book while `page` shows.
    PlansPanel(BookService& service, QWidget& page);

Q_SIGNALS:
    void opened(const RequestLink& link);

private:
    struct Row {
        FlatPlan plan;
        DaySpan days;
    };

    [[nodiscard]] const FlatPlan& selected() const;
    void showReport(const PlanReport& report);
    void showOffer(std::span<const PlanOffer> offers);
    void openCycle(int row);

    BookService* m_service;
    LiveQuery m_query;
    std::vector<Row> m_rows;
    QPushButton* m_remove = nullptr;
    QPushButton* m_change = nullptr;
    Notice* m_offer = new Notice(qPhrase("A plan in the logs"));
    QLabel* m_about = makeParagraph({}, TextStyle::Secondary);
    TableView* m_table = new TableView(qPhrase("Plans' cycles"), 5);
};

} // namespace meterbook::ui
