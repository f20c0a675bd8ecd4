#pragma once

#include "core/team/push/push.h"
#include "core/team/team_status.h"
#include "ui/service/sync_service.h"

#include <mutex>

namespace meterbook::ui {

/// Keeps the book in step with its team, on the network's thread, and knows whether the window shows the
/// team.
class TeamService : public QObject {
    Q_OBJECT

public:
    using Work = std::function<SyncService::Answer(Book& own, Book& copy, const CancelCheck&)>;

    TeamService(SyncService& network, Zone zone, std::chrono::milliseconds interval);

    /// Nothing for a book that is in no team.
    [[nodiscard]] const std::optional<TeamStatus>& status() const { return m_status; }
    /// The same from any thread.
    [[nodiscard]] std::optional<TeamStatus> readStatus(Book& own) const;
    void setStatus(const std::optional<TeamStatus>& status);

    [[nodiscard]] bool isShown() const { return m_isShown; }
    /// The team is shown to someone who cannot change its cards and accounts.
    [[nodiscard]] bool isShownToMember() const { return m_isShown && m_status && !m_status->isFinance; }
    void show(bool isShown);

    /// Any thread may call this. The server is out of the copy's reach until a sync has found the password.
    [[nodiscard]] std::unique_ptr<Book> openCopy(const std::string& ownPath) const;
    /// The same for the network's thread, which finds the password first.
    [[nodiscard]] std::unique_ptr<Book> openUnlocked(Book& own, const ConnectorContext& context);

    /// Pushes if the user has begun to, or `startsSharing`. Then it pulls: the sums too, while they are
    /// shown.
    void sync(SyncService::Answered answered = {}, bool startsSharing = false);
    void run(Work work, SyncService::Answered answered);
    [[nodiscard]] bool isSyncing() const { return m_syncs > 0; }
    /// Of a push that is under way.
    [[nodiscard]] const std::string& progress() const { return m_progress; }
    /// Why the last sync failed.
    [[nodiscard]] const std::string& fault() const { return m_fault; }
    /// On members' reports from providers that disagreed at the last pull.
    [[nodiscard]] const std::string& disputes() const { return m_disputes; }

Q_SIGNALS:
    /// Between the book and its team.
    void switched();
    void pulled();
    void stateChanged();

private:
    /// Shared with the threads that read the copy.
    struct Access {
        std::mutex mutex;
        std::string identity;
        std::optional<PostgresSettings> settings;
    };

    void unlock(const Membership& membership, const ConnectorContext& context);
    void showProgress(std::int64_t done, std::int64_t all);

    SyncService* m_network;
    Zone m_zone;
    std::shared_ptr<Access> m_access = std::make_shared<Access>();
    std::optional<TeamStatus> m_status;
    bool m_isShown = false;
    int m_syncs = 0;
    std::string m_progress;
    std::string m_fault;
    std::string m_disputes;
    QTimer m_timer;
};

} // namespace meterbook::ui
