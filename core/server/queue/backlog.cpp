#include "core/server/queue/backlog.h"

#include "core/book/accounts.h"
#include "core/book/meter_keys.h"
#include "core/book/transaction.h"
#include "core/text/amounts.h"
#include "core/text/phrase.h"

#include <QScopeGuard>

namespace meterbook {
namespace {

constexpr std::int64_t callsAtOnce = 1000;

/// One bad call must not keep the others out, so a group that fails is tried in halves.
std::int64_t storeQueued(Book& book, CallQueue& queue, std::span<const QueuedCall> queued,
                         const Draining& draining) {
    std::vector<MeteredCall> calls;
    std::vector<std::string> ids;
    try {
        std::ranges::transform(queued, std::back_inserter(calls), fromQueued);
        storeCalls(book, calls);
    } catch (const std::exception& error) {
        if (queued.size() > 1 && dynamic_cast<const BookBusy*>(&error) == nullptr) {
            const std::int64_t stored = storeQueued(book, queue, queued.first(queued.size() / 2), draining);
            return stored + storeQueued(book, queue, queued.subspan(queued.size() / 2), draining);
        }
        if (draining.onFailure) {
            draining.onFailure(queued, error.what());
        }
        return 0;
    }
    std::ranges::transform(queued, std::back_inserter(ids), &QueuedCall::id);
    queue.remove(ids);
    return std::ssize(queued);
}

BacklogEntry backlogEntryOf(const QueuedCall& call, const std::string& account) {
    try {
        const UsageRecord first = fromQueued(call).records.front();
        return {call, account, first.time, first.labels[Label::Model]};
    } catch (const Failure&) {
        return {call, account};
    }
}

} // namespace

std::int64_t buryAbandonedCalls(Book& book, CallQueue& queue) {
    std::vector<std::string> stored;
    std::vector<QueuedCall> cut;
    for (QueuedCall& call : queue.abandoned()) {
        if (keyOfCall(book, call.id)) {
            stored.push_back(call.id);
        } else {
            call.state = CallState::Dead;
            call.held = call.cut.deliveredBytes > 0 ? call.held : Money();
            call.cause = "The meter ended before the reply did, so its usage is unknown.";
            cut.push_back(std::move(call));
        }
    }
    if (!stored.empty() || !cut.empty()) {
        queue.remove(stored);
        queue.keep(cut, {});
    }
    return std::ssize(cut);
}

std::int64_t drainQueue(Book& book, CallQueue& queue, const Draining& draining) {
    std::int64_t stored = 0;
    for (std::string lastId;;) {
        std::vector<QueuedCall> calls = queue.list(draining.state, lastId, callsAtOnce, draining.dueBy);
        if (calls.empty()) {
            return stored;
        }
        lastId = calls.back().id;
        std::erase_if(calls, [&](const QueuedCall& call) {
            return !draining.onlyId.empty() && call.id != draining.onlyId;
        });
        const std::int64_t more = calls.empty() ? 0 : storeQueued(book, queue, calls, draining);
        if (more == 0 && !calls.empty() && !draining.onFailure) {
            return stored; // The rest would fail alike, and nobody counts the tries.
        }
        stored += more;
    }
}

MetersNow catchUpWithMeters(Book& book) {
    if (!CallQueue::existsFor(book.path())) {
        return {.held = sumOfHeldCalls(book)};
    }
    const QScopeGuard restore([&, patience = book.writePatience()] { book.setWritePatience(patience); });
    book.setWritePatience(std::chrono::milliseconds(100));
    CallQueue queue(book.path());
    buryAbandonedCalls(book, queue);
    drainQueue(book, queue, {});
    return {queue.runningMeters(), queue.counts(), sumOfHeldCalls(book)};
}

std::string backlogSentence(const QueueCounts& counts) {
    std::vector<std::string> parts;
    if (counts.waiting > 0) {
        parts.push_back(grouped(counts.waiting) + " waiting for a retry");
    }
    if (counts.dead > 0) {
        parts.push_back(counted(counts.dead, "dead letter"));
    }
    return parts.empty() ? ""
                         : "The book lacks " + counted(counts.waiting + counts.dead, "metered call") + ": " +
                               joined(parts, " and ") + ".";
}

HeldSum allHolds(Book& book, std::optional<std::int64_t> accountId) {
    HeldSum sum = sumOfHeldCalls(book, accountId);
    if (CallQueue::existsFor(book.path())) {
        for (const QueuedCall& call : CallQueue(book.path()).list(CallState::Dead, {}, INT64_MAX)) {
            if (call.cut.deliveredBytes > 0 && accountId.value_or(call.accountId) == call.accountId) {
                ++sum.calls;
                sum.held += call.held;
            }
        }
    }
    return sum;
}

std::string heldCallsSentence(const HeldSum& held) {
    return held.calls == 0 ? ""
                           : phrase("%1 gave an answer and no usage, so the cost is unknown, and %2 is held.",
                                    counted(held.calls, "metered call"), dollars(held.held));
}

Backlog listBacklog(Book& book) {
    Backlog backlog;
    std::map<std::int64_t, std::string> names;
    for (const Account& account : loadAccounts(book)) {
        names[account.id] = account.name;
    }
    if (CallQueue::existsFor(book.path())) {
        CallQueue queue(book.path());
        buryAbandonedCalls(book, queue);
        backlog.meters = queue.runningMeters();
        backlog.counts = queue.counts();
        for (const CallState state : {CallState::Dead, CallState::Waiting}) {
            for (const QueuedCall& call : queue.list(state, {}, callsAtOnce)) {
                backlog.entries.push_back(backlogEntryOf(call, names[call.accountId]));
            }
        }
    }
    backlog.held = sumOfHeldCalls(book);
    for (const HeldCall& call : loadHeldCalls(book, callsAtOnce)) {
        backlog.entries.push_back({.call = {.id = call.id,
                                            .held = call.held,
                                            .records = "[]",
                                            .cause = phrase("It sent %1 of its reply, and no usage.",
                                                            counted(call.deliveredBytes, "byte")),
                                            .cut = {call.mostPrompt, call.deliveredBytes}},
                                   .account = names[call.accountId],
                                   .time = call.time,
                                   .model = call.model,
                                   .isHeld = true});
    }
    return backlog;
}

Result<std::string> endHolds(Book& book, const std::string& id, Money charge) {
    std::vector<HeldCall> calls = loadHeldCalls(book);
    std::erase_if(calls, [&](const HeldCall& call) { return !id.empty() && call.id != id; });
    if (calls.empty()) {
        return fail(id.empty() ? phrase("No call keeps a hold.")
                               : phrase("The call %1 keeps no hold.", quote(id)));
    }
    Money least = Money::fromPicos(INT64_MAX / 2);
    for (const HeldCall& call : calls) {
        least = call.held.isZero() ? least : std::min(least, call.held);
    }
    if (charge.isNegative() || charge > least) {
        return fail(phrase("A call cannot be charged more than it holds, which is %1, nor less than nothing.",
                           exactDollars(least)));
    }
    decideHeldCalls(book, calls, charge);
    return charge.isZero() ? phrase("Released %1, at no further charge.", counted(std::ssize(calls), "call"))
                           : phrase("Charged %1 for each of %2.", exactDollars(charge),
                                    counted(std::ssize(calls), "call"));
}

Result<std::string> replayBacklog(Book& book, const std::string& id) {
    std::int64_t stored = 0;
    std::int64_t failed = 0;
    std::string lastCause;
    const auto noteFailure = [&](std::span<const QueuedCall> calls, const std::string& cause) {
        failed += std::ssize(calls);
        lastCause = cause;
    };
    if (CallQueue::existsFor(book.path())) {
        CallQueue queue(book.path());
        buryAbandonedCalls(book, queue);
        for (const CallState state : {CallState::Dead, CallState::Waiting}) {
            stored += drainQueue(book, queue, {.state = state, .onlyId = id, .onFailure = noteFailure});
        }
    }
    if (failed > 0) {
        return fail("Stored " + counted(stored, "call") + ", and kept " + grouped(failed) +
                    " in the queue. " + lastCause);
    }
    if (stored == 0 && !id.empty()) {
        return fail("The queue has no call " + quote(id) + ".");
    }
    return stored == 0 ? "The queue is empty." : "Stored " + counted(stored, "call") + ".";
}

Result<std::string> discardDeadLetter(Book& book, const std::string& id) {
    if (CallQueue::existsFor(book.path()) && !id.empty()) {
        CallQueue queue(book.path());
        for (const QueuedCall& call : queue.list(CallState::Dead, {}, INT64_MAX)) {
            if (call.id == id) {
                queue.remove({&id, 1});
                return "Discarded " + id + ". It will never be in the book.";
            }
        }
    }
    return fail("The queue has no dead letter " + quote(id) + ".");
}

} // namespace meterbook
