#include "core/insights/causes/loops.h"

#include <cmath>
#include <numeric>

namespace meterbook::causes {
namespace {

using CallList = std::vector<std::size_t>;
using Hours = std::chrono::duration<double, std::ratio<3600>>;
using ColumnValues = std::vector<std::pair<std::size_t, std::uint32_t>>;

constexpr std::size_t leastCalls = 30;
constexpr double leastFactor = 4;

/// Counting from 0, or 0 if there are not so many. The few above it may be loops themselves.
double nthLargest(std::vector<double> numbers, std::size_t rank) {
    if (rank >= numbers.size()) {
        return 0;
    }
    std::ranges::nth_element(numbers, numbers.begin() + static_cast<std::ptrdiff_t>(rank), std::greater());
    return numbers[rank];
}

class LoopSearch {
public:
    LoopSearch(const Trace& trace, const std::vector<bool>& isRotating)
        : m_trace(&trace), m_isTaken(trace.calls.size()) {
        for (std::size_t i = 0; i < trace.calls.size(); ++i) {
            if (!trace.calls[i].isSum && !trace.calls[i].isUnpriced) {
                m_single.push_back(i);
            }
            m_leastCost += trace.period().holds(trace.calls[i].day) ? trace.calls[i].cost / 10'000 : 0;
        }
        for (std::size_t column = 0; column < trace.labels().size(); ++column) {
            m_isRotating.push_back(trace.valuesOf(column).size() > 2 && isRotating[column]);
        }
    }

    /// Sessions with far more calls than all but a few others.
    void findSessions() {
        constexpr std::size_t leastSessions = 20;
        const std::optional<std::size_t> column = m_trace->columnOf(Label::Session);
        if (!column) {
            return;
        }
        std::vector<CallList> sessions(m_trace->valuesOf(*column).size());
        for (const std::size_t number : m_single) {
            sessions[m_trace->valueIn(call(number).labelSet, *column)].push_back(number);
        }
        sessions.front().clear();
        std::erase_if(sessions, [](const CallList& each) { return each.empty(); });
        std::vector<double> sizes;
        std::ranges::transform(sessions, std::back_inserter(sizes), &CallList::size);
        const double usual = nthLargest(sizes, std::min<std::size_t>(4, sizes.size() / 10));
        std::ranges::transform(sessions, sizes.begin(), [&](const CallList& each) {
            return static_cast<double>(each.size()) / (call(each.back()).day - call(each.front()).day + 1);
        });
        m_longSession = nthLargest(sizes, (sizes.size() + 9) / 10);
        for (const CallList& each : sessions) {
            // One that was there from the start, and stays, is a service.
            if (sessions.size() >= leastSessions && each.size() >= leastCalls &&
                static_cast<double>(each.size()) >= leastFactor * usual &&
                (call(each.front()).day > 2 || call(each.back()).day <= call(each.front()).day + 1)) {
                take(each);
            }
        }
    }

    /// Runs that are far denser than any hour of most other days: of a workload, or of one size in it.
    void findBursts() {
        constexpr std::size_t leastDays = 4;
        constexpr std::size_t daysOfAPast = 7;
        const std::vector<double> peaksOfAll = dailyPeaks(m_single);
        if (peaksOfAll.size() < leastDays) {
            return;
        }
        for (const CallList& workload : workloads()) {
            const std::vector<double> peaks = dailyPeaks(untaken(workload));
            const bool hasPast = peaks.size() >= daysOfAPast;
            findIn(workload, workload, usualPeak(hasPast ? peaks : peaksOfAll), true);
            for (const CallList& alike : mostSuspect(bySize(untaken(workload)))) {
                findIn(alike, workload, usualPeak(dailyPeaks(untaken(alike))), false);
            }
        }
    }

    std::vector<Loop> finish() { return std::move(m_loops); }

private:
    [[nodiscard]] const Call& call(std::size_t number) const { return m_trace->calls[number]; }

