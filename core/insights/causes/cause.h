// A cause is one thing that changed in one slice of the usage at one time, with what it cost.
#pragma once

#include "core/reports/filter.h"

namespace meterbook {

/// A driver's kind, in the same order, or a runaway.
enum class CauseKind : std::uint8_t {
    Volume,
    ModelMix,
    PromptSize,
    Cache,
    OutputLength,
    Reasoning,
    Price,
    Runaway
};

inline constexpr std::array<std::string_view, 8> causeKindNames = {
    "volume", "model_mix", "prompt_size", "cache", "output_length", "reasoning", "price", "runaway"};

/// An empty value stands for the requests that lack the label.
using LabelValues = std::vector<std::pair<Label, std::string>>;

/// A further change of a cause's level, in the unit of its `before`.
struct CauseStep {
    QDate since;
    std::optional<QDate> reached; ///< The day of the last step, if it stands for three or more.
    double before = 0;
    double after = 0;
};

struct Cause {
    CauseKind kind = CauseKind::Volume;
    LabelValues labels; ///< The narrowest slice that holds it. None for all the usage.
    LabelValues shared; ///< What else nearly all of its requests have in common.

    // A runaway's are exact. The others are estimates of what undoing it would take off, once the larger
    // causes are undone.
    Money amount; ///< Its part of the change: `extra`, less what it added to the earlier period.
    Money extra;  ///< What it added to the later period.
    bool isSignificant = false;

    QDate since;
    std::string hour; ///< With its offset, where the requests show when it began. A runaway's has minutes.
    std::optional<QDate> until; ///< Its last day, if it has ended.
    bool isGradual = false;     ///< It built up, so `since` is only the middle of the change.

    /// Its requests. They are those of the later period, unless it ended before that.
    Filter scope;
    Money scopeCost;

    /// Requests a day, tokens a request, the hit rate, or the level of prices, by its kind, until its next
    /// step. Both are 0 for a mix of models, and for a volume that has no count of requests.
    double before = 0;
    double after = 0;
    std::optional<QDate> reached; ///< As a step's.
    std::vector<CauseStep> laterSteps;
    bool isRise = true; ///< It made the usage dearer while it lasted.
    std::string fromModel;
    std::string toModel;

    // Of a runaway.
    std::int64_t calls = 0;
    std::chrono::seconds duration{};
    bool hasOneSize = false;

    /// Its value in `labels` or `shared`, or none.
    [[nodiscard]] std::string valueOf(Label label) const {
        for (const LabelValues* list : {&labels, &shared}) {
            if (const auto found = std::ranges::find(*list, label, &LabelValues::value_type::first);
                found != list->end()) {
                return found->second;
            }
        }
        return {};
    }
};

} // namespace meterbook
