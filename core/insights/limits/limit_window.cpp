#include "core/insights/limits/limit_window.h"

#include "core/book/limit_readings.h"

#include <algorithm>
#include <map>
#include <ranges>

namespace meterbook {
namespace {

using namespace std::chrono_literals;

/// Sorts readings into windows. Use only grows within one, so a lower reading is an old one that came late,
/// unless it shows that the provider has cleared the window.
class WindowSorter {
public:
    void add(const LimitReading& reading) {
        const auto [entry, isFirst] = m_lastOfSession.try_emplace(
            {reading.session, reading.provider, reading.name, reading.windowMinutes}, reading.usedHundredths);
        const std::int64_t before = std::exchange(entry->second, reading.usedHundredths);
        const auto latestFirst = std::views::reverse(m_windows);
        const auto found =
            std::ranges::find_if(latestFirst, [&](const LimitWindow& each) { return holds(each, reading); });
        if (found == latestFirst.end()) {
            open(reading, {});
            return;
        }
        LimitWindow& window = *found;
        window.sessions.insert(reading.session);
        if (reading.usedHundredths < window.used()) {
            if (showsClearing(window, reading, before)) {
                open(reading, window.seenAt());
            }
            return;
        }
        const bool hasRisen = reading.usedHundredths > window.used();
        window.points.push_back({reading.seenAt, reading.usedHundredths});
        window.plan = reading.plan.empty() ? window.plan : reading.plan;
        if (hasRisen) {
            std::rotate(std::prev(found.base()), found.base(), m_windows.end());
        }
    }

    std::vector<LimitWindow> take() { return std::move(m_windows); }

private:
    static bool holds(const LimitWindow& window, const LimitReading& reading) {
        if (window.provider != reading.provider || window.name != reading.name ||
            window.minutes != reading.windowMinutes) {
            return false;
        }
        return window.resetsAt ? isSameReset(*window.resetsAt, reading.resetsAt)
                               : reading.resetsAt == Instant() && window.isOpenAt(reading.seenAt);
    }

    /// Only a session whose own reading has changed is known to be told the present figure.
    static bool showsClearing(const LimitWindow& window, const LimitReading& reading, std::int64_t before) {
        constexpr std::int64_t leastFall = 5 * onePercent;
        const std::int64_t used = reading.usedHundredths;
        return before - used >= leastFall || (before != used && window.used() - used >= leastFall &&
                                              reading.seenAt - window.seenAt() > 10min);
    }

    void open(const LimitReading& reading, Instant notBefore) {
        LimitWindow window{.provider = reading.provider,
                           .name = reading.name,
                           .minutes = reading.windowMinutes,
                           .plan = reading.plan,
                           .points = {{reading.seenAt, reading.usedHundredths}},
                           .sessions = {reading.session}};
        if (reading.resetsAt != Instant()) {
            window.resetsAt = reading.resetsAt;
        }
        const Instant end = window.resetsAt.value_or(reading.seenAt);
        const std::int64_t shortestPossible = end - reading.seenAt > 5h ? weekInMinutes : fiveHoursInMinutes;
        const std::chrono::minutes length(window.minutes > 0 ? window.minutes : shortestPossible);
        window.start = std::min(std::max<Instant>(end - length, notBefore), reading.seenAt);
        m_windows.push_back(std::move(window));
    }

    std::vector<LimitWindow> m_windows;
    std::map<std::tuple<std::string, std::string, std::string, std::int64_t>, std::int64_t> m_lastOfSession;
};

/// A message that names no window is of the one that resets then: the fuller, if two do.
std::int64_t lengthOfReached(const LimitReading& reached, std::span<const LimitReading> readings) {
    std::pair<std::int64_t, std::int64_t> fullest;
    for (const LimitReading& each : readings) {
        if (each.windowMinutes > 0 && each.provider == reached.provider && each.name == reached.name &&
            isSameReset(each.resetsAt, reached.resetsAt)) {
            fullest = std::max(fullest, {each.usedHundredths, each.windowMinutes});
        }
    }
    return fullest.second;
}

} // namespace

std::vector<LimitWindow> windowsOf(std::span<const LimitReading> readings) {
    WindowSorter sorter;
    for (LimitReading reading : readings) {
        if (reading.windowMinutes == 0) {
            reading.windowMinutes = lengthOfReached(reading, readings);
        }
        if (reading.resetsAt == Instant() ? reading.windowMinutes > 0 : reading.seenAt < reading.resetsAt) {
            sorter.add(reading);
        }
    }
    return sorter.take();
}

std::vector<LimitWindow> latestWindows(std::span<const LimitWindow> all, Instant now) {
    std::map<std::tuple<std::string, std::string, std::int64_t>, const LimitWindow*> lastOfLimit;
    for (const LimitWindow& each : all) {
        lastOfLimit[{each.provider, each.name, each.minutes}] = &each;
    }
    std::map<std::string, Instant> lastSeen;
    bool isAnyOpen = false;
    for (const auto& [limit, each] : lastOfLimit) {
        lastSeen[each->provider] = std::max(lastSeen[each->provider], each->seenAt());
        isAnyOpen = isAnyOpen || each->isOpenAt(now);
    }
    std::vector<LimitWindow> latest;
    for (const auto& [limit, each] : lastOfLimit) {
        if (isAnyOpen ? each->isOpenAt(now) : lastSeen[each->provider] - each->seenAt() < 5h) {
            latest.push_back(*each);
        }
    }
    return latest;
}

std::vector<LimitWindow> latestWindows(Book& book, Instant now) {
    return latestWindows(windowsOf(latestReadings(book, std::chrono::days(32), now)), now);
}

std::vector<LimitWindow> openWindows(Book& book, Instant now) {
    std::vector<LimitWindow> windows = latestWindows(book, now);
    std::erase_if(windows, [&](const LimitWindow& each) { return !each.isOpenAt(now); });
    return windows;
}

std::optional<Instant> projectedEnd(const LimitWindow& window, Instant now) {
    constexpr std::int64_t leastRise = 3 * onePercent;
    // A working day's pace does not go on through the night.
    const bool isLong = window.minutes > std::chrono::minutes(24h).count();
    const std::chrono::minutes lookBack = isLong ? 24h : 1h;
    const std::chrono::minutes leastSpan = isLong ? std::chrono::minutes(20h) : 15min;
    const LimitPoint last = window.points.back();
    LimitPoint from = window.points.front();
    for (const LimitPoint& each : window.points) {
        from = each.time <= last.time - lookBack ? each : from;
    }
    const std::int64_t rise = last.used - from.used;
    if (!window.resetsAt || !window.isOpenAt(now) || last.used >= wholeLimit || rise < leastRise ||
        last.time - from.time < leastSpan || now - last.time > lookBack) {
        return std::nullopt;
    }
    const Instant end = last.time + ((last.time - from.time) * (wholeLimit - last.used) / rise);
    return end > now ? std::optional<Instant>(std::chrono::floor<std::chrono::minutes>(end)) : std::nullopt;
}

} // namespace meterbook
