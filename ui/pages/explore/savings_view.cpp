#include "ui/pages/explore/savings_view.h"

#include "core/insights/savings.h"
#include "ui/models/shown.h"

namespace meterbook::ui {

SavingsView::SavingsView(BookService& service) : ExploreView(service) {
    auto* content = new QWidget;
    QVBoxLayout* column = makeColumn(0, content);
    column->addWidget(m_list, 0, Qt::AlignTop);
    column->addWidget(m_none, 1);
    m_none->say(qPhrase("Found nothing to save"),
                qPhrase("No cheaper model, cache setting, output cap or hour would have saved a cent. %1",
                        shown(savingsScope)));
    m_none->hide();
    connect(m_list, &FindingList::opened, this, &SavingsView::opened);
    makeColumn(0, this)->addWidget(makePageScroller(content));
}

void SavingsView::ask() {
    constexpr std::size_t mostListed = 30;
    query().run([filter = filter(), zone = service().zone(),
                 now = service().now()](Book& book) { return findSavings(book, filter, zone, now); },
                [this](const std::vector<Saving>& savings) {
                    const auto listed = std::span(savings).first(std::min(+mostListed, savings.size()));
                    m_list->setFindings(savingLines(listed),
                                        qPhrase("%1 together, in these days", spendText(totalOf(listed))));
                    m_none->setVisible(savings.empty());
                });
}

} // namespace meterbook::ui
