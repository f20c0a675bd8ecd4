#include "core/alerts/raising.h"

#include "core/base/secrets.h"
#include "core/text/phrase.h"

namespace meterbook {
namespace {

constexpr int mostOfAKind = 10;
constexpr std::size_t mostDeliveriesKept = 50;
constexpr std::chrono::days deliveryPatience(7);
constexpr std::chrono::days eventMemory(90);

/// Notes it, and says whether it is news.
bool noteFinding(AlertTarget& target, const Finding& finding, Instant now) {
    std::optional<int> toldLevel;
    for (const std::string& subject : finding.subjects) {
        if (const auto told = target.told.find(subject); told != target.told.end()) {
            toldLevel = std::max(toldLevel.value_or(0), told->second.level);
        }
    }
    if (finding.audience == Audience::Nobody || (finding.audience == Audience::Watchers && !toldLevel)) {
        return false;
    }
    const std::optional<Instant> keptUntil =
        finding.newsUntil ? std::optional<Instant>(std::chrono::floor<std::chrono::days>(now) + eventMemory)
                          : std::nullopt;
    for (const std::string& subject : finding.subjects) {
        target.told[subject] = {.kind = finding.kind, .level = finding.level, .keptUntil = keptUntil};
    }
    return finding.level > toldLevel.value_or(0) &&
           (!finding.newsUntil || target.addedAt < *finding.newsUntil);
}

void queueAlert(AlertTarget& target, Alert alert, const std::string& subject) {
    alert.id = randomHex(16);
    alert.text = (target.isForTeam ? "Team: " : "") + alert.text;
    target.deliveries.push_back({.alert = std::move(alert), .subject = subject});
}

void forgetWhatEnded(AlertTarget& target, const AlertFindings& findings, Instant now) {
    std::set<std::string> standing;
    for (const Finding& finding : findings.found) {
        standing.insert(finding.subjects.begin(), finding.subjects.end());
    }
    std::erase_if(target.told, [&](const auto& entry) {
        const auto& [subject, told] = entry;
        return !target.kinds.contains(told.kind) ||
               (findings.checked.contains(told.kind) && !standing.contains(subject) && told.keptUntil < now);
    });
}

void closeStaleDeliveries(AlertTarget& target) {
    for (AlertDelivery& each : target.deliveries) {
        if (each.state != DeliveryState::Waiting) {
            continue;
        }
        // Money that was spent is worth hearing of, even once its period is over.
        if (each.alert.kind != AlertKind::Budget && !each.subject.empty() &&
            !target.told.contains(each.subject)) {
            each.state = DeliveryState::Withdrawn;
        } else if (each.triedAt && *each.triedAt - each.alert.raisedAt > deliveryPatience) {
            each.state = DeliveryState::Failed;
        }
    }
    std::size_t excess = std::max(target.deliveries.size(), mostDeliveriesKept) - mostDeliveriesKept;
    for (auto each = target.deliveries.begin(); excess > 0 && each != target.deliveries.end();) {
        if (each->state == DeliveryState::Waiting) {
            ++each;
        } else {
            each = target.deliveries.erase(each);
            --excess;
        }
    }
}

} // namespace

void raiseAlerts(AlertTarget& target, const AlertFindings& findings, Instant now) {
    forgetWhatEnded(target, findings, now);
    closeStaleDeliveries(target);
    std::map<AlertKind, int> raised;
    for (const Finding& finding : findings.found) {
        // The user has asked for each budget by name, so none is folded away.
        if (target.kinds.contains(finding.kind) && noteFinding(target, finding, now) &&
            (finding.kind == AlertKind::Budget || ++raised[finding.kind] <= mostOfAKind)) {
            queueAlert(
                target,
                {.kind = finding.kind, .raisedAt = now, .text = finding.text, .figures = finding.figures},
                finding.subjects.front());
        }
    }
    for (const auto& [kind, count] : raised) {
        if (const int more = count - mostOfAKind; more > 0) {
            queueAlert(target,
                       {.kind = kind,
                        .raisedAt = now,
                        .text = "And " + grouped(more) + " more of the kind " + quote(nameOf(kind)) +
                                ". Open Meterbook to see them all.",
                        .figures = {{"more", more}}},
                       {});
        }
    }
}

} // namespace meterbook
