#include "core/insights/limits/quota_use.h"

#include "core/base/apportion.h"
#include "core/book/limit_readings.h"
#include "core/book/scan.h"
#include "core/book/transaction.h"

#include <ranges>

namespace meterbook {
namespace {

struct PlanRequest {
    Instant time;
    std::size_t session = 0; ///< Its place in the plan's list.
    Money cost;
    std::int64_t tokens = 0;
    bool isUnpriced = false;
    bool isShort = false;
    Int128 weight = 0; ///< Its cost, or with no price what its tokens usually cost.
};

/// One provider's, in order of time.
struct PlanRequests {
    std::vector<PlanRequest> requests;
    std::vector<SessionQuota> sessions;
    std::map<std::string, std::size_t> places;
    std::set<std::string> toldSessions;

    void add(const Slice& slice) {
        const std::string& session = (*slice.labels)[Label::Session];
        if (!slice.isSubscription && (session.empty() || !toldSessions.contains(session))) {
            return;
        }
        const auto [place, isNew] = places.try_emplace(session, sessions.size());
        if (isNew) {
            sessions.push_back({session, session.empty() ? "" : (*slice.labels)[Label::Project]});
        }
        requests.push_back({slice.time, place->second, slice.totals.cost, slice.totals.allTokens(),
                            slice.totals.hasUnpriced(), slice.totals.incompleteRequests > 0});
    }

    void weigh() {
        Int128 cost = 1;
        Int128 tokens = 1;
        for (const PlanRequest& each : requests) {
            cost += each.cost.picos();
            tokens += each.isUnpriced ? 0 : each.tokens;
        }
        for (PlanRequest& each : requests) {
            each.weight =
                std::max<Int128>(1, each.isUnpriced ? each.tokens * cost / tokens : each.cost.picos());
        }
    }

