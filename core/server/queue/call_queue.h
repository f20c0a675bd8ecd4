// The meter's queue: its calls that are not in the book yet.
#pragma once

#include "core/base/instant.h"
#include "core/base/money.h"
#include "core/platform/file_lock.h"

#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace meterbook {

class Database;

/// Queues store the numbers.
enum class CallState : std::uint8_t { Open = 0, Waiting = 1, Dead = 2 };

/// What is known of a call that has delivered an answer and no usage. Zero for any other.
struct Cut {
    std::int64_t mostPrompt = 0; ///< Tokens that its prompt can have beyond those that are known.
    std::int64_t deliveredBytes = 0;
};

/// What calls in the queue hold.
struct Holds {
    Money ofAccount;
    Money ofKey;
};

/// A metered call, or a batch of events, that is not in the book yet.
struct QueuedCall {
    std::string id;
    std::int64_t accountId = 0;
    Money held;          ///< Of the account's balance, for as long as the call is here.
    std::string records; ///< JSON. While the call is open, what is known before its reply.
    CallState state = CallState::Open;
    std::int64_t retries = 0;
    std::string cause; ///< Why it is not in the book.
    std::int64_t keyId = 0;
    Cut cut;
};

struct QueueCounts {
    std::int64_t open = 0;
    std::int64_t waiting = 0;
    std::int64_t dead = 0;

    bool operator==(const QueueCounts&) const = default;
};

struct RunningMeter {
    std::string url;
    bool hasStripe = false;

    bool operator==(const RunningMeter&) const = default;
};

/// The calls that a book's meters have under way, or could not store. It is a database of its own, in a
/// folder beside the book, so it works while the book is locked, and several meters share its holds. Any
/// thread may use it.
class CallQueue {
public:
    static constexpr std::int64_t mostRetries = 12;

    explicit CallQueue(const std::string& bookPath);
    ~CallQueue();
    Q_DISABLE_COPY(CallQueue)

    [[nodiscard]] static bool existsFor(const std::string& bookPath);

    /// Lists this process as a meter, for as long as this object lives.
    void enrol(const RunningMeter& meter);
    [[nodiscard]] std::vector<RunningMeter> runningMeters();

    /// Notes a call that is about to be forwarded. If it holds anything, `check` is first given what its
    /// account and its key hold already, and may throw. No other call opens in between.
    void open(const QueuedCall& call, const std::function<void(const Holds&)>& check);
    /// Of one that is open.
    void update(const QueuedCall& call);
    /// The open calls of meters that have ended.
    [[nodiscard]] std::vector<QueuedCall> abandoned();

    /// Stores them durably, in place of any with their ids.
    void keep(std::span<const QueuedCall> calls, Instant nextTry);
    void remove(std::span<const std::string> ids);

    /// Oldest first, from after this id on. Those that are not due by then are left out.
    [[nodiscard]] std::vector<QueuedCall> list(CallState state, const std::string& afterId,
                                               std::int64_t limit, Instant dueBy = Instant::max());
    /// Counts a failed retry. The wait doubles with each, and after the last the call is dead.
    void putOff(std::span<const QueuedCall> calls, const std::string& cause, Instant now,
                std::chrono::milliseconds firstWait);
    [[nodiscard]] QueueCounts counts();

private:
    void write(const std::function<void()>& change, bool isDurable = false);
    void insert(const QueuedCall& call, Instant nextTry);
    [[nodiscard]] std::string lockPathOf(const std::string& meterId) const;
    [[nodiscard]] bool isRunning(const std::string& meterId) const;

    std::string m_folder;
    std::mutex m_mutex;
    FileLock m_turn;
    std::unique_ptr<Database> m_database;
    bool m_isDurable = false; ///< How the last commit was made.
    std::string m_meterId;
    std::optional<FileLock> m_alive;
};

} // namespace meterbook
