// The notes that agents' logs have given of their sessions and limits. They stay in their owner's book.
#pragma once

#include "core/book/book.h"
#include "core/usage/agent_notes.h"

namespace meterbook {

/// Call this inside a WriteTransaction.
void storeAgentNotes(Book& book, std::int64_t sourceId, const AgentNotes& notes);

/// By session, kind and time.
[[nodiscard]] std::vector<SessionNote> loadSessionNotes(Book& book, std::span<const std::string> sessions);
/// Those seen in this span, both ends included, oldest first.
[[nodiscard]] std::vector<LimitReading> loadLimitReadings(Book& book, Instant first, Instant last);

using SessionTitles = std::map<std::string, std::string>;
/// By session, for those that have one. They are users' text, for their owner's eyes alone.
[[nodiscard]] SessionTitles sessionTitles(Book& book, std::span<const std::string> sessions);

[[nodiscard]] bool keepsTitles(Book& book);
/// Turning them off erases them. Turning them on has the files read again.
void setKeepsTitles(Book& book, bool isOn);

} // namespace meterbook
