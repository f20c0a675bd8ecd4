#pragma once

#include "core/connectors/sync.h"

#include <QThreadPool>
#include <QTimer>

#include <atomic>

namespace meterbook::ui {

/// The window's way to the network. It has a thread of its own, so that a slow provider holds up neither
/// reading nor writing. Answers and signals arrive on the window's thread.
class SyncService : public QObject {
    Q_OBJECT
public:
    /// What some work did, in a sentence, or why it failed.
    struct Answer {
        std::string sentence;
        bool hasFailed = false;
        bool needsPassphrase = false;
    };
    using Work = std::function<Answer(Book&, const ConnectorContext&)>;
    using Answered = std::function<void(const Answer&)>;

    SyncService(ConnectorContext context, Zone zone, std::function<Instant()> clock);
    ~SyncService() override;

    /// Syncs every connection and refreshes prices now, and again after each interval.
    void start(const std::string& bookPath, std::chrono::milliseconds interval);

    void run(Work work, Answered answered);
    /// With no name, every connection.
    void sync(const std::string& name, Answered answered = {});
    /// If the user wants them daily, and today's are due.
    void refreshPrices();
    void cancel() { ++m_cancels; }
    /// Cancels, and waits until no work runs.
    void stop();
    /// It is kept in memory until the window closes.
    void setPassphrase(std::string passphrase) { m_passphrase = std::move(passphrase); }

    [[nodiscard]] const QProcessEnvironment& environment() const { return m_context.environment; }
    [[nodiscard]] bool isWorking() const { return m_pending > 0; }

Q_SIGNALS:
    void changed();
    void activityChanged();
    void pricesFailed(const QString& sentence);

private:
    ConnectorContext m_context;
    Zone m_zone;
    std::function<Instant()> m_clock;
    std::string m_path;
    std::string m_passphrase;
    int m_pending = 0;
    std::atomic<int> m_cancels = 0;
    QTimer m_timer;
    QThreadPool m_thread;
};

} // namespace meterbook::ui
