// A team as people read of it, in the window and in the terminal.
#pragma once

#include "core/team/joining.h"
#include "core/team/push/push.h"
#include "core/team/sharing.h"
#include "core/team/team_status.h"

namespace meterbook {

inline constexpr std::string_view whatIsShared =
    "The team sees each request's time, model, counts, cost and labels, with your name and this machine's. "
    "It never gets a prompt, an answer, a folder's path or a tag that you have not shared.";

[[nodiscard]] std::string joinedSentence(const Joined& joined);
/// On providers' days and agents' sessions for which members' records are at odds. Empty if there are none.
[[nodiscard]] std::string disputesSentence(Book& copy);
/// On the questions that are open in members' own books. Empty if there are none.
[[nodiscard]] std::string ownQuestionsSentence(std::span<const VersionPair> questions);
[[nodiscard]] std::string leftSentence(bool isPasswordErased);
[[nodiscard]] std::string pushSentence(const PushOutcome& outcome);
/// "Shares 1,200 requests ($35.10), and leaves out 12."
[[nodiscard]] std::string sharingSentence(const SharePreview& preview);
/// "Pushed 5 minutes ago; 12 requests wait."
[[nodiscard]] std::string pushStandingText(const TeamStatus& status, Instant now);
/// "Showing the team as it was pulled 2 hours ago."
[[nodiscard]] std::string lastPullText(Instant pulledAt, Instant now);

} // namespace meterbook
