// A target is a webhook or a command that gets alerts, with what it has been told so far.
#pragma once

#include "core/alerts/alert.h"
#include "core/book/connections.h"

#include <map>

namespace meterbook {

enum class MessageFormat : std::uint8_t { Automatic, Slack, Teams, Discord, Json, Text };

inline constexpr std::array<std::string_view, 6> messageFormatNames = {"auto",    "slack", "teams",
                                                                       "discord", "json",  "text"};

enum class DeliveryState : std::uint8_t {
    Waiting,
    Sent,
    Failed,   ///< It was tried for a week.
    Withdrawn ///< What it told of ended before it could be sent.
};

inline constexpr std::array<std::string_view, 4> deliveryStateNames = {"waiting", "sent", "failed",
                                                                       "withdrawn"};

/// One alert on its way to one target.
struct AlertDelivery {
    Alert alert;
    std::string subject; ///< Of its finding.
    DeliveryState state = DeliveryState::Waiting;
    std::optional<Instant> triedAt;
    std::string fault; ///< Why the last try failed.
};

/// What a target knows of a finding's subject.
struct Told {
    AlertKind kind = AlertKind::Budget;
    int level = 0;
    std::optional<Instant> keptUntil; ///< Even if it is no longer found.
};

struct AlertTarget {
    std::string name;
    bool isForTeam = false; ///< It is told of the team's book, and not of this one.
    AlertKinds kinds{watchedKinds.begin(), watchedKinds.end()};
    MessageFormat format = MessageFormat::Automatic;
    std::string command; ///< Empty for a webhook.
    KeyPlace urlPlace = KeyPlace::Environment;
    std::string urlName; ///< The variable's, or a random one in the store of keys.

    Instant addedAt;
    std::optional<Instant> restsUntil;     ///< It has asked not to be tried before.
    std::map<std::string, Told> told;      ///< By subject.
    std::vector<AlertDelivery> deliveries; ///< Oldest first.

    /// Its URL as the store of keys knows it.
    [[nodiscard]] Connection secret() const {
        return {.url = "webhook", .keyPlace = urlPlace, .keyName = urlName};
    }
    [[nodiscard]] std::int64_t waiting() const {
        return std::ranges::count(deliveries, DeliveryState::Waiting, &AlertDelivery::state);
    }
};

} // namespace meterbook
