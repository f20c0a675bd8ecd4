// How a session is named to its owner. A title is for the window and the terminal, and never for what is
// sent.
#pragma once

#include "core/book/agent_notes.h"
#include "core/reports/usage_report.h"

namespace meterbook {

/// The start of a UUID, or the whole of any other id.
[[nodiscard]] std::string shortSessionId(const std::string& id);
/// Cut to fit a table's cell or a sentence.
[[nodiscard]] std::string shortTitle(const std::string& title);
/// "Mend the cart (3f2a9c21-07be)", or the id of a session that has no title among these.
[[nodiscard]] std::string sessionName(const std::string& id, const SessionTitles& titles);

/// Those of the sessions that its rows go by.
[[nodiscard]] SessionTitles titlesIn(Book& ownBook, const UsageReport& report);
/// A row's keys, with a session's name for its id.
[[nodiscard]] std::vector<std::string> withTitles(std::span<const Dimension> by,
                                                  std::vector<std::string> keys, const SessionTitles& titles);

} // namespace meterbook
