// Pricing usage as if one thing were different.
#pragma once

#include "core/insights/causes/cause.h"
#include "core/pricing/catalogue.h"
#include "core/reports/grouping.h"

namespace meterbook {

/// The same maker's dearest current model that costs less for both input and output. Null if there is none.
[[nodiscard]] const RateCard* nextCheaperCard(const Catalogue& catalogue, const RateCard& card,
                                              const std::string& provider, Instant now);

/// A time at which the card's rates are lowest. Nothing if they do not depend on the hour.
[[nodiscard]] std::optional<Instant> cheapestTime(const RateCard& card);

/// One feature's use of one model, and what each change alone would take off what causes leave of it.
struct WorkloadTally {
    Totals totals;
    Money costLeft;
    Money outputCost; ///< Of the requests in `outputs`.
    std::vector<std::int64_t> outputs;
    std::string cheaperModel;
    Money cheaperSaving;
    std::int64_t movableRequests = 0;
    Money offPeakSaving;
    std::int64_t peakRequests = 0;
    Money unreadPremium;
    std::int64_t unreadTokens = 0;
};

/// One for each of the grouping's groups, by its number. It reads every request, as it would be with the
/// `undone` causes undone.
[[nodiscard]] std::vector<WorkloadTally> tallyWhatIfs(Book& book, Grouping& grouping,
                                                      std::span<const Cause> undone, Instant now,
                                                      std::string_view payment);

} // namespace meterbook
