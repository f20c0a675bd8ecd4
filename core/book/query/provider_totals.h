// How providers' totals are counted: which report of a day wins, and what it has beyond the requests.
#pragma once

#include "core/book/meter_overlap.h"
#include "core/book/scan.h"
#include "core/usage/totals.h"

namespace meterbook {

using Reports = std::vector<const ReportedDay*>;

/// A sum is unknown once one of its parts is.
inline void addKnown(std::optional<Money>& sum, std::optional<Money> more) {
    sum = sum && more ? std::optional(*sum + *more) : std::nullopt;
}

struct CountedTotal {
    const ReportedTotal* total = nullptr;
    const ReportedDay* report = nullptr;
};

/// Two reports give other figures for the same usage.
struct Dispute {
    const ReportedDay* counted = nullptr;
    const ReportedDay* leftOut = nullptr;
};

struct ReportChoice {
    std::vector<CountedTotal> totals;
    std::vector<Dispute> disputes;
};

/// Counts each project once, among one organization's reports of a day in one measure. Of a finished day the
/// later report wins. Until then a connection wins over a file, and a fuller report over a lesser, since
/// usage grows through a day.
[[nodiscard]] ReportChoice chooseAmong(Reports reports);

/// Whether `other` may hold the usage that `report` has under this project. It can be ruled out only if both
/// name projects, and name them alike.
[[nodiscard]] bool mayCover(const ReportedDay& other, const ReportedDay& report, const std::string& project);

/// Gives the reports of two connections one accountId, if those have one key or agree on over a fifth of
/// their finished days.
void joinConnections(Book& book, std::span<ReportedDay> reports);

/// They have the same figures, or a project's id in common.
[[nodiscard]] bool areOfOneOrganization(const ReportedDay& left, const ReportedDay& right);

/// The requests of one provider's day, by model key.
using LoggedDay = std::map<std::string, Totals>;

/// The requests of each of these days, in their order. Use under a plan is on no provider's bill, so it is
/// left out.
[[nodiscard]] std::vector<LoggedDay> loggedDays(Book& book, std::span<const ProviderDay> days);

/// Leaves in each cell only what the provider reports beyond the requests. A model is set against the same
/// model, and what names none against all that the named ones leave. Nothing goes below zero.
void subtractLogged(ProviderDay& day, const LoggedDay& logged);

struct KeysUsage;

struct BilledDay {
    std::vector<ProviderCell> cells;      ///< No event has taken anything from another account's.
    std::map<std::size_t, Money> guesses; ///< By cell: the cost of calls that it may or may not have held.
};

/// The same where some of the requests are forwarded `calls`, and some are `events`. `payers` has the account
/// that is billed for each cell, or 0. Calls come out of the projects that are known to hold them, or else of
/// their own account's, then of nobody's, and then of those others that they fit in, by `fitting`.
[[nodiscard]] BilledDay subtractLogged(ProviderDay& day, const LoggedDay& logged, const KeysUsage& calls,
                                       const KeysUsage& events, std::span<const std::int64_t> payers,
                                       const std::function<std::vector<Totals>()>& fitting);

/// The slices of scanProviders(), with what they point to.
struct ProviderSlices {
    std::vector<ProviderDay> days;
    std::set<Labels> labels;
    std::vector<Slice> slices;
    std::vector<OverlapQuestion> questions;
};

[[nodiscard]] ProviderSlices providerSlices(Book& book, const Scan& scan);

} // namespace meterbook