    [[nodiscard]] CallList untaken(CallList calls) const {
        std::erase_if(calls, [&](std::size_t each) { return m_isTaken[each]; });
        return calls;
    }

    [[nodiscard]] std::vector<CallList> workloads() const {
        std::map<std::vector<std::uint32_t>, std::size_t> numbers;
        std::vector<std::size_t> numberOfSet;
        std::vector<std::uint32_t> key(m_trace->labels().size());
        for (std::uint32_t set = 0; set < m_trace->labelSetCount(); ++set) {
            for (std::size_t column = 0; column < key.size(); ++column) {
                const Label label = m_trace->labels()[column];
                key[column] =
                    namesWorkload(label) && label != Label::Environment ? m_trace->valueIn(set, column) : 0;
            }
            numberOfSet.push_back(numbers.try_emplace(key, numbers.size()).first->second);
        }
        std::vector<CallList> lists(numbers.size());
        for (const std::size_t number : m_single) {
            lists[numberOfSet[call(number).labelSet]].push_back(number);
        }
        return lists;
    }

    /// Those of about one size, and then those of exactly one.
    [[nodiscard]] std::vector<CallList> bySize(const CallList& calls) const {
        constexpr double bandsInAnOctave = 4;
        std::map<long, CallList> bands;
        std::unordered_map<float, std::size_t> counts;
        for (const std::size_t number : calls) {
            bands[std::lround(bandsInAnOctave * std::log2(1 + call(number).prompt()))].push_back(number);
            ++counts[call(number).prompt()];
        }
        std::map<float, CallList> exact;
        for (const std::size_t number : calls) {
            if (counts[call(number).prompt()] >= leastCalls) {
                exact[call(number).prompt()].push_back(number);
            }
        }
        std::vector<CallList> lists;
        std::ranges::move(std::views::values(bands), std::back_inserter(lists));
        std::ranges::move(std::views::values(exact), std::back_inserter(lists));
        std::erase_if(lists, [](const CallList& each) { return each.size() < leastCalls; });
        return lists;
    }

    [[nodiscard]] double costOf(const CallList& calls) const {
        return std::transform_reduce(calls.begin(), calls.end(), 0.0, std::plus(),
                                     [&](std::size_t each) { return call(each).cost; });
    }

    /// The few whose bursts cost most, in their order. On a very busy day every size has one, and judging
    /// each takes a pass over the workload.
    [[nodiscard]] std::vector<CallList> mostSuspect(std::vector<CallList> lists) const {
        constexpr std::size_t most = 12;
        std::vector<double> stakes;
        for (const CallList& each : lists) {
            const std::vector<double> peaks = dailyPeaks(each);
            const double peak = nthLargest(peaks, 0);
            stakes.push_back(peak < leastFactor * std::max(usualPeak(peaks), 1.0)
                                 ? 0
                                 : peak * costOf(each) / static_cast<double>(each.size()));
        }
        const double bar = nthLargest(stakes, most);
        std::vector<CallList> kept;
        for (std::size_t i = 0; i < lists.size(); ++i) {
            if (stakes[i] > bar || (stakes[i] > 0 && stakes[i] == bar && kept.size() < most)) {
                kept.push_back(std::move(lists[i]));
            }
        }
        return kept;
    }

    /// The most calls within an hour, for each day that has any.
    [[nodiscard]] std::vector<double> dailyPeaks(const CallList& calls) const {
        std::vector<double> peaks;
        for (std::size_t first = 0, last = 0; last < calls.size(); ++last) {
            const Call& latest = call(calls[last]);
            for (const Instant from = latest.time - std::chrono::hours(1); call(calls[first]).time <= from;) {
                ++first;
            }
            if (last == 0 || call(calls[last - 1]).day != latest.day) {
                peaks.push_back(0);
            }
            peaks.back() = std::max(peaks.back(), static_cast<double>(last - first + 1));
        }
        return peaks;
    }

