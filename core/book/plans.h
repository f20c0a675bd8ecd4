// A plan is a flat fee that the user pays a provider. The fee is spend, and what the plan covers is not.
#pragma once

#include "core/book/scan.h"
#include "core/usage/record.h"

namespace meterbook {

inline constexpr std::string_view plansSetting = "plans";

struct FlatPlan {
    std::string name;
    std::string provider;
    std::string member;         ///< Whose seat it is, in a team. Empty for everyone's.
    Money fee;                  ///< For each cycle.
    int months = 1;             ///< Of a cycle.
    int renewalDay = 1;         ///< In a shorter month, the last.
    QDate from;                 ///< A renewal day.
    std::optional<QDate> until; ///< Its last day.
    std::string zone;           ///< That those days are of.

    [[nodiscard]] bool covers(QDate day) const { return from <= day && (!until || day <= *until); }
    /// Those that start by this day. The last may be cut short by the plan's end.
    [[nodiscard]] std::vector<DaySpan> cyclesUpTo(QDate day) const;
    bool operator==(const FlatPlan&) const = default;
};

/// By provider, member and start.
[[nodiscard]] std::vector<FlatPlan> loadPlans(Book& book);

/// Moves its start back to a renewal day. It replaces the one of its name on those days, ends the provider's
/// earlier one, and ends where a later one starts. Gives it as it was saved.
[[nodiscard]] Result<FlatPlan> savePlan(Book& book, FlatPlan plan,
                                        const std::optional<FlatPlan>& replaced = std::nullopt);
void removePlan(Book& book, const FlatPlan& plan);

/// Marks the requests that a plan pays for, where their logs do not say so.
class PlanCover {
public:
    PlanCover() = default;
    /// A team's covers none, since its members' books have decided that.
    explicit PlanCover(Book& book);

    /// For a record whose provider has been named.
    void apply(UsageRecord& record) const;

private:
    struct Covered {
        std::string provider;
        std::string format;
        TimeSpan span;
    };
    std::vector<Covered> m_covered;
};

struct PlanFees {
    std::set<Labels> labels; ///< With a plan's name for the model.
    std::vector<Slice> slices;
};

/// Each fee that falls due in the scan's days up to `last`.
[[nodiscard]] PlanFees planFeesIn(Book& book, const Scan& scan, QDate last);

} // namespace meterbook
