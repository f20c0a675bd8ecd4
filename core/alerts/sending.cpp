#include "core/alerts/sending.h"

#include "core/alerts/message.h"
#include "core/alerts/raising.h"
#include "core/base/secrets.h"
#include "core/platform/shell_command.h"
#include "core/team/pull/pull.h"
#include "core/text/presentation.h"

namespace meterbook {
namespace {

/// Hands an alert to one target. Throws Failure.
using Courier = std::function<void(const Alert&)>;

Courier courierTo(const Sending& sending, const AlertTarget& target) {
    const bool isAutomatic = target.format == MessageFormat::Automatic;
    const HttpOptions options = sending.context.httpOptions();
    if (!target.command.empty()) {
        return [options, command = target.command, format = isAutomatic ? MessageFormat::Json : target.format,
                now = sending.now](const Alert& alert) {
            runShellCommand(command, messageOf(alert, format, now).body, options.environment, options.timeout,
                            options.isCancelled);
        };
    }
    const QUrl url = webhookOf(sending.context, target);
    return [client = HttpClient(options), url, format = isAutomatic ? formatOfWebhook(url) : target.format,
            now = sending.now](const Alert& alert) mutable {
        const AlertMessage message = messageOf(alert, format, now);
        client.post(url, {{"Content-Type", message.contentType}, {"Idempotency-Key", alert.id}},
                    message.body);
    };
}

/// Notes the failure, and says whether it is the message's alone, so that the next is worth a try.
bool noteFailure(AlertTarget& target, AlertDelivery& delivery, const Failure& failure, Instant now) {
    delivery.fault = capitalized(failure.what());
    const auto* http = dynamic_cast<const HttpFailure*>(&failure);
    if (http == nullptr) {
        return dynamic_cast<const CommandRefused*>(&failure) != nullptr;
    }
    if (http->retryAfter()) {
        target.restsUntil =
            now + std::min<std::chrono::milliseconds>(*http->retryAfter(), std::chrono::days(1));
    }
    return http->status() == 400 || http->status() == 413 || http->status() == 422;
}

/// Tries all that waits for the target, oldest first, and adds it to the report.
void deliverWaiting(const Sending& sending, LockedTargets& locked, AlertTarget& target, SendReport& report) {
    bool mayTry = !sending.isDryRun && target.restsUntil <= sending.now;
    std::string fault = mayTry || sending.isDryRun ? ""
                                                   : "It has asked not to be tried before " +
                                                         formatInstant(*target.restsUntil) + ".";
    Courier courier;
    for (AlertDelivery& delivery : target.deliveries) {
        if (delivery.state != DeliveryState::Waiting) {
            continue;
        }
        if (mayTry) {
            delivery.triedAt = sending.now;
            try {
                courier = courier ? courier : courierTo(sending, target);
                courier(delivery.alert);
                delivery.state = DeliveryState::Sent;
                delivery.fault.clear();
            } catch (const Cancelled&) {
                throw;
            } catch (const Failure& failure) {
                mayTry = noteFailure(target, delivery, failure, sending.now);
                fault = delivery.fault;
                report.needsPassphrase =
                    report.needsPassphrase || dynamic_cast<const PassphraseNeeded*>(&failure) != nullptr;
            }
            locked.save();
        }
        report.entries.push_back({target.name, delivery});
    }
    if (!sending.isDryRun && target.waiting() > 0) {
        report.faults.push_back(counted(target.waiting(), "alert") + " for " + quote(target.name) +
                                " will be tried again. " + fault);
    } else if (target.command.empty() && target.urlPlace == KeyPlace::Environment) {
        // A timer that lacks the variable should fail now, and not on the day of its first alert.
        try {
            std::ignore = webhookOf(sending.context, target);
        } catch (const Failure& failure) {
            report.faults.push_back("Nothing can reach " + quote(target.name) + ". " + failure.what());
        }
    }
}

SendReport sendFindings(const Sending& sending, bool isForTeam,
                        const std::function<AlertFindings(const AlertKinds&)>& find) {
    if (std::ranges::count(sending.file.load(), isForTeam, &AlertTarget::isForTeam) == 0) {
        return {};
    }
    const PresentationScope asTheCommandLineHasIt;
    // The book is read under the lock, or an older reading could undo a newer one.
    LockedTargets locked(sending.file, sending.context.http.isCancelled);
    std::vector<AlertTarget*> targets;
    AlertKinds kinds;
    for (AlertTarget& target : locked.targets) {
        if (target.isForTeam == isForTeam) {
            targets.push_back(&target);
            kinds.insert(target.kinds.begin(), target.kinds.end());
        }
    }
    const AlertFindings findings = find(kinds);
    for (AlertTarget* target : targets) {
        raiseAlerts(*target, findings, sending.now);
    }
    if (!sending.isDryRun) {
        locked.save();
    }
    SendReport report{.faults = findings.faults};
    for (AlertTarget* target : targets) {
        deliverWaiting(sending, locked, *target, report);
    }
    return report;
}

} // namespace

SendReport& SendReport::operator+=(const SendReport& other) {
    entries.insert(entries.end(), other.entries.begin(), other.entries.end());
    faults.insert(faults.end(), other.faults.begin(), other.faults.end());
    needsPassphrase = needsPassphrase || other.needsPassphrase;
    return *this;
}

SendReport sendOwnAlerts(const Sending& sending, Book& own) {
    return sendFindings(sending, false, [&](const AlertKinds& kinds) {
        return findAlerts(own, kinds, sending.zone, sending.now);
    });
}

SendReport sendTeamAlerts(const Sending& sending, Book& own,
                          const std::function<std::unique_ptr<Book>()>& openCopy) {
    return sendFindings(sending, true, [&](const AlertKinds& kinds) {
        std::unique_ptr<Book> copy;
        try {
            copy = openCopy();
            pullTeam(own, *copy, sending.zone);
        } catch (const Cancelled&) {
            throw;
        } catch (const Failure& failure) {
            return findingsOfFailedPull(failure.what());
        }
        return findAlerts(*copy, kinds, sending.zone, sending.now);
    });
}

std::string testTarget(const Sending& sending, const std::string& name) {
    std::vector<AlertTarget> targets = sending.file.load();
    const Courier courier = courierTo(sending, targetNamed(targets, name));
    try {
        courier(
            {.id = randomHex(16),
             .kind = AlertKind::Test,
             .raisedAt = sending.now,
             .text = "This is a test from Meterbook. Its alerts for " + quote(name) + " will come here."});
    } catch (const Cancelled&) {
        throw;
    } catch (const Failure& failure) {
        throw Failure("The test did not reach " + quote(name) + ". " + capitalized(failure.what()));
    }
    return "Sent a test to " + quote(name) + ".";
}

} // namespace meterbook
