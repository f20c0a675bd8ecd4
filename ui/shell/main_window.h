// The window: its sidebar, pages, menus and status line.
#pragma once

#include "ui/pages/budgets/budgets_page.h"
#include "ui/pages/estimate/estimate_page.h"
#include "ui/pages/explore/explore_page.h"
#include "ui/pages/overview/overview_page.h"
#include "ui/pages/sessions/sessions_page.h"
#include "ui/pages/sources/sources_page.h"
#include "ui/shell/budget_watch.h"
#include "ui/shell/preferences.h"
#include "ui/shell/sidebar.h"
#include "ui/shell/status_line.h"
#include "ui/shell/tray_icon.h"

#include <QMenuBar>

namespace meterbook::ui {

class MainWindow : public QWidget {
    Q_OBJECT
public:
    explicit MainWindow(ServiceOptions options);
    ~MainWindow() override;

    [[nodiscard]] static QStringList pageTitles();
    /// Letter case does not matter.
    void showPage(const QString& title);
    /// On the Sessions page. A page asks for this with a RequestLink that names the session.
    void openSession(const std::string& session);
    /// Shows its estimate.
    void openPrompt(const std::string& path);

    [[nodiscard]] BookService& service() { return m_service; }
    [[nodiscard]] BudgetWatch& budgets() { return m_budgets; }
    [[nodiscard]] AlertService& alerts() { return m_alerts; }
    [[nodiscard]] TrayIcon& tray() { return m_tray; }

    /// Takes up the size, page and filter that were left.
    void restore(const Preferences& preferences);
    /// Those that it was given, with its size, page and filter as they are now.
    [[nodiscard]] Preferences preferences() const;

Q_SIGNALS:
    /// They take a new window.
    void settingsChosen(const meterbook::ui::Preferences& preferences);

protected:
    bool focusNextPrevChild(bool isNext) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    // These are in menus.cpp.
    QWidget* makeMenuBar();
    void addFileMenu(QMenuBar& bar);
    void addViewMenu(QMenuBar& bar);
    void addHelpMenu(QMenuBar& bar);
    void askToSaveChart(QWidget* chart, const QString& suffix);
    void askToSaveReport();

    void openRequests(const RequestLink& link);
    void linkSessions();
    void linkExplore();
    void linkBudgets();
    void askAboutSources();
    void askAboutBalances();
    void tell(const QString& message);
    void showFailure(const QString& message);

    BookService m_service;
    AlertService m_alerts{m_service};
    Preferences m_preferences;
    QueryTracker m_tracker;
    QueryTracker m_balancesTracker;
    Sidebar* m_sidebar;
    QStackedLayout* m_pages = new QStackedLayout;
    OverviewPage* m_overview;
    SessionsPage* m_sessions = new SessionsPage(m_service);
    ExplorePage* m_explore;
    BudgetsPage* m_budgetsPage;
    EstimatePage* m_estimate;
    SourcesPage* m_sources;
    EmptyState* m_failure = new EmptyState("warning");
    Notice* m_message = new Notice(qPhrase("Message"));
    StatusLine* m_status;
    BudgetWatch m_budgets{m_service};
    TrayIcon m_tray{*this, m_service};
};

} // namespace meterbook::ui
