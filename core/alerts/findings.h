// A finding is how something that can call for an alert stands now.
#pragma once

#include "core/alerts/alert.h"
#include "core/base/zone.h"
#include "core/book/book.h"

namespace meterbook {

/// Which targets a finding alerts, once its level is above what they were told.
enum class Audience : std::uint8_t {
    All,
    Watchers, ///< Those that knew of its subject already.
    Nobody    ///< It only keeps what was told from counting as ended.
};

struct Finding {
    AlertKind kind = AlertKind::Budget;
    /// What it is about. A target that was told of any of these is not told again.
    std::vector<std::string> subjects;
    int level = 1; ///< 0 while all is well.
    Audience audience = Audience::All;
    /// Set for an event, which does not end as a condition does. It is news to targets that were added by
    /// then.
    std::optional<Instant> newsUntil;
    std::string text;
    QJsonObject figures;
};

struct AlertFindings {
    std::vector<Finding> found;
    AlertKinds checked; ///< Only these kinds' conditions can be known to have ended.
    std::vector<std::string> faults;
};

/// A kind that cannot be checked gives a fault, and the others are checked all the same.
[[nodiscard]] AlertFindings findAlerts(Book& book, const AlertKinds& kinds, const Zone& zone, Instant now);

/// That the team's book could not be pulled, and so nothing else is known of it.
[[nodiscard]] AlertFindings findingsOfFailedPull(const std::string& cause);

} // namespace meterbook
