#pragma once

#include "ui/pages/explore/explore_view.h"
#include "ui/pages/explore/finding_list.h"
#include "ui/widgets/notice.h"

namespace meterbook::ui {

/// What would have cost less, largest first.
class SavingsView : public ExploreView {
    Q_OBJECT
public:
    explicit SavingsView(BookService& service);

Q_SIGNALS:
    void opened(const meterbook::ui::RequestLink& link);

protected:
    void ask() override;

private:
    FindingList* m_list = new FindingList(qPhrase("What would have cost less"));
    FindingList* m_quotaList = new FindingList(qPhrase("What would have used less of a plan"));
    EmptyState* m_none = new EmptyState("explore");
};

} // namespace meterbook::ui
