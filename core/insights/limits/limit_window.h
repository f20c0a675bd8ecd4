// A window is one run of a plan's limit, from one reset to the next, as its readings show it.
#pragma once

#include "core/book/book.h"
#include "core/usage/limit_terms.h"

#include <set>

namespace meterbook {

struct LimitPoint {
    Instant time;
    std::int64_t used = 0; ///< In hundredths of a percent.
};

struct LimitWindow {
    std::string provider;
    std::string name;
    std::int64_t minutes = 0; ///< 0 if the provider does not say.
    std::string plan;
    std::optional<Instant> resetsAt;
    /// When it was at nothing, as near as is known.
    Instant start;
    std::vector<LimitPoint> points; ///< At least one. They never fall.
    std::set<std::string> sessions; ///< That were told of it, and so are on its plan.

    [[nodiscard]] std::int64_t used() const { return points.back().used; }
    [[nodiscard]] Instant seenAt() const { return points.back().time; }
    /// Its reset, or the latest that an unstated one can be.
    [[nodiscard]] Instant end() const {
        return resetsAt.value_or(points.front().time + std::chrono::minutes(minutes));
    }
    [[nodiscard]] bool isOpenAt(Instant time) const { return time < end(); }
    [[nodiscard]] bool isOfSameLimit(const LimitWindow& other) const {
        return provider == other.provider && name == other.name && minutes == other.minutes;
    }
};

/// From readings in order of time. Of one limit's windows, the one that rose last comes last.
[[nodiscard]] std::vector<LimitWindow> windowsOf(std::span<const LimitReading> readings);

/// Each limit's last window, if it is open. Where none is, those of each provider's last reading.
[[nodiscard]] std::vector<LimitWindow> latestWindows(std::span<const LimitWindow> all, Instant now);
/// The same from a book's readings up to `now`.
[[nodiscard]] std::vector<LimitWindow> latestWindows(Book& book, Instant now);
[[nodiscard]] std::vector<LimitWindow> openWindows(Book& book, Instant now);

/// When it would be used up at the pace of its last hour, or of a longer window's last day, were there no
/// reset. Nothing if the readings are too few, too close or too old.
[[nodiscard]] std::optional<Instant> projectedEnd(const LimitWindow& window, Instant now);

} // namespace meterbook
