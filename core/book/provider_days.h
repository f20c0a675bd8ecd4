// What providers report of their own days: as each file or connection gave it, and joined.
#pragma once

#include "core/book/book.h"
#include "core/book/sources.h"
#include "core/pricing/model_keys.h"
#include "core/usage/reported_total.h"

#include <algorithm>
#include <set>
#include <span>

namespace meterbook {

/// One file's or one connection's report of one provider's day, in one measure.
struct ReportedDay {
    std::int64_t sourceId = 0;
    bool isConnected = false; ///< From a connection that is still in place.
    std::string holder;       ///< In a team, the member's book that has the connection.
    std::string origin;       ///< The file, or empty for a connection.
    std::string content;      ///< The same for the same figures.
    std::vector<ReportedTotal> totals;
    std::int64_t accountId = 0; ///< Its source, or the first of the connections that are to the same account.

    /// What it states in dollars.
    [[nodiscard]] Money amount() const;
};

struct TotalsOutcome {
    std::int64_t seen = 0; ///< Less the idle ones.
    std::int64_t added = 0;
    std::int64_t updated = 0;
    Money costChange;              ///< Of those that were updated.
    std::set<std::string> origins; ///< As stored: an archive with several reports of a day has one for each.
};

/// Replaces the origin's report of each day that the totals mention. Call this inside a WriteTransaction.
TotalsOutcome storeReportedTotals(Book& book, std::int64_t sourceId, const std::string& origin,
                                  std::span<const ReportedTotal> totals);

/// If the file has held an export of other projects, keeps that under another origin. Call this before
/// storing the totals.
void setAsideOtherProjects(Book& book, std::int64_t sourceId, const std::string& origin,
                           std::span<const ReportedTotal> totals);
/// Two exports of the same projects and some of the same days are versions of one, so the later also replaces
/// the days in its span that it lacks. This takes those out for the origin and its other versions, inside a
/// WriteTransaction.
TotalsOutcome dropOmittedDays(Book& book, const std::string& origin, std::span<const ReportedTotal> totals);

/// A report of these totals, as books and teams store it.
[[nodiscard]] std::string reportContentOf(std::span<const ReportedTotal> totals);
/// The totals in it, each with the provider, measure and day of `blank`. Throws if it is not such text.
[[nodiscard]] std::vector<ReportedTotal> totalsInReport(const std::string& content,
                                                        const ReportedTotal& blank);

/// In the order of their sources. Both days are included, and an absent one leaves that end open.
[[nodiscard]] std::vector<ReportedDay> loadReportedDays(Book& book, std::optional<QDate> from,
                                                        std::optional<QDate> to);

/// One project of a provider's reports, or all of a source's that name none.
struct ReportedProject {
    std::string provider;
    std::string org;
    std::string name; ///< Its own, or else its source's.

    auto operator<=>(const ReportedProject&) const = default;
};

/// What a provider reports for one model and project on one of its days, with tokens and money joined.
struct ProviderCell {
    std::vector<std::int64_t> sourceIds; ///< The one that counts, then the others that report this usage.
    std::string model;
    std::string modelKey; ///< Empty where the provider names no model.
    std::string project;
    std::int64_t requests = 0;
    Usage usage;
    bool hasTokens = false; ///< The provider has reported them, though the logs may hold them all.
    Money cost;
    bool hasStatedCost = false;
    bool paysForOtherCells = false; ///< Its cost is, at least in part, that of tokens in other cells.
    bool isEstimated = false;   ///< The provider has stated no cost for the day, so the cards gave this one.
    std::string unpricedReason; ///< Set if some of the cost is unknown.

    // What tells whether its cost is that of the logged requests.
    bool isFinal = true;
    std::int64_t costsInCents = 0; ///< How many of its stated costs may have been rounded to a cent.
    std::optional<Money> statedList = Money(); ///< Unless some cost has no list price beside it.
    std::optional<Money> tokensList = Money(); ///< By the cards, unless they cannot price some of its tokens.

    // What tells whether it holds the calls that a meter has forwarded.
    ReportedProject place;
    std::optional<bool> holdsCalls; ///< If the user has said.
    Instant madeAt;                 ///< Of its latest report. The end of time if that is unknown.

    bool isRebate = false;             ///< Its cost is what the provider took off the logged requests'.
    std::int64_t unpricedRequests = 0; ///< Of an estimate: those that the cards cannot price.

    /// A stated cost that cannot be converted may hold more than the logs, whatever is left beside it.
    [[nodiscard]] bool holdsAnything() const {
        return requests > 0 || !usage.isEmpty() || !cost.isZero() ||
               (!unpricedReason.empty() && !isEstimated);
    }
};

/// The files or connections whose figures for a day differ.
struct DisputedDay {
    std::string counted;
    std::string leftOut;
    Money change; ///< What the first states beyond the second.
};

struct ProviderDay {
    std::string provider;
    QDate day;
    std::chrono::minutes offset{};
    std::vector<ProviderCell> cells;
    std::vector<DisputedDay> disputes;

    [[nodiscard]] Instant start() const { return utcMidnight(day) - offset; }
    /// The time whose prices stand for the whole day.
    [[nodiscard]] Instant noon() const { return start() + std::chrono::hours(12); }
    /// The user has said that one of its projects holds the meter's calls.
    [[nodiscard]] bool hasPlaceForCalls() const {
        return std::ranges::any_of(cells, [](const ProviderCell& cell) { return cell.holdsCalls == true; });
    }
    /// The user has said of all its projects that the meter's calls are not in them.
    [[nodiscard]] bool lacksCalls() const {
        return std::ranges::all_of(cells, [](const ProviderCell& cell) { return cell.holdsCalls == false; });
    }
};

/// The usual offsets from UTC of the providers that the book has requests of.
[[nodiscard]] std::set<std::chrono::minutes> usualBillingOffsets(Book& book);

/// Each provider's days, counted once however many files and connections report them.
[[nodiscard]] std::vector<ProviderDay> loadProviderDays(Book& book, std::optional<QDate> from,
                                                        std::optional<QDate> to);

/// A sentence for each two files or connections whose figures differ. It follows the name of the one that is
/// left out.
struct ReportDispute {
    std::string counted;
    Error note;
};
[[nodiscard]] std::vector<ReportDispute> loadReportDisputes(Book& book);

} // namespace meterbook