    [[nodiscard]] std::span<const PlanRequest> between(Instant after, Instant last) const {
        return {std::ranges::upper_bound(requests, after, {}, &PlanRequest::time),
                std::ranges::upper_bound(requests, std::max(after, last), {}, &PlanRequest::time)};
    }
};

void addPlanRequest(Totals& totals, const PlanRequest& request) {
    ++totals.requests;
    totals.cost += request.cost;
    totals.unpricedRequests += request.isUnpriced ? 1 : 0;
    totals.incompleteRequests += request.isShort ? 1 : 0;
}

/// A rise of the reading, and the requests since the rise before.
struct QuotaStep {
    std::int64_t rise = 0;
    std::span<const PlanRequest> requests;
    Int128 weight = 0;
    bool isFirst = false; ///< It starts with the window, and not with a reading.
};

std::vector<QuotaStep> stepsOf(const LimitWindow& window, const PlanRequests& plan) {
    std::vector<QuotaStep> steps;
    LimitPoint from{window.start - Instant::duration(1), 0};
    for (const LimitPoint& point : window.points) {
        if (!steps.empty() && point.used == from.used) {
            continue;
        }
        QuotaStep step{point.used - from.used, plan.between(from.time, point.time), 0, steps.empty()};
        for (const PlanRequest& each : step.requests) {
            step.weight += each.weight;
        }
        steps.push_back(step);
        from = point;
    }
    return steps;
}

bool isMeasured(const QuotaStep& step) {
    return !step.isFirst && step.weight > 0;
}

/// The step of the median dollar, which use elsewhere hardly moves: that makes large rises of small costs.
/// Nothing unless some requests lie between two readings.
std::optional<QuotaStep> usualStep(std::vector<QuotaStep> steps) {
    if (std::ranges::none_of(steps, isMeasured)) {
        return std::nullopt;
    }
    std::erase_if(steps, [](const QuotaStep& each) { return each.weight == 0 || each.rise == 0; });
    std::ranges::sort(steps, [](const QuotaStep& left, const QuotaStep& right) {
        return left.weight * right.rise > right.weight * left.rise;
    });
    Int128 rest = 0;
    for (const QuotaStep& each : steps) {
        rest += each.weight;
    }
    return *std::ranges::find_if(steps,
                                 [&](const QuotaStep& each) { return (rest -= 2 * each.weight) <= 0; });
}

/// All of the rise, unless it is far more than such requests usually take.
std::int64_t explainedPart(const QuotaStep& step, const std::optional<QuotaStep>& usual) {
    constexpr int tolerance = 3;
    if (!usual || step.weight == 0) {
        return 0;
    }
    const Int128 expected = step.weight * usual->rise / usual->weight;
    return step.rise <= (expected * tolerance) + onePercent ? step.rise : static_cast<std::int64_t>(expected);
}

void shareOut(std::int64_t part, const QuotaStep& step, std::map<std::size_t, SessionQuota>& sessions) {
    std::map<std::size_t, Int128> weights;
    for (const PlanRequest& each : step.requests) {
        weights[each.session] += each.weight * part;
    }
    const auto values = std::views::values(weights);
    const std::vector<Int128> shares =
        apportion(std::vector(values.begin(), values.end()), step.weight, part);
    for (std::size_t i = 0; const std::size_t session : std::views::keys(weights)) {
        sessions[session].used = sessions[session].used.value_or(0) + static_cast<std::int64_t>(shares[i++]);
    }
}

void findWorth(std::span<const QuotaStep> steps, const std::optional<QuotaStep>& usual, QuotaUse& use) {
    constexpr std::int64_t leastRise = 10 * onePercent;
    PercentWorth worth;
    std::int64_t unpricedRise = 0;
    bool isInRun = false;
    for (const QuotaStep& step : steps) {
        const bool isExplained = isMeasured(step) && explainedPart(step, usual) == step.rise;
        const bool counts = isExplained && std::ranges::none_of(step.requests, &PlanRequest::isUnpriced);
        unpricedRise += isExplained && !counts ? step.rise : 0;
        if (counts) {
            worth.rise += step.rise;
            worth.margin += isInRun ? 0 : onePercent;
            for (const PlanRequest& each : step.requests) {
                addPlanRequest(worth.totals, each);
            }
        }
        isInRun = counts;
    }
    use.lacksPrices = unpricedRise * 10 > worth.rise;
    if (!use.lacksPrices && worth.rise >= std::max(leastRise, 5 * worth.margin) &&
        worth.totals.cost > Money()) {
        use.worth = worth;
    }
}

/// A window that has just begun goes by the ones before it too.
std::optional<QuotaStep> usualStepOf(const LimitWindow& window, std::span<const LimitWindow> all,
                                     const PlanRequests& plan) {
    constexpr int enoughSteps = 5;
    std::vector<QuotaStep> steps = stepsOf(window, plan);
    for (const LimitWindow& other : std::views::reverse(all)) {
        if (other.isOfSameLimit(window) && other.plan == window.plan && other.start < window.start &&
            std::ranges::count_if(steps, isMeasured) < enoughSteps) {
            std::ranges::copy_if(stepsOf(other, plan), std::back_inserter(steps), isMeasured);
        }
    }
    return usualStep(std::move(steps));
}

QuotaUse useOf(const LimitWindow& window, std::span<const LimitWindow> all, const PlanRequests& plan) {
    QuotaUse use{.window = window, .unexplained = window.used()};
    // No log says which requests count against a limit beside the main one.
    const bool isMain = window.name.empty();
    const std::optional<QuotaStep> usual = isMain ? usualStepOf(window, all, plan) : std::nullopt;
    std::map<std::size_t, SessionQuota> sessions;
    for (const PlanRequest& each : plan.between(window.start - Instant::duration(1), window.end())) {
        SessionQuota& session = sessions.try_emplace(each.session, plan.sessions[each.session]).first->second;
        addPlanRequest(session.totals, each);
        if (usual && each.time <= window.seenAt()) {
            session.used = 0;
        }
    }
    const std::vector<QuotaStep> steps = stepsOf(window, plan);
    for (const QuotaStep& step : steps) {
        if (const std::int64_t part = explainedPart(step, usual); part > 0) {
            shareOut(part, step, sessions);
            use.unexplained -= part;
        }
    }
    if (isMain) {
        findWorth(steps, usual, use);
    }
    std::ranges::move(std::views::values(sessions), std::back_inserter(use.sessions));
    std::ranges::stable_sort(use.sessions, std::greater(),
                             [](const SessionQuota& each) { return std::pair(each.used, each.totals.cost); });
    return use;
}

std::map<std::string, PlanRequests> loadPlanRequests(Book& book, std::span<const LimitWindow> windows,
                                                     Instant now) {
    std::map<std::string, PlanRequests> plans;
    TimeSpan span{now, Instant()};
    for (const LimitWindow& each : windows) {
        plans[each.provider].toldSessions.insert(each.sessions.begin(), each.sessions.end());
        span = {std::min(span.from, each.start),
                std::max(span.until, std::min(now, each.end()) + Instant::duration(1))};
    }
    scanUsage(book,
              {.labels = {Label::Provider, Label::Session, Label::Project},
               .isByRequest = true,
               .within = span,
               .isForReport = true},
              [&](const Slice& slice) {
                  if (const auto plan = plans.find((*slice.labels)[Label::Provider]); plan != plans.end()) {
                      plan->second.add(slice);
                  }
              });
    std::ranges::for_each(std::views::values(plans), &PlanRequests::weigh);
    return plans;
}

} // namespace

std::vector<std::string> QuotaUse::sessionIds() const {
    std::vector<std::string> ids;
    std::ranges::transform(sessions, std::back_inserter(ids), &SessionQuota::session);
    return ids;
}

const QuotaUse* LimitsReport::lastWeekOf(const std::string& provider) const {
    const QuotaUse* last = nullptr;
    for (const QuotaUse& each : weeks) {
        last = each.window.provider == provider ? &each : last;
    }
    return last;
}

LimitsReport limitsReport(Book& book, Instant now) {
    const Snapshot snapshot(book);
    const std::vector<LimitWindow> all = windowsOf(latestReadings(book, std::chrono::weeks(9), now));
    if (all.empty()) {
        return {};
    }
    const std::map<std::string, PlanRequests> plans = loadPlanRequests(book, all, now);
    LimitsReport report;
    for (const LimitWindow& each : latestWindows(all, now)) {
        report.latest.push_back(useOf(each, all, plans.at(each.provider)));
    }
    for (const LimitWindow& each : all) {
        if (each.minutes == weekInMinutes && each.used() > 0) {
            if (QuotaUse use = useOf(each, all, plans.at(each.provider)); use.worth) {
                report.weeks.push_back(std::move(use));
            }
        }
    }
    std::ranges::stable_sort(report.weeks, {}, [](const QuotaUse& each) { return each.window.start; });
    return report;
}

} // namespace meterbook
