#pragma once

#include "core/insights/runaways.h"
#include "ui/pages/explore/explore_view.h"
#include "ui/pages/explore/finding_list.h"
#include "ui/widgets/notice.h"
#include "ui/widgets/table_view.h"

namespace meterbook::ui {

/// The hours, days and sessions that cost far more than usual.
class RunawaysView : public ExploreView {
    Q_OBJECT
public:
    explicit RunawaysView(BookService& service);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);
    void chosen(const meterbook::Runaway& runaway);

protected:
    void ask() override;

private:
    std::vector<Runaway> m_runaways;
    FindingList* m_loops = new FindingList(qPhrase("Repeated calls"));
    TableView* m_table = new TableView(qPhrase("Runaways"));
    QFrame* m_panel = panelAround(m_table);
    EmptyState* m_none = new EmptyState("explore");
};

} // namespace meterbook::ui
