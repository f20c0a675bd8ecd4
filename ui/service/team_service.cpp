#include "ui/service/team_service.h"

#include "core/reports/wording.h"
#include "core/team/pull/pull.h"
#include "core/team/team_book.h"
#include "core/team/team_wording.h"

namespace meterbook::ui {

TeamService::TeamService(SyncService& network, Zone zone, std::chrono::milliseconds interval)
    : m_network(&network), m_zone(std::move(zone)) {
    m_timer.setInterval(interval);
    connect(&m_timer, &QTimer::timeout, this, [this] {
        if (!isSyncing()) {
            sync();
        }
    });
}

std::optional<TeamStatus> TeamService::readStatus(Book& own) const {
    return loadMembership(own) ? std::optional(teamStatus(own, *openCopy(own.path()))) : std::nullopt;
}

void TeamService::setStatus(const std::optional<TeamStatus>& status) {
    const bool wasMember = std::exchange(m_status, status).has_value();
    if (status && !wasMember) {
        m_timer.start();
        sync();
    } else if (!status && wasMember) {
        m_timer.stop();
        m_fault.clear();
        show(false);
    }
    Q_EMIT stateChanged();
}

void TeamService::show(bool isShown) {
    if (std::exchange(m_isShown, isShown) != isShown) {
        if (isShown) {
            sync();
        }
        Q_EMIT switched();
        Q_EMIT stateChanged();
    }
}

std::unique_ptr<Book> TeamService::openCopy(const std::string& ownPath) const {
    return openTeamBook(ownPath, [access = m_access] {
        const std::scoped_lock lock(access->mutex);
        if (!access->settings) {
            throw StoreUnreachable(phrase(
                "The team's server cannot be asked without its password. Choose Sync now, under Sources."));
        }
        return *access->settings;
    });
}

void TeamService::unlock(const Membership& membership, const ConnectorContext& context) {
    const std::string identity = membership.address + membership.passwordName;
    if (m_access->identity != identity) { // This thread alone changes it.
        PostgresSettings settings = settingsOf(membership, context)();
        const std::scoped_lock lock(m_access->mutex);
        m_access->settings = std::move(settings);
        m_access->identity = identity;
    }
}

std::unique_ptr<Book> TeamService::openUnlocked(Book& own, const ConnectorContext& context) {
    unlock(requireMembership(own), context);
    std::unique_ptr<Book> copy = openCopy(own.path());
    copy->setCancelCheck(context.http.isCancelled);
    return copy;
}

void TeamService::run(Work work, SyncService::Answered answered) {
    m_network->run(
        [this, work = std::move(work)](Book& own, const ConnectorContext& context) {
            return work(own, *openUnlocked(own, context), context.http.isCancelled);
        },
        std::move(answered));
}

void TeamService::showProgress(std::int64_t done, std::int64_t all) {
    callLater(*this, [this, done, all] {
        m_progress = phrase("Pushing %1 of %2", grouped(done), grouped(all));
        Q_EMIT stateChanged();
    });
}

void TeamService::sync(SyncService::Answered answered, bool startsSharing) {
    const auto disputes = std::make_shared<std::string>();
    const auto work = [this, startsSharing, disputes, isShown = m_isShown](Book& own, Book& copy,
                                                                           const CancelCheck& isCancelled) {
        SyncService::Answer answer{phrase("Pulled the team's cards.")};
        try {
            if (startsSharing || requireMembership(own).isSharing) {
                answer.sentence = pushSentence(pushToTeam(
                    own, copy,
                    {.isCancelled = isCancelled, .onProgress = [this](std::int64_t done, std::int64_t all) {
                         showProgress(done, all);
                     }}));
            }
        } catch (const StoreUnreachable&) {
            throw;
        } catch (const Failure& failure) {
            answer = {failure.what(), true}; // The pull may still work.
        }
        if (isShown) {
            pullTeam(own, copy, m_zone);
            *disputes = disputesSentence(copy);
        } else {
            pullCards(own, copy);
        }
        return answer;
    };
    ++m_syncs;
    run(work, [this, disputes, answered = std::move(answered)](const SyncService::Answer& answer) {
        --m_syncs;
        m_progress.clear();
        m_fault = answer.hasFailed && m_status ? answer.sentence : "";
        m_disputes = answer.hasFailed && disputes->empty() ? m_disputes : *disputes;
        if (answered) {
            answered(answer);
        }
        Q_EMIT pulled();
        Q_EMIT stateChanged();
    });
    Q_EMIT stateChanged();
}

} // namespace meterbook::ui
