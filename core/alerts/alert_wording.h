// Targets and deliveries as people and programs read them. Nothing here holds a URL or a command's arguments.
#pragma once

#include "core/alerts/sending.h"

namespace meterbook {

/// "Budget thresholds".
[[nodiscard]] std::string alertKindTitle(AlertKind kind);
/// "All", or "budget, runaway".
[[nodiscard]] std::string alertKindsText(const AlertKinds& kinds);
/// "Webhook in $SLACK_WEBHOOK", or "Command mail".
[[nodiscard]] std::string destinationText(const AlertTarget& target);
/// "2 alerts waiting", "Last sent 5 minutes ago" or "Nothing sent yet".
[[nodiscard]] std::string targetStateText(const AlertTarget& target, Instant now);
/// "Sent".
[[nodiscard]] std::string deliveryStateText(DeliveryState state);

/// Of all the targets, latest first.
[[nodiscard]] std::vector<SendReport::Entry> recentDeliveries(std::span<const AlertTarget> targets);

// Keys are a promise: add new ones, and never rename one.
[[nodiscard]] QJsonArray targetsJson(std::span<const AlertTarget> targets);
[[nodiscard]] QJsonArray deliveriesJson(std::span<const SendReport::Entry> entries);

} // namespace meterbook