    /// A job that runs each week reaches it, in the four weeks that a trace has at least.
    [[nodiscard]] double usualPeak(const std::vector<double>& peaks) const {
        return nthLargest(peaks, m_trace->dayCount() >= 28 ? 3 : 2);
    }

    [[nodiscard]] double perDay(std::size_t calls) const {
        return static_cast<double>(calls) / m_trace->dayCount();
    }

    void findIn(CallList stream, const CallList& workload, double usual, bool isWhole) {
        constexpr int mostRuns = 6;
        for (int runs = 0; runs < mostRuns; ++runs) {
            stream = untaken(std::move(stream));
            const double peak = nthLargest(dailyPeaks(stream), 0);
            if (stream.size() < leastCalls || peak < leastFactor * std::max(usual, 1.0)) {
                return;
            }
            // At this rate the two explain a gap equally well.
            const double quiet = std::max(std::min(usual, 3 * perDay(stream.size()) / 24), peak / 1000);
            const auto [first, end] = densestRun(stream, (peak - quiet) / std::log(peak / quiet));
            judge({stream.begin() + first, stream.begin() + end}, workload, isWhole);
            stream.erase(stream.begin() + first, stream.begin() + end);
        }
    }

    /// The run that is furthest ahead of so many calls an hour.
    [[nodiscard]] std::pair<std::ptrdiff_t, std::ptrdiff_t> densestRun(const CallList& calls,
                                                                       double rate) const {
        std::pair<std::ptrdiff_t, std::ptrdiff_t> best{0, 1};
        double bestLead = 0;
        double lead = 0;
        for (std::size_t first = 0, i = 1; i < calls.size(); ++i) {
            lead += 1 - (rate * Hours(call(calls[i]).time - call(calls[i - 1]).time).count());
            if (lead < 0) {
                lead = 0;
                first = i;
            } else if (lead > bestLead) {
                bestLead = lead;
                best = {first, i + 1};
            }
        }
        return best;
    }

    [[nodiscard]] float medianSize(const CallList& calls) const {
        std::vector<double> sizes;
        std::ranges::transform(calls, std::back_inserter(sizes),
                               [&](std::size_t each) { return call(each).prompt(); });
        return static_cast<float>(nthLargest(sizes, sizes.size() / 2));
    }

    [[nodiscard]] CallList near(CallList calls, float size, float tolerance) const {
        std::erase_if(
            calls, [&](std::size_t each) { return std::abs(call(each).prompt() - size) > size * tolerance; });
        return calls;
    }

    /// How far most of the calls are from their median size, if it is little.
    [[nodiscard]] std::optional<float> toleranceOf(const CallList& calls) const {
        const float size = medianSize(calls);
        for (const float tolerance : {0.0F, 0.01F, 0.05F}) {
            if (near(calls, size, tolerance).size() * 10 >= calls.size() * 7) {
                return tolerance;
            }
        }
        return std::nullopt;
    }

    /// The workload's calls of the run's size, from its first to its last and as long as they keep coming.
    [[nodiscard]] CallList ofItsSize(const CallList& run, const CallList& workload, float tolerance) const {
        const CallList alike = near(untaken(workload), medianSize(run), 2 * tolerance);
        // The usual calls may have that size too, and must not draw it out over the whole trace.
        const Hours usualGap(24 / perDay(alike.size() - std::min(alike.size() - 1, run.size())));
        const Hours longestGap = std::min<Hours>(
            5 * (call(run.back()).time - call(run.front()).time) / std::ssize(run), usualGap / 2);
        auto first = std::ranges::lower_bound(alike, run.front());
        auto end = std::ranges::upper_bound(alike, run.back());
        while (first != alike.begin() && call(*first).time - call(*(first - 1)).time < longestGap) {
            --first;
        }
        while (end != alike.end() && call(*end).time - call(*(end - 1)).time < longestGap) {
            ++end;
        }
        return {first, end};
    }

