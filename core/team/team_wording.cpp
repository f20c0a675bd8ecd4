#include "core/team/team_wording.h"

#include "core/base/strings.h"
#include "core/book/provider_days.h"
#include "core/team/postgres/address.h"
#include "core/team/pull/open_matters.h"
#include "core/text/amounts.h"
#include "core/text/figures.h"

namespace meterbook {

std::string joinedSentence(const Joined& joined) {
    const Membership& membership = joined.membership;
    const std::string place = addressTitle(orThrow(parseAddress(membership.address)));
    std::string sentence = phrase("Joined the team at %1", place);
    if (joined.formatBefore && *joined.formatBefore < teamFormat()) {
        sentence = phrase(
            "%1%2, and joined it",
            joined.formatBefore == 0 ? phrase("Set up a team at ") : phrase("Upgraded the team at "), place);
    }
    sentence += phrase(" as %1%2", membership.member, joined.isFinance ? phrase(", in finance.") : ".");
    if (joined.cards + joined.accounts > 0) {
        sentence += phrase(" It starts with this book's %1 and %2, without their ledger and invoices.",
                           counted(joined.cards, "rate card"), counted(joined.accounts, "account"));
    }
    return sentence + (membership.isSharing ? "" : phrase(" No usage is shared until you push."));
}

std::string disputesSentence(Book& copy) {
    const std::int64_t days =
        std::ranges::count_if(loadProviderDays(copy, std::nullopt, std::nullopt),
                              [](const ProviderDay& day) { return !day.disputes.empty(); });
    std::vector<std::string> sentences;
    if (days > 0) {
        sentences.push_back(phrase("Providers' reports differ for %1, and the later counts. If they are of "
                                   "different organizations, give each source its own --org.",
                                   counted(days, "day")));
    }
    if (const std::int64_t sessions = pulledWaitingSessions(copy); sessions > 0) {
        sentences.push_back(phrase(
            "The cost of %1 is not final. The next pull by finance sets their totals against their calls.",
            counted(sessions, "agent session")));
    }
    return joined(sentences, " ");
}

std::string ownQuestionsSentence(std::span<const VersionPair> questions) {
    std::set<std::string> members;
    Money atStake;
    for (const VersionPair& question : questions) {
        members.insert(question.newerPath.substr(0, question.newerPath.rfind('/')));
        atStake += question.costAtStake;
    }
    return questions.empty()
               ? ""
               : phrase("%1 of the team's cost depends on %2 that %3 must answer in their own book.",
                        dollars(atStake), counted(std::ssize(questions), "question"), joined(members));
}

std::string leftSentence(bool isPasswordErased) {
    return std::string(phrase("Left the team. What was pushed stays in its book.")) +
           (isPasswordErased ? "" : phrase(" The password could not be erased from the secret store."));
}

std::string pushSentence(const PushOutcome& outcome) {
    const PushCounts& counts = outcome.counts;
    std::vector<std::string> parts;
    for (const auto& [count, what] : {std::pair(counts.updated, phrase(" updated")),
                                      {counts.duplicates, phrase(" known to the team already")},
                                      {counts.withdrawn, phrase(" taken back")},
                                      {outcome.leftOut, phrase(" left out")}}) {
        if (count > 0) {
            parts.push_back(grouped(count) + what);
        }
    }
    std::string notes = outcome.isCopy ? phrase(" This book is a copy of another, so it "
                                                "cannot take back what was pushed before now.")
                                       : "";
    if (outcome.waiting.requests > 0) {
        notes += phrase(" A recount of %1 changes the team's debits, and waits for finance to reprice.",
                        counted(outcome.waiting.requests, "request"));
    }
    if (counts.added == 0 && parts.empty() && !outcome.reports) {
        return phrase("There was nothing new to push.") + notes;
    }
    return phrase("Pushed %1%2%3", counted(counts.added, "new request"),
                  parts.empty() ? "." : "; " + joined(parts) + ".",
                  outcome.reports ? phrase(" The team has %1 of providers from this book.",
                                           counted(*outcome.reports, "daily report"))
                                  : "") +
           notes;
}

std::string sharingSentence(const SharePreview& preview) {
    return phrase(
        "This book shares %1 (%2)%3", counted(preview.shared.requests, "request"), costText(preview.shared),
        preview.leftOut.requests > 0 ? phrase(", and leaves out %1.", grouped(preview.leftOut.requests))
                                     : ".");
}

std::string pushStandingText(const TeamStatus& status, Instant now) {
    const std::optional<Instant>& pushedAt = status.membership.pushedAt;
    std::string text =
        pushedAt ? phrase("Pushed %1.", timeAgo(*pushedAt, now)) : phrase("No push has been completed yet.");
    if (status.waiting > 0 && status.membership.isSharing) {
        text += phrase(" The next has %1 to look at.", counted(status.waiting, "request"));
    }
    return status.membership.isSharing ? text : phrase("Sharing has not been started.");
}

std::string lastPullText(Instant pulledAt, Instant now) {
    return phrase("Showing the team as it was pulled %1.", timeAgo(pulledAt, now));
}

} // namespace meterbook
