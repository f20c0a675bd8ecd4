#include "core/server/queue/call_queue.h"

#include "core/base/secrets.h"
#include "core/platform/files.h"
#include "core/sqlite/database.h"

#include <QFile>
#include <QScopeGuard>

#include <filesystem>

namespace meterbook {
namespace {

constexpr std::string_view selectCalls =
    "SELECT id, account_id, held, records, state, retries, cause, key_id, most_prompt, delivered FROM calls ";

std::string queueFolderOf(const std::string& bookPath) {
    return bookPath + ".meter";
}

std::string madeQueueFolder(const std::string& bookPath) {
    const std::string folder = queueFolderOf(bookPath);
    std::error_code error;
    if (std::filesystem::create_directory(folder, error)) {
        std::filesystem::permissions(folder, std::filesystem::perms::owner_all, error);
    }
    QFile file(std::filesystem::path(folder + "/queue.sqlite"));
    // Closing a file that exists would drop the locks that SQLite holds on it in this process.
    if (!file.open(QIODevice::WriteOnly | QIODevice::NewOnly, QFile::ReadOwner | QFile::WriteOwner) &&
        !file.exists()) {
        throw Failure(folder + ": the meter's queue cannot be created: " +
                      (error ? error.message() : file.errorString().toStdString()) + ".");
    }
    return folder;
}

std::vector<QueuedCall> readCalls(Statement row) {
    std::vector<QueuedCall> calls;
    while (row.next()) {
        // Braces evaluate from left to right, in the columns' order.
        calls.push_back({row.text(),
                         row.integer(),
                         row.amount(),
                         row.text(),
                         static_cast<CallState>(row.integer()),
                         row.integer(),
                         row.text(),
                         row.integer(),
                         {row.integer(), row.integer()}});
    }
    return calls;
}

} // namespace

CallQueue::CallQueue(const std::string& bookPath)
    : m_folder(madeQueueFolder(bookPath)), m_turn(m_folder + "/turn"),
      m_database(std::make_unique<Database>(m_folder + "/queue.sqlite")) {
    const std::scoped_lock turn(m_turn);
    const std::int64_t format = m_database->integer("PRAGMA user_version").value_or(0);
    const std::int64_t latest = lastScriptNumber(":/queue");
    if (format > latest) {
        throw Failure(m_database->path() + ": a newer Meterbook wrote this queue. Upgrade this one.");
    }
    for (std::int64_t next = format + 1; next <= latest; ++next) {
        m_database->runScript(numberedScript(":/queue", next).c_str());
    }
    // An open call must outlast its process, and only a waiting one a loss of power.
    m_database->runScript("PRAGMA synchronous = NORMAL");
}

CallQueue::~CallQueue() {
    if (m_alive) {
        std::error_code ignored;
        std::filesystem::remove(lockPathOf(m_meterId), ignored);
    }
}

bool CallQueue::existsFor(const std::string& bookPath) {
    std::error_code error;
    return std::filesystem::exists(queueFolderOf(bookPath), error);
}

/// Writers take turns for the reason that WriteLock gives.
void CallQueue::write(const std::function<void()>& change, bool isDurable) {
    const std::scoped_lock own(m_mutex);
    const std::scoped_lock turn(m_turn);
    if (std::exchange(m_isDurable, isDurable) != isDurable) {
        m_database->runScript(isDurable ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
    }
    m_database->run("BEGIN IMMEDIATE");
    const QScopeGuard undo([this] { m_database->rollBack(); });
    change();
    m_database->run("COMMIT");
}

std::string CallQueue::lockPathOf(const std::string& meterId) const {
    return m_folder + "/" + meterId + ".running";
}

bool CallQueue::isRunning(const std::string& meterId) const {
    std::error_code error;
    return std::filesystem::exists(lockPathOf(meterId), error) &&
           FileLock(lockPathOf(meterId)).isHeldElsewhere();
}

void CallQueue::enrol(const RunningMeter& meter) {
    m_meterId = randomHex(8);
    m_alive.emplace(lockPathOf(m_meterId)).lock();
    write([&] {
        std::vector<std::string> ended;
        for (Statement row = m_database->query("SELECT id FROM meters"); row.next();) {
            if (std::string id = row.text(); !isRunning(id)) {
                ended.push_back(std::move(id));
            }
        }
        for (const std::string& id : ended) {
            std::error_code ignored;
            std::filesystem::remove(lockPathOf(id), ignored);
            m_database->run("DELETE FROM meters WHERE id = ?", id);
        }
        m_database->run("INSERT INTO meters VALUES (?, ?, ?)", m_meterId, meter.url, meter.hasStripe);
    });
}

std::vector<RunningMeter> CallQueue::runningMeters() {
    const std::scoped_lock own(m_mutex);
    std::vector<RunningMeter> meters;
    for (Statement row = m_database->query("SELECT id, url, has_stripe FROM meters ORDER BY rowid");
         row.next();) {
        if (isRunning(row.text())) {
            meters.push_back({row.text(), row.boolean()});
        }
    }
    return meters;
}

void CallQueue::insert(const QueuedCall& call, Instant nextTry) {
    m_database->run("INSERT OR REPLACE INTO calls VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", call.id,
                    call.state, m_meterId, call.accountId, call.held, call.retries, toMillis(nextTry),
                    call.cause, call.records, call.keyId, call.cut.mostPrompt, call.cut.deliveredBytes);
}

void CallQueue::open(const QueuedCall& call, const std::function<void(const Holds&)>& check) {
    write([&] {
        if (call.held > Money()) {
            Statement sum = m_database->query(
                "SELECT sum(held / 1000000), sum(held % 1000000), sum(held / 1000000 * (key_id = ?2)), "
                "sum(held % 1000000 * (key_id = ?2)) FROM calls WHERE account_id = ?1 AND held > 0",
                call.accountId, call.keyId);
            sum.run();
            check({sum.wideAmount(), sum.wideAmount()});
        }
        insert(call, {});
    });
}

void CallQueue::update(const QueuedCall& call) {
    write([&] { insert(call, {}); });
}

std::vector<QueuedCall> CallQueue::abandoned() {
    static const std::string sql = std::string(selectCalls) + "WHERE state = 0 AND meter_id = ?";
    const std::scoped_lock own(m_mutex);
    std::vector<QueuedCall> calls;
    for (Statement row = m_database->query("SELECT DISTINCT meter_id FROM calls WHERE state = 0");
         row.next();) {
        if (const std::string id = row.text(); id != m_meterId && !isRunning(id)) {
            std::ranges::move(readCalls(m_database->query(sql, id)), std::back_inserter(calls));
        }
    }
    return calls;
}

void CallQueue::keep(std::span<const QueuedCall> calls, Instant nextTry) {
    write(
        [&] {
            for (const QueuedCall& call : calls) {
                insert(call, nextTry);
            }
        },
        true);
}

void CallQueue::remove(std::span<const std::string> ids) {
    write([&] {
        for (const std::string& id : ids) {
            m_database->run("DELETE FROM calls WHERE id = ?", id);
        }
    });
}

std::vector<QueuedCall> CallQueue::list(CallState state, const std::string& afterId, std::int64_t limit,
                                        Instant dueBy) {
    static const std::string sql =
        std::string(selectCalls) + "WHERE state = ? AND id > ? AND next_try <= ? ORDER BY id LIMIT ?";
    const std::scoped_lock own(m_mutex);
    return readCalls(m_database->query(sql, state, afterId, toMillis(dueBy), limit));
}

void CallQueue::putOff(std::span<const QueuedCall> calls, const std::string& cause, Instant now,
                       std::chrono::milliseconds firstWait) {
    constexpr std::int64_t mostDoublings = 8;
    write([&] {
        for (const QueuedCall& call : calls) {
            const std::int64_t retries = call.retries + 1;
            m_database->run("UPDATE calls SET (state, retries, next_try, cause) = (?, ?, ?, ?) WHERE id = ?",
                            retries < mostRetries ? CallState::Waiting : CallState::Dead, retries,
                            toMillis(now + (firstWait * (1 << std::min(retries, mostDoublings)))), cause,
                            call.id);
        }
    });
}

QueueCounts CallQueue::counts() {
    const std::scoped_lock own(m_mutex);
    Statement row = m_database->query("SELECT sum(state = 0), sum(state = 1), sum(state = 2) FROM calls");
    row.run();
    return {row.integer(), row.integer(), row.integer()};
}

} // namespace meterbook
