// What Claude Code's status line shows. Nothing here waits for another writer.
#pragma once

#include "core/base/zone.h"
#include "core/book/transaction.h"
#include "core/formats/status_input.h"
#include "core/import/agent_folders.h"
#include "core/import/book_opening.h"
#include "core/usage/totals.h"

namespace meterbook {

/// Null if it cannot be read now, as while another process upgrades it.
[[nodiscard]] std::unique_ptr<Book> openBookAtOnce(const BookChoice& choice);

/// What a session's logs hold beyond the book.
struct UnstoredUsage {
    Totals ofSession;
    Totals ofToday;
    std::optional<Instant> lastReply;
};

/// Reads the transcript and its subagents' logs into the watched sources that hold them, as an import would.
/// Where there is none, or another process is writing, it stores nothing and returns what the book lacks.
/// It begins `snapshot`, in which the book and that add up.
[[nodiscard]] UnstoredUsage catchUpWithSession(Book& book, const StatusInput& status,
                                               std::span<const AgentFolder> agents, const Zone& zone,
                                               Instant now, std::optional<Snapshot>& snapshot);

/// Those of the status's readings that say something new, with their times. A figure comes with a reply, so
/// a mere redraw is no reading.
[[nodiscard]] std::vector<LimitReading> newReadings(const StatusInput& status,
                                                    std::span<const LimitReading> known,
                                                    std::optional<Instant> lastReply, Instant now);

} // namespace meterbook
