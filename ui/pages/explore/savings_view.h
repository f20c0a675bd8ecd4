#pragma once

#include "ui/pages/advice_card.h"
#include "ui/pages/explore/study_view.h"
#include "ui/widgets/notice.h"

namespace meterbook::ui {

/// What would have cost less, largest first.
class SavingsView : public StudyView {
    Q_OBJECT
public:
    explicit SavingsView(BookService& service);

protected:
    void ask() override;

private:
    AdviceCard* m_list = new AdviceCard(qPhrase("What would have cost less"),
                                        qPhrase("In these days, each on its own: they do not add up"));
    EmptyState* m_none = new EmptyState("explore");
};

} // namespace meterbook::ui
