#include "core/team/push/push.h"

#include "core/book/meter_keys.h"
#include "core/book/tags.h"
#include "core/book/transaction.h"
#include "core/team/pull/open_matters.h"
#include "core/team/pull/pull.h"
#include "core/team/pull/shared_tables.h"
#include "core/team/push/enrolment.h"
#include "core/team/push/file_outlines.h"
#include "core/team/push/former_selves.h"
#include "core/team/push/held_recounts.h"
#include "core/team/push/outline_pairs.h"
#include "core/team/push/team_sessions.h"
#include "core/team/team_book.h"

#include <QScopeGuard>
#include <QSysInfo>
#include <QThread>

#include <future>

namespace meterbook {
namespace {

constexpr std::int64_t requestsInBatch = 25'000;

/// A batch of new requests, on its way over a connection of its own while the next is made.
class Lane {
public:
    Lane(const SettingsSource& settings, const CancelCheck& isCancelled)
        : m_server(settings,
                   [this, isCancelled] { return m_isAbandoned || (isCancelled && isCancelled()); }) {}
    ~Lane() { m_isAbandoned = true; }
    Q_DISABLE_COPY(Lane)

    struct Batch {
        CopyLines lines;
        std::int64_t requests = 0;
        std::int64_t cursor = 0;
    };

    [[nodiscard]] bool isBusy() const { return m_known.valid(); }
    [[nodiscard]] const Batch& batch() const { return m_batch; }

    /// Leaves `batch` with the memory of the last.
    void start(Batch& batch, const std::string& pricing) {
        std::swap(m_batch, batch);
        m_known =
            std::async(std::launch::async, [this, pricing] { return addBatch(m_server, m_batch, pricing); });
    }

    [[nodiscard]] std::vector<Key> finish() { return m_known.get(); }

    /// Returns the keys that the server knew, whose requests it has not taken.
    static std::vector<Key> addBatch(TeamServer& server, const Batch& batch, const std::string& pricing) {
        std::vector<Key> known;
        if (batch.requests > 0) {
            server.makeStage();
            TeamServer::Transaction transaction(server);
            server.stage("requests", serverRequestColumns(), batch.lines);
            server.forEachRow("SELECT add_requests($1)", {pricing},
                              [&](ServerRow& row) { known.push_back(row.key()); });
            transaction.commit();
        }
        return known;
    }

private:
    std::atomic<bool> m_isAbandoned = false;
    TeamServer m_server;
    TeamServer::Visit m_visit{m_server};
    Batch m_batch;
    std::future<std::vector<Key>> m_known; ///< Last, so that its thread ends before the rest goes.
};

/// One attempt, by the terms that the team has as it begins.
class Pass {
public:
    Pass(Book& copy, const PushOptions& options, PushOutcome& outcome)
        : m_server(&serverOf(copy)), m_options(&options), m_outcome(&outcome), m_pricing(copy),
          m_self{.member = pulledMember(copy), .machine = QSysInfo::machineHostName().toStdString()} {}

    void run(Book& own) {
        m_outcome->isCopy = enrolBook(*m_server, own, m_self.machine) || m_outcome->isCopy;
        m_self.book = pushingIdOf(own);
        if (shareOutlines(*m_server, own, m_self.book, m_pricing.catalogue())) {
            m_compared = pairOutlines(*m_server, m_self.book);
        }
        m_outcome->counts += deriveUnsettled(*m_server, m_pricing);
        releaseRecounts(*m_server, own, m_self.book);
        Outbox outbox(own, m_self, m_pricing.origins());
        m_recounts = std::make_unique<HeldRecounts>(own);
        pushRequests(outbox);
        for (std::vector<Key> keys; !(keys = outbox.readChangedKeys(keysInBatch)).empty();) {
            m_outcome->counts += takeBackKeys(*m_server, m_pricing, own, m_self, settle(outbox, keys));
            outbox.markKeysPushed(countBatch(outbox));
        }
        m_outcome->counts += takeBackFromFormerSelves(*m_server, m_pricing, own, m_self);
        shareOwnQuestions(*m_server, own, m_self.book);
        m_outcome->leftOut = outbox.leftOut();
        m_outcome->reports = pushReports(*m_server, own, m_self.book);
        const WaitingRequests& waiting = m_outcome->waiting = m_recounts->waiting();
        const TagKeys tags = sharedTagKeys(own);
        const bool hidesMeter = requireMembership(own).exclusions.covers({.path = std::string(meterPath)});
        // Finance may have accepted this very recount while the push ran.
        m_server->run("UPDATE books SET pushed_at = now(), recounted_requests = $2, debit_change = $3, "
                      "shared_tags = $4, key_holders = $5, "
                      "is_recount_accepted = is_recount_accepted AND (recounted_requests, debit_change) = "
                      "($2, $3) WHERE member = session_user AND id = $1",
                      {m_self.book, std::to_string(waiting.requests), waiting.debitChange.toString(),
                       arrayParameter(std::vector(tags.begin(), tags.end())),
                       arrayParameter(hidesMeter ? std::vector<std::string>() : keyHolders(own))});
        // Last, since the sessions of a book whose recount waits must wait too.
        m_outcome->counts += deriveSessions(*m_server, m_pricing, m_self.member);
    }

