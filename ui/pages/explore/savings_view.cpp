#include "ui/pages/explore/savings_view.h"

#include "core/insights/limits/quota_savings.h"
#include "ui/models/shown.h"

namespace meterbook::ui {
namespace {

std::vector<FindingLine> quotaSavingLines(std::span<const QuotaSaving> savings) {
    std::vector<FindingLine> lines;
    for (const QuotaSaving& each : savings) {
        lines.push_back(savingLines({&each.saving, 1}).front());
        lines.back().amount = qPhrase("Saves %1", shown(quotaText(each)));
    }
    return lines;
}

} // namespace

SavingsView::SavingsView(BookService& service) : ExploreView(service) {
    auto* content = new QWidget;
    QVBoxLayout* column = makeColumn(12, content);
    column->addWidget(m_list, 0, Qt::AlignTop);
    column->addWidget(m_quotaList, 0, Qt::AlignTop);
    column->addWidget(m_none, 1000);
    column->addStretch(1);
    m_none->say(qPhrase("Found nothing to save"),
                qPhrase("No cheaper model, cache setting, output cap or hour would have saved a cent. %1",
                        shown(savingsScope)));
    m_none->hide();
    connect(m_list, &FindingList::opened, this, &SavingsView::opened);
    connect(m_quotaList, &FindingList::opened, this, &SavingsView::opened);
    makeColumn(0, this)->addWidget(makePageScroller(content));
}

void SavingsView::ask() {
    constexpr std::size_t mostListed = 30;
    query().run(
        [filter = filter(), zone = service().zone(), now = service().now()](Book& book) {
            return std::pair(findSavings(book, filter, zone, now), findQuotaSavings(book, filter, zone, now));
        },
        [this](const std::pair<std::vector<Saving>, std::vector<QuotaSaving>>& answer) {
            const auto& [savings, ofPlans] = answer;
            const auto listed = std::span(savings).first(std::min(+mostListed, savings.size()));
            m_list->setFindings(savingLines(listed),
                                qPhrase("%1 together, in these days", spendText(totalOf(listed))));
            m_quotaList->setFindings(
                quotaSavingLines(std::span(ofPlans).first(std::min(+mostListed, ofPlans.size()))),
                shown(quotaSavingsNote()));
            m_none->setVisible(savings.empty() && ofPlans.empty());
        });
}

} // namespace meterbook::ui
