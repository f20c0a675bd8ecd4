// The calls that wait outside the book, and their way back into it.
#pragma once

#include "core/book/held_calls.h"
#include "core/server/queue/metered_call.h"

namespace meterbook {

/// Makes dead letters of the calls that were under way when their meter ended, and says how many there were.
std::int64_t buryAbandonedCalls(Book& book, CallQueue& queue);

struct Draining {
    CallState state = CallState::Waiting;
    Instant dueBy = Instant::max();
    std::string onlyId; ///< Empty for all.
    /// Is given the calls that could not be stored, and the cause.
    std::function<void(std::span<const QueuedCall>, const std::string&)> onFailure;
};

/// Stores queued calls and takes them out of the queue. Says how many it stored.
std::int64_t drainQueue(Book& book, CallQueue& queue, const Draining& draining);

struct MetersNow {
    std::vector<RunningMeter> meters;
    QueueCounts counts;
    HeldSum held;
};

/// Stores what waits, if the book can be written at once, and says what is left. Throws a Failure if the
/// queue cannot be read.
[[nodiscard]] MetersNow catchUpWithMeters(Book& book);
/// Empty if nothing waits and nothing is dead.
[[nodiscard]] std::string backlogSentence(const QueueCounts& counts);

/// What calls with no usage hold of one balance, or of all: those in the book, and dead letters.
[[nodiscard]] HeldSum allHolds(Book& book, std::optional<std::int64_t> accountId = std::nullopt);
/// Empty if no call keeps a hold.
[[nodiscard]] std::string heldCallsSentence(const HeldSum& held);

/// A queued or held call as people see it.
struct BacklogEntry {
    QueuedCall call;
    std::string account;
    std::optional<Instant> time; ///< These two are its first request's, unless that is damaged.
    std::string model;
    bool isHeld = false; ///< It is in the book, with no usage.
};

struct Backlog : MetersNow {
    std::vector<BacklogEntry>
        entries; ///< The first thousand dead letters, then as many of those that wait, and of the held ones.
};

[[nodiscard]] Backlog listBacklog(Book& book);

/// Stores a queued call, or with no id all of them, and gives a sentence on that.
[[nodiscard]] Result<std::string> replayBacklog(Book& book, const std::string& id);
/// Ends the hold of one call, or with no id of all, and charges each this much.
[[nodiscard]] Result<std::string> endHolds(Book& book, const std::string& id, Money charge);
/// Drops a dead letter for good.
[[nodiscard]] Result<std::string> discardDeadLetter(Book& book, const std::string& id);

} // namespace meterbook
