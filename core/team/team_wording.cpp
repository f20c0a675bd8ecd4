#include "core/team/team_wording.h"

#include "core/base/text.h"
#include "core/book/provider_days.h"
#include "core/reports/wording.h"
#include "core/team/address.h"

namespace meterbook {

std::string joinedSentence(const Joined& joined) {
    const Membership& membership = joined.membership;
    const std::string place = addressTitle(orThrow(parseAddress(membership.address)));
    std::string sentence = "Joined the team at " + place;
    if (joined.formatBefore && *joined.formatBefore < teamFormat) {
        sentence = (joined.formatBefore == 0 ? "Set up a team at " : "Upgraded the team at ") + place +
                   ", and joined it";
    }
    sentence += " as " + membership.member + (joined.isFinance ? ", in finance." : ".");
    if (joined.cards + joined.accounts > 0) {
        sentence += " It starts with this book's " + counted(joined.cards, "rate card") + " and " +
                    counted(joined.accounts, "account") + ", without their ledger and invoices.";
    }
    return sentence + (membership.isSharing ? "" : " No usage is shared until you push.");
}

std::string disputesSentence(Book& copy) {
    const std::int64_t days =
        std::ranges::count_if(loadProviderDays(copy, std::nullopt, std::nullopt),
                              [](const ProviderDay& day) { return !day.disputes.empty(); });
    return days == 0 ? ""
                     : "Providers' reports differ for " + counted(days, "day") +
                           ", and the fuller counts. If they are of different organizations, give each "
                           "source its own --org.";
}

std::string leftSentence(bool isPasswordErased) {
    return std::string("Left the team. What was pushed stays in its book.") +
           (isPasswordErased ? "" : " The password could not be erased from the secret store.");
}

std::string pushSentence(const PushOutcome& outcome) {
    const PushCounts& counts = outcome.counts;
    std::vector<std::string> parts;
    for (const auto& [count, what] : {std::pair(counts.updated, " updated"),
                                      {counts.duplicates, " known to the team already"},
                                      {counts.withdrawn, " taken back"},
                                      {outcome.leftOut, " left out"}}) {
        if (count > 0) {
            parts.push_back(grouped(count) + what);
        }
    }
    if (counts.added == 0 && parts.empty() && !outcome.reports) {
        return "There was nothing new to push.";
    }
    return "Pushed " + counted(counts.added, "new request") +
           (parts.empty() ? "." : "; " + joined(parts) + ".") +
           (outcome.reports ? " The team has " + counted(*outcome.reports, "daily report") +
                                  " of providers from this book."
                            : "");
}

std::string sharingSentence(const SharePreview& preview) {
    return "This book shares " + counted(preview.shared.requests, "request") + " (" +
           costText(preview.shared) + ")" +
           (preview.leftOut.requests > 0 ? ", and leaves out " + grouped(preview.leftOut.requests) + "."
                                         : ".");
}

std::string pushStandingText(const TeamStatus& status, Instant now) {
    const std::optional<Instant>& pushedAt = status.membership.pushedAt;
    std::string text =
        pushedAt ? "Pushed " + timeAgo(*pushedAt, now) + "." : "No push has been completed yet.";
    if (status.waiting > 0 && status.membership.isSharing) {
        text += " The next has " + counted(status.waiting, "request") + " to look at.";
    }
    return status.membership.isSharing ? text : "Sharing has not been started.";
}

std::string lastPullText(Instant pulledAt, Instant now) {
    return "Showing the team as it was pulled " + timeAgo(pulledAt, now) + ".";
}

} // namespace meterbook
