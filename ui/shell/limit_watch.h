#pragma once

#include "ui/service/book_service.h"

namespace meterbook::ui {

/// Tells when a plan's limit is nearly used up, whichever page shows.
class LimitWatch : public QObject {
    Q_OBJECT
public:
    /// It uses up thresholds from then on, so a window that is only photographed has none.
    explicit LimitWatch(BookService& service);

Q_SIGNALS:
    /// Once for each threshold in each window.
    void alerted(const QString& message);

private:
    void check();

    BookService* m_service;
    QueryTracker m_tracker;
};

} // namespace meterbook::ui
