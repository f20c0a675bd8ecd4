// A saving is what one change would have taken off past spend.
#pragma once

#include "core/insights/causes/cause.h"

namespace meterbook {

enum class SavingKind : std::uint8_t {
    CheaperModel,
    CacheDrop,
    UnreadCacheWrites,
    OutputCap,
    OffPeak,
    Runaway,
    FormerModel,
    PromptSize,
    OutputLength,
    Reasoning
};

inline constexpr std::array<std::string_view, 10> savingKindNames = {
    "cheaper_model", "cache_hit_rate", "unread_cache_writes", "output_cap",    "off_peak",
    "runaway",       "former_model",   "prompt_size",         "output_length", "reasoning"};

/// What one change to one slice would have saved in the period. No dollar is in two of them.
struct Saving {
    SavingKind kind = SavingKind::CheaperModel;
    LabelValues labels;
    std::string project; ///< Empty unless the slice is in one, as is the model.
    std::string model;
    Money amount;
    std::string title;
    std::string assumption;
    Filter scope; ///< Its requests.
};

inline constexpr std::string_view savingsScope =
    "Unpriced requests, providers' totals and use under a subscription are left out.";

/// "Feature support: Bring the cache hit rate back to 80%".
[[nodiscard]] std::string savingText(const Saving& saving);

[[nodiscard]] Money totalOf(std::span<const Saving> savings);

/// Largest first, from a cent up. It looks at the requests that are paid in one way: use under a plan
/// saves no money, so it is never added to spend.
[[nodiscard]] std::vector<Saving> findSavings(Book& book, const Filter& filter, const Zone& zone, Instant now,
                                              std::string_view payment = spendPayment);

} // namespace meterbook
