#pragma once

#include "core/sessions/session_detail.h"
#include "ui/charts/timeline_chart.h"
#include "ui/models/request_link.h"
#include "ui/parts/live_query.h"
#include "ui/widgets/notice.h"
#include "ui/widgets/segments.h"
#include "ui/widgets/stat_tile.h"
#include "ui/widgets/table_view.h"

#include <QStackedLayout>

namespace meterbook::ui {

/// One whole session: its figures, its timeline, what happened in it, and what its cost was for.
class SessionView : public QWidget {
    Q_OBJECT
public:
    explicit SessionView(BookService& service);
    void open(const std::string& session);

Q_SIGNALS:
    void closed();
    void opened(const meterbook::ui::RequestLink& link);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QLayout* makeHeader();
    QLayout* makeTiles();
    QWidget* makeTimelinePanel();
    QWidget* makeEventsPanel();
    QWidget* makeSharesPanel();
    void ask();
    void showSession();
    void showFacts();
    void showTiles();
    void showTimeline();
    void showShare();
    [[nodiscard]] const UsageReport& chosenShare() const;
    void openTurn(std::size_t turn);
    void openRequests(RequestOrder order, const UsageRow* shareRow = nullptr);

    BookService* m_service;
    std::string m_id;
    std::optional<SessionDetail> m_detail;
    LiveQuery m_query;
    QueryTracker m_turnTracker;

    QPushButton* m_back = makeButton(qPhrase("‹ Sessions"), "link");
    ElidedLabel* m_title = new ElidedLabel(TextStyle::PageTitle);
    QPushButton* m_pullRequest = makeButton({});
    QWidget* m_content = new QWidget;
    QScrollArea* m_scroller = nullptr;
    QLabel* m_facts = makeParagraph({}, TextStyle::Secondary);
    Notice* m_caveats = new Notice(qPhrase("What is missing"));
    StatTile* m_cost = new StatTile(qPhrase("Cost"), new QWidget);
    StatTile* m_duration = new StatTile(qPhrase("Duration"), new QWidget);
    StatTile* m_context = new StatTile(qPhrase("Largest context"), new QWidget);
    StatTile* m_misses = new StatTile(qPhrase("Lost to cache misses"), new QWidget);
    QFrame* m_timelinePanel = makePanel();
    Segments* m_form = new Segments(qPhrase("Show as"), {qPhrase("Chart"), qPhrase("Table")});
    QStackedLayout* m_forms = new QStackedLayout;
    TimelineChart* m_chart = new TimelineChart;
    TableView* m_turns = new TableView(qPhrase("Turns"), 4);
    QHBoxLayout* m_lower = makeRow(12);
    QFrame* m_eventsPanel = makePanel();
    TableView* m_events = new TableView(qPhrase("What happened"), 1);
    /// In the order of a session's shares.
    Segments* m_shareChoice =
        new Segments(qPhrase("Cost by"), {qPhrase("Tool"), qPhrase("Subagent"), qPhrase("Skill"),
                                          qPhrase("MCP server"), qPhrase("Branch"), qPhrase("Model")});
    TableView* m_shares = new TableView(qPhrase("What it was for"));
    QLabel* m_sharing = makeParagraph({}, TextStyle::Caption);
    EmptyState* m_gone = new EmptyState("sessions");
};

} // namespace meterbook::ui