    /// Whether most of the workload's other calls have its size, and on most days.
    [[nodiscard]] bool hasTheUsualSize(const CallList& run, const CallList& workload, float tolerance) const {
        CallList others;
        std::ranges::set_difference(workload, run, std::back_inserter(others));
        const CallList alike = near(others, medianSize(run), 2 * tolerance);
        return alike.size() * 2 > others.size() && std::ssize(dailyPeaks(alike)) * 2 > m_trace->dayCount();
    }

    /// For calls of mixed sizes or of the usual one, which come for many hours.
    [[nodiscard]] bool isOnlyABusyDay(const CallList& run, const CallList& workload) const {
        const double hours = Hours(call(run.back()).time - call(run.front()).time).count();
        return hours > 48 ||
               (hours > 6 && static_cast<double>(run.size()) <
                                 12 * perDay(workload.size() - run.size()) * std::max(1.0, hours / 24));
    }

    void judge(CallList run, const CallList& workload, bool isWhole) {
        if (costOf(run) < m_leastCost) {
            return;
        }
        const std::optional<float> tolerance = toleranceOf(run);
        if (tolerance) {
            run = ofItsSize(run, workload, *tolerance);
            if (hasTheUsualSize(run, workload, *tolerance) && isOnlyABusyDay(run, workload)) {
                return;
            }
        } else if (!isWhole || isOnlyABusyDay(run, workload)) {
            return;
        }
        // The usual calls of those hours are told by their lack of a label that is rare at other times.
        ColumnValues common = commonValues(run, 0.8);
        std::erase_if(common, [&](const auto& value) {
            const ColumnValues one{value};
            const auto hasIt = [&](std::size_t each) { return has(each, one); };
            return 2 * (std::ranges::count_if(workload, hasIt) - std::ranges::count_if(run, hasIt)) >
                   std::ssize(workload) - std::ssize(run);
        });
        std::erase_if(run, [&](std::size_t each) { return !has(each, common); });
        // Every session of a coding agent is a burst.
        const bool isOnlyASession = tolerance != 0.0F && static_cast<double>(run.size()) < 3 * m_longSession;
        if (run.size() >= leastCalls && !isOnlyASession &&
            isAdded(run, commonValues(run, 0.8), tolerance == 0.0F)) {
            take(run);
        }
    }

    /// The values that more than this share of the calls have.
    [[nodiscard]] ColumnValues commonValues(const CallList& calls, double share) const {
        ColumnValues common;
        for (std::size_t column = 0; column < m_trace->labels().size(); ++column) {
            std::unordered_map<std::uint32_t, std::size_t> counts;
            for (const std::size_t each : calls) {
                const std::uint32_t value = m_trace->valueIn(call(each).labelSet, column);
                if (static_cast<double>(++counts[value]) > share * static_cast<double>(calls.size())) {
                    common.emplace_back(column, value);
                    break;
                }
            }
        }
        return common;
    }

    [[nodiscard]] bool has(std::size_t number, const ColumnValues& values) const {
        return std::ranges::all_of(values, [&](const auto& each) {
            return m_trace->valueIn(call(number).labelSet, each.first) == each.second;
        });
    }

