#pragma once

#include "ui/pages/explore/breakdown_view.h"
#include "ui/pages/explore/distribution_view.h"
#include "ui/parts/chart_panel.h"
#include "ui/parts/filter_bar.h"
#include "ui/parts/payment_switch.h"
#include "ui/parts/query_status.h"
#include "ui/widgets/notice.h"

namespace meterbook::ui {

/// What the spend is made of, why it changed, and what to do about it.
class ExplorePage : public QWidget {
    Q_OBJECT
public:
    enum class View : std::uint8_t { Breakdown, OverTime, Distributions, Change, Savings, Runaways };

    ExplorePage(BookService& service, SeriesColors& colors);

    [[nodiscard]] FilterBar& filterBar() const { return *m_filterBar; }
    /// The Overview's, which has the same filter.
    void setOverview(const Overview& view, const std::vector<ChartSeries>& series);
    void setOverviewOutdated(bool isOutdated) { setVeiled(*m_overTime, isOutdated); }
    void showView(View view) { m_tabs->choose(static_cast<int>(view)); }
    void openRunaway(const Runaway& runaway);
    void open(const RequestLink& link);

Q_SIGNALS:
    void stackChosen(meterbook::Label label);
    void sessionChosen(const std::string& session);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void spreadFilter();
    void drawOverTime();
    void showWork();
    void showChosenView();

    BookService* m_service;
    std::optional<Filter> m_filter;
    std::optional<std::pair<Overview, std::vector<ChartSeries>>> m_undrawn;
    QHBoxLayout* m_header = makePageHeader(qPhrase("Explore"));
    QVBoxLayout* m_top = makeColumn(12);
    FilterBar* m_filterBar;
    PaymentSwitch* m_payment = new PaymentSwitch(*m_filterBar);
    std::optional<std::string_view> m_leadingPayment; ///< While there are both.
    EmptyState* m_empty = new EmptyState("explore");
    bool m_isBookEmpty = false;
    Segments* m_tabs = new Segments(qPhrase("View"),
                                    {qPhrase("Breakdown"), qPhrase("Over time"), qPhrase("Distributions"),
                                     qPhrase("Why it changed"), qPhrase("What to do"), qPhrase("Runaways")});
    QueryStatus* m_work = new QueryStatus;
    QStackedLayout* m_views = new QStackedLayout;
    BreakdownView* m_breakdown;
    DistributionView* m_distributions;
    ChartPanel* m_overTime =
        new ChartPanel({Measure::Input, Measure::Output, Measure::CacheReuse, Measure::Reasoning});
};

} // namespace meterbook::ui
