// Adding, finding and removing the targets of alerts.
#pragma once

#include "core/alerts/alert_file.h"
#include "core/connectors/key_store.h"

namespace meterbook {

/// What the user says about a target that they add. It has one of a command, a variable and a URL.
struct TargetOrder {
    std::string name;
    bool isForTeam = false;
    AlertKinds kinds{watchedKinds.begin(), watchedKinds.end()};
    MessageFormat format = MessageFormat::Automatic;
    std::string command;
    std::string urlVariable;
    std::string url;
};

// Nothing that these say or throw holds a URL.

/// "budget, runaway".
[[nodiscard]] Result<AlertKinds> parseAlertKinds(std::string_view text);
[[nodiscard]] Result<void> checkTargetOrder(const TargetOrder& order);

/// Contacts nobody, and gives a sentence. One of the same name is replaced, and keeps what it was told and
/// what waits for it.
std::string addTarget(const AlertFile& file, const ConnectorContext& context, const TargetOrder& order,
                      Instant now);
/// Erases its stored URL too, and gives a sentence.
std::string removeTarget(const AlertFile& file, const ConnectorContext& context, const std::string& name);

/// Throws a Failure if there is none.
[[nodiscard]] AlertTarget& targetNamed(std::vector<AlertTarget>& targets, const std::string& name);
[[nodiscard]] QUrl webhookOf(const ConnectorContext& context, const AlertTarget& target);

} // namespace meterbook
