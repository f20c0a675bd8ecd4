// An alert tells of something in a book that should not wait until somebody looks.
#pragma once

#include "core/base/instant.h"

#include <QJsonObject>

#include <array>
#include <set>

namespace meterbook {

enum class AlertKind : std::uint8_t { Budget, Forecast, Runaway, Balance, Unpriced, Sync, Limit, Test };

// Options, posts and the file of alerts have these names.
inline constexpr std::array<std::string_view, 8> alertKindNames = {
    "budget", "forecast", "runaway", "balance", "unpriced", "sync", "limit", "test"};

/// Those that a target can choose among.
inline constexpr std::array watchedKinds = {AlertKind::Budget,  AlertKind::Forecast, AlertKind::Runaway,
                                            AlertKind::Balance, AlertKind::Unpriced, AlertKind::Sync,
                                            AlertKind::Limit};

using AlertKinds = std::set<AlertKind>;

[[nodiscard]] constexpr std::string_view nameOf(AlertKind kind) {
    return alertKindNames.at(static_cast<std::size_t>(kind));
}

struct Alert {
    std::string id; ///< The same on every try, so that a receiver can drop a repeat.
    AlertKind kind = AlertKind::Test;
    Instant raisedAt;
    std::string text; ///< Plain, and with labels as they were logged.
    QJsonObject figures;
};

} // namespace meterbook
