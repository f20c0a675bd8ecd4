#include "core/insights/plans/plan_review.h"

#include "core/book/agent_notes.h"
#include "core/book/sources.h"
#include "core/book/store.h"
#include "core/book/transaction.h"

namespace meterbook {
namespace {

struct PlanDay {
    Totals used;
    std::optional<std::int64_t> peak;
    std::string loggedPlan;
    bool isFollowed = false; ///< Its logs are watched, so later days with no use had none.
};
using PlanDays = std::map<QDate, PlanDay>;
using Seat = std::pair<std::string, std::string>; ///< A provider and a member, or all members.

std::map<Seat, PlanDays> daysOnPlans(Book& book, const Zone& zone, Instant now) {
    std::map<Seat, PlanDays> days;
    Scan scan{.zone = zone,
              .to = zone.dateOf(now),
              .timeDetail = TimeDetail::Day,
              .labels = {Label::Provider, Label::Payment, Label::Source},
              .basis = Basis::Requests};
    if (book.store().hasMembers()) {
        scan.labels.insert(Label::Member);
    }
    const std::unordered_map<std::int64_t, Source> sources = sourcesById(book);
    scanUsage(book, scan, [&](const Slice& slice) {
        if (slice.isSubscription) {
            for (const std::string& member : std::set{(*slice.labels)[Label::Member], std::string()}) {
                PlanDay& day = days[{(*slice.labels)[Label::Provider], member}][slice.day];
                day.used += slice.totals;
                day.isFollowed = day.isFollowed ||
                                 (sources.contains(slice.sourceId) && sources.at(slice.sourceId).isWatched);
            }
        }
    });
    for (const LimitReading& reading : loadLimitReadings(book, Instant(), now)) {
        PlanDay& day = days[{reading.provider, {}}][zone.dateOf(reading.seenAt)];
        day.peak = std::max(day.peak.value_or(0), reading.usedHundredths);
        day.loggedPlan = reading.plan.empty() ? day.loggedPlan : reading.plan;
    }
    return days;
}

const ListedPlan* cheapestThatHolds(const FlatPlan& plan, std::int64_t peakHundredths) {
    constexpr std::int64_t whole = 10'000;
    const ListedPlan* own = findListedPlan(plan.name);
    if (own == nullptr || own->allowance == 0) {
        return nullptr;
    }
    // A reading is rounded to a whole percent.
    const auto found = std::ranges::find_if(listedPlans(), [&](const ListedPlan& other) {
        return other.provider == plan.provider && other.fee * plan.months < plan.fee &&
               other.allowance < own->allowance &&
               (peakHundredths + 100) * own->allowance <= whole * other.allowance;
    });
    return found == listedPlans().end() ? nullptr : &*found;
}

void judgeCycle(const FlatPlan& plan, bool isCutShort, PlanCycle& cycle) {
    const Totals& used = cycle.used;
    const bool isWhole = !cycle.isUnfinished && !cycle.isOutsideLogs && !isCutShort;
    const bool isExact =
        isWhole && !used.hasUnpriced() && used.incompleteRequests + used.doubtfulRequests == 0;
    cycle.cheaper =
        isWhole && cycle.peakHundredths ? cheapestThatHolds(plan, *cycle.peakHundredths) : nullptr;
    const Money otherFee = cycle.cheaper != nullptr ? cycle.cheaper->fee * plan.months : plan.fee;
    if (isExact && used.cost < otherFee) {
        cycle.verdict = PlanVerdict::ApiCheaper;
    } else if (cycle.cheaper != nullptr) {
        cycle.verdict = PlanVerdict::OtherPlanCheaper;
    } else if (used.cost >= plan.fee) {
        cycle.verdict = PlanVerdict::WorthIt;
    }
}

PlanReview reviewOfPlan(const FlatPlan& plan, const PlanDays& days, QDate today) {
    // Agents delete their old logs, so days before the first may have had use.
    std::optional<DaySpan> logged;
    for (const auto& [date, day] : days) {
        if (!day.used.isEmpty()) {
            logged = {logged ? logged->first : date, day.isFollowed ? today : date};
        }
    }
    FlatPlan endless = plan;
    endless.until.reset();
    const std::vector<DaySpan> paidFor = endless.cyclesUpTo(today);
    PlanReview review{plan, {}};
    for (const DaySpan& span : plan.cyclesUpTo(today)) {
        PlanCycle cycle{.days = span,
                        .isUnfinished = span.last >= today,
                        .isOutsideLogs = !logged || logged->first > span.first ||
                                         logged->last < std::min(today, span.last)};
        bool isEachDayRead = true;
        for (auto day = days.lower_bound(span.first); day != days.upper_bound(span.last); ++day) {
            cycle.used += day->second.used;
            cycle.peakHundredths = std::max(cycle.peakHundredths, day->second.peak);
            isEachDayRead = isEachDayRead && day->second.peak;
        }
        cycle.peakHundredths = isEachDayRead ? cycle.peakHundredths : std::nullopt;
        judgeCycle(plan, span.last < paidFor.at(review.cycles.size()).last, cycle);
        review.cycles.push_back(cycle);
    }
    std::ranges::reverse(review.cycles);
    return review;
}

/// For the latest days, as far back as no recorded plan has them and the logs name no other.
std::optional<PlanOffer> offerFor(const std::string& provider, const PlanDays& days,
                                  std::span<const FlatPlan> plans) {
    std::optional<PlanOffer> offer;
    std::string logged;
    for (const auto& [date, day] : std::views::reverse(days)) {
        const auto isRecorded = [&, on = date](const FlatPlan& plan) {
            return plan.provider == provider && plan.covers(on);
        };
        logged = logged.empty() ? day.loggedPlan : logged;
        if (std::ranges::any_of(plans, isRecorded) || (!day.loggedPlan.empty() && day.loggedPlan != logged)) {
            break;
        }
        offer = PlanOffer{.provider = provider, .since = date};
    }
    const auto listed = std::ranges::find_if(listedPlans(), [&](const ListedPlan& each) {
        return each.provider == provider && !logged.empty() && each.loggedAs == logged;
    });
    if (offer && listed != listedPlans().end()) {
        offer->listed = &*listed;
    }
    return provider.empty() || logged == "free" ? std::nullopt : offer;
}

} // namespace

PlanReport planReport(Book& book, const Zone& zone, Instant now) {
    const Snapshot snapshot(book);
    const std::vector<FlatPlan> plans = loadPlans(book);
    const bool hasAgents =
        std::ranges::any_of(loadSources(book), [](const Source& each) { return !each.agent.empty(); });
    std::map<Seat, PlanDays> days = daysOnPlans(book, zone, now);
    PlanReport report{.hasAgents = hasAgents};
    for (const auto& [seat, own] : days) {
        if (const std::optional<PlanOffer> offer =
                seat.second.empty() ? offerFor(seat.first, own, plans) : std::nullopt) {
            report.offers.push_back(*offer);
        }
    }
    for (const FlatPlan& plan : plans) {
        report.reviews.push_back(reviewOfPlan(plan, days[{plan.provider, plan.member}], zone.dateOf(now)));
    }
    return report;
}

} // namespace meterbook
