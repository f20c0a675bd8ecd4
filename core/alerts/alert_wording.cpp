#include "core/alerts/alert_wording.h"

#include "core/connectors/connections.h"
#include "core/text/figures.h"
#include "core/text/json_values.h"

namespace meterbook {
namespace {

std::vector<std::string> namesOfKinds(const AlertKinds& kinds) {
    std::vector<std::string> names;
    for (const AlertKind kind : kinds) {
        names.emplace_back(nameOf(kind));
    }
    return names;
}

/// Its first word, unless that sets a variable, which may be a secret.
std::string programOf(const AlertTarget& target) {
    const QString word = toQString(target.command).simplified().section(' ', 0, 0);
    return word.contains('=') ? "sh" : word.toStdString();
}

} // namespace

std::string alertKindTitle(AlertKind kind) {
    constexpr std::array<std::string_view, alertKindNames.size()> titles = {
        translatable("Budget thresholds"), translatable("Forecasts over a limit"),
        translatable("Runaways"),          translatable("Low balances"),
        translatable("Unpriced models"),   translatable("Failing syncs"),
        translatable("Plans' limits"),     translatable("Tests")};
    return phrase(titles.at(static_cast<std::size_t>(kind)));
}

std::string alertKindsText(const AlertKinds& kinds) {
    return kinds.size() == watchedKinds.size() ? phrase("All") : joined(namesOfKinds(kinds));
}

std::string destinationText(const AlertTarget& target) {
    return target.command.empty() ? phrase("Webhook in %1", keyPlaceText(target.secret()))
                                  : phrase("Command %1", programOf(target));
}

std::string targetStateText(const AlertTarget& target, Instant now) {
    if (target.waiting() > 0) {
        return phrase("%1 waiting", counted(target.waiting(), "alert"));
    }
    std::optional<Instant> lastSent;
    for (const AlertDelivery& each : target.deliveries) {
        lastSent = std::max(lastSent, each.state == DeliveryState::Sent ? each.triedAt : std::nullopt);
    }
    return lastSent ? phrase("Last sent %1", timeAgo(*lastSent, now)) : phrase("No alert sent yet");
}

std::string deliveryStateText(DeliveryState state) {
    constexpr std::array<std::string_view, deliveryStateNames.size()> titles = {
        translatable("Waiting"), translatable("Sent"), translatable("Failed"), translatable("Withdrawn")};
    return phrase(titles.at(static_cast<std::size_t>(state)));
}

std::vector<SendReport::Entry> recentDeliveries(std::span<const AlertTarget> targets) {
    std::vector<SendReport::Entry> entries;
    for (const AlertTarget& target : targets) {
        for (const AlertDelivery& delivery : target.deliveries) {
            entries.push_back({target.name, delivery});
        }
    }
    std::ranges::stable_sort(entries, std::greater(),
                             [](const SendReport::Entry& each) { return each.delivery.alert.raisedAt; });
    return entries;
}

QJsonArray targetsJson(std::span<const AlertTarget> targets) {
    QJsonArray list;
    for (const AlertTarget& target : targets) {
        const bool isWebhook = target.command.empty();
        list << QJsonObject{
            {"name", toQString(target.name)},
            {"team", target.isForTeam},
            {"kinds", textsJson(namesOfKinds(target.kinds))},
            {"format", toQString(messageFormatNames.at(static_cast<std::size_t>(target.format)))},
            {"url_place",
             textJson(isWebhook ? keyPlaceNames.at(static_cast<std::size_t>(target.urlPlace)) : "")},
            {"url_env", textJson(target.urlPlace == KeyPlace::Environment ? target.urlName : "")},
            {"program", textJson(programOf(target))},
            {"waiting", countJson(target.waiting())}};
    }
    return list;
}

QJsonArray deliveriesJson(std::span<const SendReport::Entry> entries) {
    QJsonArray list;
    for (const auto& [target, delivery] : entries) {
        list << QJsonObject{
            {"target", toQString(target)},
            {"alert_id", toQString(delivery.alert.id)},
            {"kind", toQString(nameOf(delivery.alert.kind))},
            {"raised_at", timeJson(delivery.alert.raisedAt)},
            {"text", toQString(delivery.alert.text)},
            {"figures", delivery.alert.figures},
            {"state", toQString(deliveryStateNames.at(static_cast<std::size_t>(delivery.state)))},
            {"tried_at", timeJson(delivery.triedAt)},
            {"fault", textJson(delivery.fault)}};
    }
    return list;
}

} // namespace meterbook
