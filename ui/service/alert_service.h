#pragma once

#include "core/alerts/sending.h"
#include "ui/service/book_service.h"

namespace meterbook::ui {

/// Sends the book's alerts while the window is open, on the network's thread, and knows their targets.
class AlertService : public QObject {
    Q_OBJECT
public:
    using Work = std::function<std::string(const Sending&)>;

    explicit AlertService(BookService& service);

    /// Until this is called nothing is sent unasked, so that taking a screenshot alerts nobody.
    void startSending();
    /// Reads the targets again, which another program may have changed.
    void refresh();
    /// The work gives a sentence, or throws.
    void run(Work work, SyncService::Answered answered);
    void sendNow(SyncService::Answered answered = {});

    [[nodiscard]] const std::vector<AlertTarget>& targets() const { return m_targets; }
    /// Why they could not be read.
    [[nodiscard]] const std::string& fault() const { return m_fault; }

Q_SIGNALS:
    void changed();

private:
    [[nodiscard]] std::function<Sending(Book&, const ConnectorContext&)> sendingMaker() const;
    void sendIfDue();

    BookService* m_service;
    QueryTracker m_tracker;
    std::vector<AlertTarget> m_targets;
    std::string m_fault;
    bool m_isDue = true;
    QTimer m_rest;  ///< A book that keeps changing is checked once a minute.
    QTimer m_sweep; ///< For retries, and for the team's book.
};

} // namespace meterbook::ui