    /// Whether the run came on top of the usual calls, and is not those calls with a new size or model.
    [[nodiscard]] bool isAdded(const CallList& run, ColumnValues peers, bool isExact) const {
        std::erase_if(peers, [&](const auto& each) {
            const Label label = m_trace->labels()[each.first];
            return m_isRotating[each.first] || label == Label::Model || label == Label::Session;
        });
        const auto countBetween = [&](Instant from, Instant to) {
            const auto timeOf = [&](std::size_t each) { return call(each).time; };
            return static_cast<double>(
                std::count_if(std::ranges::lower_bound(m_single, from, {}, timeOf),
                              std::ranges::upper_bound(m_single, to, {}, timeOf),
                              [&](std::size_t each) { return !m_isTaken[each] && has(each, peers); }));
        };
        const Call& first = call(run.front());
        const Call& last = call(run.back());
        std::vector<double> onOtherDays;
        for (int day = 0; day < m_trace->dayCount(); ++day) {
            if (const std::chrono::days apart(day - first.day);
                std::abs(apart.count()) > last.day - first.day) {
                onOtherDays.push_back(countBetween(first.time + apart, last.time + apart));
            }
        }
        const double usual = usualPeak(onOtherDays);
        const auto size = static_cast<double>(run.size());
        return countBetween(first.time, last.time) - usual >= size / 2 || (isExact && size < usual / 4);
    }

    /// A session says it all. Otherwise each label that narrows it further is taken, but a release or a model
    /// only if nothing else does.
    void name(Loop& loop) const {
        ColumnValues common = commonValues(loop.calls, 0.97);
        std::erase_if(common, [](const auto& each) { return each.second == 0; });
        struct Candidate {
            bool isNoSession;
            bool isVague;
            bool isNoWorkload;
            std::ptrdiff_t calls;
            ColumnValues value;
            auto operator<=>(const Candidate&) const = default;
        };
        std::set<Candidate> candidates;
        for (const auto& [column, value] : common) {
            const Label label = m_trace->labels()[column];
            const ColumnValues one{{column, value}};
            candidates.insert(
                {label != Label::Session, m_isRotating[column] || label == Label::Model,
                 !namesWorkload(label),
                 std::ranges::count_if(m_single, [&](std::size_t each) { return has(each, one); }), one});
        }
        CallList left = m_single;
        for (const Candidate& each : candidates) {
            CallList passed = left;
            std::erase_if(passed, [&](std::size_t number) { return !has(number, each.value); });
            const bool isNamed =
                !loop.labels.empty() && (each.isVague || loop.labels.front().first == Label::Session);
            const bool narrows = !isNamed && passed.size() * 100 < left.size() * 97;
            const auto [column, value] = each.value.front();
            (narrows ? loop.labels : loop.shared)
                .emplace_back(m_trace->labels()[column], m_trace->valuesOf(column)[value]);
            if (narrows) {
                left = std::move(passed);
            }
        }
    }

    void take(const CallList& calls) {
        Loop loop{.calls = calls, .hasOneSize = toleranceOf(calls).has_value()};
        for (const std::size_t each : calls) {
            m_isTaken[each] = true;
        }
        name(loop);
        // One that slows down at night is found in pieces.
        const auto same = std::ranges::find_if(m_loops, [&](const Loop& each) {
            constexpr std::chrono::hours pause(6);
            return each.labels == loop.labels &&
                   call(calls.front()).time < call(each.calls.back()).time + pause &&
                   call(each.calls.front()).time < call(calls.back()).time + pause;
        });
        if (same == m_loops.end()) {
            m_loops.push_back(std::move(loop));
            return;
        }
        same->calls.insert(same->calls.end(), calls.begin(), calls.end());
        std::ranges::sort(same->calls);
        same->hasOneSize = toleranceOf(same->calls).has_value();
        std::erase_if(same->shared,
                      [&](const auto& each) { return std::ranges::count(loop.shared, each) == 0; });
    }

    const Trace* m_trace;
    CallList m_single; ///< The calls that are one priced request.
    std::vector<bool> m_isRotating;
    std::vector<bool> m_isTaken;
    double m_leastCost = 0;   ///< Of a run that is worth a look.
    double m_longSession = 0; ///< The calls in a day that one session in ten reaches.
    std::vector<Loop> m_loops;
};

} // namespace

std::vector<Loop> findLoops(const Trace& trace, const std::vector<bool>& isRotating) {
    LoopSearch search(trace, isRotating);
    search.findSessions();
    search.findBursts();
    return search.finish();
}

} // namespace meterbook::causes
