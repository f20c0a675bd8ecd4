#pragma once

#include "core/insights/limits/limit_window.h"
#include "ui/service/book_service.h"

#include <QGridLayout>
#include <QWidget>

namespace meterbook::ui {

class LimitGauge;

/// The user's own plans' limits, whatever the filter. Hidden when it has nothing to show.
class LimitsStrip : public QWidget {
    Q_OBJECT
public:
    explicit LimitsStrip(BookService& service);

Q_SIGNALS:
    void sessionOpened(const std::string& session);

private:
    void ask();
    void showWindows(std::vector<LimitWindow> windows, bool offersStatusLine);

    BookService* m_service;
    QueryTracker m_tracker;
    QTimer m_ageing;
    QGridLayout* m_grid = new QGridLayout(this);
    QWidget* m_offer;
    std::vector<LimitGauge*> m_gauges;
    std::vector<LimitWindow> m_windows;
};

} // namespace meterbook::ui