    /// The corrections that this pass has found, and the open questions on this member's files.
    void tellOfPairs(Book& copy) const {
        if (!m_compared.empty()) {
            pullPricing(copy);
        }
        for (const VersionPair& pair : pulledPairs(copy)) {
            const Source own{.path = m_self.member};
            if ((own.contains(pair.olderPath) || own.contains(pair.newerPath)) &&
                (pair.isOpen() ||
                 (pair.answer != Answer::Adds && m_compared.contains({pair.olderId, pair.newerId})))) {
                m_outcome->pairs.push_back(pair);
            }
        }
    }

private:
    bool readBatch(Outbox& outbox, Lane::Batch& batch) {
        batch.lines.clear();
        batch.requests = 0;
        const std::optional<std::int64_t> cursor =
            outbox.readRequests(requestsInBatch, [&](StoredRequest& request) {
                if (m_recounts->of(request.sighting.record.key) != Recount::Unknown) {
                    return; // It is among the changed keys.
                }
                m_pricing.expectMonthOf(request.sighting.record.time);
                const Labels& labels = m_pricing.describe(request);
                addRequestLine(batch.lines, request, labels, m_pricing.origins());
                ++batch.requests;
            });
        batch.cursor = cursor.value_or(0);
        m_pricing.addMonths(*m_server);
        m_pricing.shareCards(*m_server);
        return cursor.has_value();
    }

    void pushRequests(Outbox& outbox) {
        Lane::Batch batch;
        if (outbox.size() <= requestsInBatch) {
            if (readBatch(outbox, batch)) {
                endBatch(outbox, batch, Lane::addBatch(*m_server, batch, m_pricing.stamp()));
            }
            return;
        }
        std::array<Lane, 2> lanes{
            {{m_server->settings(), m_options->isCancelled}, {m_server->settings(), m_options->isCancelled}}};
        for (std::size_t turn = 0; turn == 0 || std::ranges::any_of(lanes, &Lane::isBusy); ++turn) {
            Lane& lane = lanes.at(turn % lanes.size());
            const bool hasMore = readBatch(outbox, batch);
            if (lane.isBusy()) {
                endBatch(outbox, lane.batch(), lane.finish());
            }
            if (hasMore) {
                lane.start(batch, m_pricing.stamp());
            }
        }
    }

    void endBatch(Outbox& outbox, const Lane::Batch& batch, const std::vector<Key>& known) {
        m_outcome->counts.added += batch.requests - std::ssize(known);
        for (std::size_t first = 0; first < known.size(); first += keysInBatch) {
            settle(outbox, std::span(known).subspan(first, std::min(keysInBatch, known.size() - first)));
        }
        outbox.markRequestsPushed(batch.cursor, countBatch(outbox));
    }

    std::vector<SharedKey> settle(Outbox& outbox, std::span<const Key> keys) {
        std::vector<SharedKey> shared = outbox.sightingsOf(keys);
        for (SharedKey& each : shared) {
            each.recount = m_recounts->of(each.key);
        }
        m_outcome->counts += settleKeys(*m_server, m_pricing, m_self, shared);
        m_recounts->note(shared);
        return shared;
    }

    std::int64_t countBatch(const Outbox& outbox) {
        if (m_options->onProgress) {
            m_options->onProgress(outbox.position(), outbox.size());
        }
        return std::stoll(m_server->value("UPDATE books SET batches = batches + 1 WHERE member = "
                                          "session_user AND id = $1 RETURNING batches",
                                          {m_self.book}));
    }

    TeamServer* m_server;
    const PushOptions* m_options;
    PushOutcome* m_outcome;
    PushPricing m_pricing;
    TeamSource m_self;
    std::unique_ptr<HeldRecounts> m_recounts;
    std::set<std::pair<std::int64_t, std::int64_t>> m_compared;
};

void pause(const CancelCheck& isCancelled) {
    constexpr unsigned long millis = 250;
    QThread::msleep(millis);
    if (isCancelled && isCancelled()) {
        throw Cancelled();
    }
}

PushOutcome pushPatiently(Book& own, Book& copy, const PushOptions& options) {
    PushOutcome outcome;
    std::optional<QDeadlineTimer>
        patience; // It runs from the first of some faults with no progress between them.
    bool hasConnected = false;
    PushOptions watched = options;
    watched.onProgress = [&](std::int64_t done, std::int64_t all) {
        patience.reset();
        if (options.onProgress) {
            options.onProgress(done, all);
        }
    };
    const auto mayRetry = [&] {
        patience = patience.value_or(QDeadlineTimer(options.patience));
        return hasConnected && !patience->hasExpired();
    };
    for (;; pause(options.isCancelled)) {
        try {
            const TeamServer::Visit connected(serverOf(copy));
            serverOf(copy).tryAfresh();
            pullPricing(copy);
            hasConnected = true;
            std::optional<Snapshot> pricing(std::in_place, copy);
            Pass pass(copy, watched, outcome);
            pricing.reset();
            pass.run(own);
            pass.tellOfPairs(copy);
            return outcome;
        } catch (const StoreUnreachable&) {
            if (!mayRetry()) {
                throw;
            }
        } catch (const TeamConflict&) {
            if (!mayRetry()) {
                throw;
            }
        }
    }
}

} // namespace

PushOutcome pushToTeam(Book& own, Book& copy, const PushOptions& options) {
    const PushLock lock(own, options.isCancelled);
    copy.setCancelCheck(options.isCancelled);
    try {
        const PushOutcome outcome = pushPatiently(own, copy, options);
        notePushEnded(own, {});
        return outcome;
    } catch (const Cancelled&) {
        throw;
    } catch (const Failure& failure) {
        notePushEnded(own, failure.what());
        throw;
    }
}

} // namespace meterbook
