#pragma once

#include "core/insights/limits/limit_window.h"
#include "core/usage/totals.h"
#include "ui/service/book_service.h"

#include <QMenu>
#include <QSystemTrayIcon>

namespace meterbook::ui {

/// Today's spend and the plans' limits in the desktop's tray, whatever the window's filters are.
class TrayIcon : public QSystemTrayIcon {
    Q_OBJECT
public:
    TrayIcon(QWidget& window, BookService& service);

private:
    void ask();
    void showTotals();
    void raiseWindow();

    QWidget* m_window;
    BookService* m_service;
    QueryTracker m_tracker;
    QMenu m_menu;
    QAction* m_today;
    QAction* m_separator = m_menu.addSeparator();
    std::vector<std::unique_ptr<QAction>> m_limitEntries;
    QTimer m_ageing;
    std::optional<Totals> m_totals;
    std::vector<LimitWindow> m_limits;
};

} // namespace meterbook::ui
