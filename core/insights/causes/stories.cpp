#include "core/insights/causes/stories.h"

#include <cmath>
#include <numeric>

namespace meterbook::causes {
namespace {

Days daysOf(const Cause& cause, const Trace& trace) {
    return {trace.dayOf(cause.since), cause.until ? trace.dayOf(*cause.until) + 1 : trace.dayCount()};
}

bool overlap(const Cause& one, const Cause& other) {
    return (!one.until || other.since <= one.until->addDays(1)) &&
           (!other.until || one.since <= other.until->addDays(1));
}

/// One move from a model to another, which several slices made on the same day.
bool isSameMove(const Cause& one, const Cause& other) {
    return one.kind == CauseKind::ModelMix && one.fromModel == other.fromModel &&
           one.toModel == other.toModel && std::abs(one.since.daysTo(other.since)) <= 1 &&
           one.until == other.until &&
           std::ranges::equal(std::views::keys(one.labels), std::views::keys(other.labels));
}

void absorb(Story& story, const Story& added, const Filter& filter) {
    Cause& whole = story.cause;
    const Cause& part = added.cause;
    whole.amount += part.amount;
    whole.extra += part.extra;
    whole.isRise = whole.extra + (whole.extra - whole.amount) > Money();
    if (whole.labels != part.labels) {
        std::ranges::transform(story.costs, added.costs, story.costs.begin(), std::plus());
    }
    whole.until = whole.until && part.until ? std::max(whole.until, part.until) : std::nullopt;
    std::erase_if(whole.labels, [&](const auto& each) { return std::ranges::count(part.labels, each) == 0; });
    std::erase_if(whole.shared, [&](const auto& each) { return part.valueOf(each.first) != each.second; });
    whole.scope.from = std::min(whole.scope.from, part.scope.from);
    whole.scope.to = std::max(whole.scope.to, part.scope.to);
    whole.scope.labels = filter.labels;
    for (const auto& [label, value] : whole.labels) {
        whole.scope.labels[label] = {value};
    }
}

bool isOneStep(const Cause& cause) {
    return !cause.isGradual && !cause.reached && cause.laterSteps.empty();
}

/// Two large steps in one direction on different days, each with its own story.
bool areTwoSteps(const Cause& first, const Cause& next) {
    const auto size = [](const Cause& each) {
        return std::max(each.extra.magnitude(), each.amount.magnitude());
    };
    // A level that goes part of the way back is still one rise. One that goes beyond the usual is a fall.
    const bool goesPartlyBack =
        first.until && first.until < next.until.value_or(first.until->addDays(1))
            ? first.isRise == next.isRise
            : first.isRise != next.isRise && (next.after - first.before) * (first.after - first.before) > 0;
    return first.since.daysTo(next.since) > 2 && isOneStep(first) && isOneStep(next) && !goesPartlyBack &&
           std::min(size(first), size(next)) * 5 > std::max(size(first), size(next));
}

bool belongTogether(const Cause& first, const Cause& next) {
    if (first.kind != next.kind || first.kind == CauseKind::Runaway) {
        return false;
    }
    const bool isOneSlice = first.labels == next.labels && overlap(first, next);
    if (first.kind != CauseKind::ModelMix) {
        return isOneSlice && !areTwoSteps(first, next);
    }
    const bool isOnward = first.toModel != next.toModel && first.fromModel != next.toModel;
    return isSameMove(first, next) || (isOneSlice && !isOnward);
}

/// Whether the next begins as the first ends, in the same slice or in its next release.
bool handsOver(const Cause& first, const Cause& next) {
    const auto unreleased = [](LabelValues labels) {
        std::erase_if(labels, [](const auto& each) { return each.first == tagLabel("release"); });
        return labels;
    };
    return first.kind == next.kind && first.until && first.since < next.since &&
           std::abs(first.until->daysTo(next.since) - 1) <= 1 &&
           unreleased(first.labels) == unreleased(next.labels);
}

/// Where a rise ends only because a higher one begins, it goes on beneath that, which is then a step from it.
void continueBeneath(Story& lower, Story& higher) {
    Cause& first = lower.cause;
    Cause& next = higher.cause;
    // The next is measured from the first's level, and the first from the usual one.
    const double level = first.laterSteps.empty() ? first.after : first.laterSteps.back().after;
    const double height = next.before > 0 ? (level * next.after / next.before) - first.before : 0;
    const double share = height != 0 ? (level - first.before) / height : 0;
    if (!handsOver(first, next) || first.since.daysTo(next.since) <= 2 || share < 0.1 || share > 0.9) {
        return;
    }
    for (const auto figure : {&Cause::amount, &Cause::extra}) {
        const Money moved = estimate(static_cast<double>((next.*figure).picos()) * share);
        first.*figure += moved;
        next.*figure -= moved;
    }
    first.until = next.until;
    first.scope.to = next.scope.to;
    higher.beneath = lower.slice;
}

/// Small steps of one rise are one cause. A job that ran in both periods, as each month, is none.
std::vector<Story> combined(std::vector<Story> parts, const Filter& filter) {
    std::vector<Story> stories;
    for (Story& story : parts) {
        Cause& part = story.cause;
        const auto whole = std::ranges::find_if(
            stories, [&](const Cause& each) { return belongTogether(each, part); }, &Story::cause);
        const auto twin = std::ranges::find_if(
            stories,
            [&](const Cause& each) {
                return each.kind == part.kind && each.labels == part.labels && each.until && part.until &&
                       each.isRise == part.isRise &&
                       (each.amount + part.amount).magnitude() * 3 < part.amount.magnitude();
            },
            &Story::cause);
        if (whole != stories.end()) {
            absorb(*whole, story, filter);
            continue;
        }
        if (twin != stories.end()) {
            twin->cause.amount = part.amount = twin->cause.extra = part.extra = Money();
        }
        stories.push_back(std::move(story));
    }
    return stories;
}

/// Three or more steps in one direction are told as one.
void setLevels(Cause& cause, const std::vector<Stage>& stages, const Trace& trace) {
    const auto rises = [](const Stage& each) { return each.after > each.before; };
    std::vector<CauseStep> steps;
    for (auto stage = stages.begin(); stage != stages.end(); ++stage) {
        const auto turn = std::ranges::find(stage, stages.end(), !rises(*stage), rises);
        steps.push_back({.since = trace.dateOf(stage->since), .before = stage->before});
        if (turn - stage >= 3) {
            stage = turn - 1;
            steps.back().reached = trace.dateOf(stage->since);
        }
        steps.back().after = stage->after;
    }
    if (!steps.empty()) {
        cause.before = steps.front().before;
        cause.after = steps.front().after;
        cause.reached = steps.front().reached;
        cause.laterSteps.assign(steps.begin() + 1, steps.end());
    }
}

/// Whether it is a later step of the same requests.
bool follows(const Story& next, const Story& first) {
    return next.cause.kind == first.cause.kind && first.cause.since < next.cause.since &&
           ((next.slice == first.slice && overlap(first.cause, next.cause)) ||
            handsOver(first.cause, next.cause) || next.beneath == first.slice);
}

/// Each is measured until the next step of its slice, and from the level of the one before. They are in order
/// of time.
void measureLevels(std::vector<Story>& stories, const Trace& trace) {
    std::vector<std::optional<Stage>> previous(stories.size());
    for (std::size_t i = 0; i < stories.size(); ++i) {
        Story& story = stories[i];
        Days days = daysOf(story.cause, trace);
        std::vector<std::size_t> followers;
        for (std::size_t j = i + 1; j < stories.size(); ++j) {
            if (follows(stories[j], story)) {
                days.end = std::min(days.end, trace.dayOf(stories[j].cause.since));
                followers.push_back(j);
            }
        }
        const std::vector<Stage> stages = story.course.stagesOn(days, !story.cause.hour.empty(), previous[i]);
        setLevels(story.cause, stages, trace);
        for (const std::size_t j : followers) {
            previous[j] = stages.empty() ? std::nullopt : std::optional(stages.back());
        }
    }
}

} // namespace

Money estimate(double picos) {
    const std::int64_t unit = std::abs(picos) >= 1e12 ? Money::picosPerCent : Money::picosPerMicro;
    return Money::fromPicos(static_cast<Int128>(std::round(picos / static_cast<double>(unit))) * unit);
}

std::vector<Cause> causesOf(std::vector<Story> stories, const Trace& trace) {
    std::ranges::stable_sort(stories, {}, [](const Story& each) { return each.cause.since; });
    measureLevels(stories, trace);
    for (Story& first : stories) {
        for (Story& next : stories) {
            continueBeneath(first, next);
        }
    }
    stories = combined(std::move(stories), trace.filter());
    measureLevels(stories, trace);
    std::vector<Cause> causes;
    for (Story& story : stories) {
        Cause& each = causes.emplace_back(std::move(story.cause));
        if (const Days days = daysOf(each, trace).within(trace.period());
            !story.costs.empty() && days.size() > 0) {
            each.scopeCost = Money::fromPicos(static_cast<Int128>(
                std::reduce(story.costs.begin() + days.first, story.costs.begin() + days.end)));
        }
        if (each.kind == CauseKind::ModelMix && each.labels.empty()) {
            each.labels.emplace_back(Label::Model, each.toModel);
            each.scope.labels[Label::Model] = {each.toModel};
            std::erase(each.shared, each.labels.front());
        }
    }
    return causes;
}

} // namespace meterbook::causes
