#pragma once

#include "ui/models/series_colors.h"
#include "ui/pages/overview/budget_notice.h"
#include "ui/pages/overview/cost_split_panel.h"
#include "ui/pages/overview/efficiency_tiles.h"
#include "ui/pages/overview/findings.h"
#include "ui/pages/overview/headline_tiles.h"
#include "ui/pages/overview/limits_strip.h"
#include "ui/pages/overview/prices_offer.h"
#include "ui/parts/chart_panel.h"
#include "ui/parts/filter_bar.h"
#include "ui/parts/payment_switch.h"
#include "ui/service/book_service.h"
#include "ui/widgets/notice.h"

namespace meterbook::ui {

/// How much was spent, on what, and how that compares with the period before.
class OverviewPage : public QWidget {
    Q_OBJECT
public:
    explicit OverviewPage(BookService& service);

    /// Asks about the agents' sources that are not marked as paid by subscription. An empty list withdraws
    /// the question.
    void offerSubscription(const std::vector<Source>& agentSources);

    [[nodiscard]] FilterBar& filterBar() const { return *m_filterBar; }
    [[nodiscard]] Findings& findings() const { return *m_findings; }
    /// Every chart's.
    [[nodiscard]] SeriesColors& colors() { return m_colors; }
    [[nodiscard]] Label stackedBy() const { return m_stackedBy; }
    void stackBy(Label label);

Q_SIGNALS:
    /// The view that shows is of another filter, and has been for long enough to say so; or no longer.
    void outdated(bool isOutdated);
    void opened(const meterbook::ui::RequestLink& link);
    void budgetsAsked();
    void viewShown(const meterbook::Overview& view, const std::vector<meterbook::ui::ChartSeries>& series);
    void runawayChosen(const meterbook::Runaway& runaway);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* makeDashboard();
    void askAnew();
    void followBook();
    void ask();
    void endWaiting();
    void showView(const Overview& view);
    void showState();
    void placeLimits();
    void showTeamState();
    [[nodiscard]] std::size_t listedModels(const Overview& view) const;
    void activateModelRow(int row);
    void answerSubscription(const std::vector<Source>& sources, const std::set<std::string>& subscribed);

    BookService* m_service;
    QueryTracker m_tracker;
    std::optional<Overview> m_view;
    MonthPace m_pace;
    SeriesColors m_colors;
    Label m_stackedBy = Label::Model;
    bool m_isAsking = false;
    bool m_isDue = false; ///< The book has changed since the question that is under way.
    QTimer m_patience;
    bool m_listsEveryModel = false;

    QHBoxLayout* m_header = makePageHeader(qPhrase("Overview"));
    QVBoxLayout* m_top = makeColumn(12);
    FilterBar* m_filterBar;
    BudgetNotice* m_budgets;
    Findings* m_findings;
    Notice* m_offer = new Notice(qPhrase("Subscription question"));
    PricesOffer* m_pricesOffer;
    LimitsStrip* m_limits = new LimitsStrip(*m_service);
    QVBoxLayout* m_panels = nullptr; ///< The dashboard's.
    PaymentSwitch* m_payment = new PaymentSwitch(*m_filterBar);
    QStackedLayout* m_states = new QStackedLayout;
    EmptyState* m_waiting = new EmptyState("overview");
    EmptyState* m_firstRun = new EmptyState("overview");
    EmptyState* m_noMatch = new EmptyState("calendar");
    QWidget* m_dashboard = nullptr;
    HeadlineTiles* m_headline = new HeadlineTiles;
    EfficiencyTiles* m_efficiency = new EfficiencyTiles;
    QBoxLayout* m_middleRow = makeRow(12);
    ChartPanel* m_chart = new ChartPanel({Measure::Cost, Measure::Tokens, Measure::Requests});
    TableView* m_models = new TableView(qPhrase("Usage by model"));
    CostSplitPanel* m_split = new CostSplitPanel;
    QBoxLayout* m_bottomRow = makeRow(12);
};

} // namespace meterbook::ui
