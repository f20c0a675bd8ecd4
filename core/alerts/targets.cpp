#include "core/alerts/targets.h"

#include "core/connectors/connections.h"
#include "core/text/spelling.h"

#include <QRegularExpression>
#include <QScopeGuard>

namespace meterbook {
namespace {

Result<QUrl> parseWebhook(std::string_view text) {
    QUrl url(toQString(trimmed(text)), QUrl::StrictMode);
    if (!url.isValid() || url.host().isEmpty() || (url.scheme() != "https" && url.scheme() != "http")) {
        return fail("The webhook is not a URL that starts with https://. Copy it again.");
    }
    if (url.scheme() == "http" && !isLoopback(url)) {
        return fail("A webhook's URL is a secret, so it never goes over plain HTTP, except on this machine. "
                    "Use https.");
    }
    return url;
}

Result<void> checkTargetName(const std::string& name) {
    static const QRegularExpression word(
        QRegularExpression::anchoredPattern(R"([\p{L}\p{M}\p{N} _.#-]{1,40})"));
    // It is not repeated, since it may be the URL.
    return word.match(toQString(name)).hasMatch()
               ? Result<void>()
               : fail("A target's name has up to 40 letters, digits, spaces and hyphens, such as team-chat.");
}

std::string storedUrlOf(const ConnectorContext& context, const AlertTarget& target) try {
    return loadKey(context, target.secret());
} catch (const PassphraseNeeded&) {
    throw PassphraseNeeded(
        "Its URL is in an encrypted file, and the passphrase is missing or wrong. Type it when "
        "asked, or set METERBOOK_PASSPHRASE.");
} catch (const Cancelled&) {
    throw;
} catch (const Failure&) {
    throw Failure("Its URL could not be read from " + keyPlaceText(target.secret()) +
                  ". Unlock that, or add the target again.");
}

} // namespace

Result<AlertKinds> parseAlertKinds(std::string_view text) {
    const auto names = std::span(alertKindNames).first(watchedKinds.size());
    AlertKinds kinds;
    for (const QString& part : toQString(text).toLower().split(',')) {
        const std::string word = part.trimmed().toStdString();
        const auto found = std::ranges::find_if(
            names, [&](std::string_view name) { return word == name || word == std::string(name) + "s"; });
        if (found == names.end()) {
            return fail(notOneOf(word, names));
        }
        kinds.insert(static_cast<AlertKind>(found - names.begin()));
    }
    return kinds;
}

Result<void> checkTargetOrder(const TargetOrder& order) {
    if (const Result<void> named = checkTargetName(order.name); !named) {
        return named;
    }
    if (order.kinds.empty()) {
        return fail("Choose at least one kind of alert.");
    }
    if (!checkVariableName(order.urlVariable)) {
        return fail(
            "Give the name of an environment variable, such as SLACK_WEBHOOK, and not the URL itself.");
    }
    if (order.command.empty() && order.urlVariable.empty()) {
        if (const Result<QUrl> url = parseWebhook(order.url); !url) {
            return std::unexpected(url.error());
        }
    }
    return {};
}

std::string addTarget(const AlertFile& file, const ConnectorContext& context, const TargetOrder& order,
                      Instant now) {
    orThrow(checkTargetOrder(order));
    AlertTarget target{.name = order.name,
                       .isForTeam = order.isForTeam,
                       .kinds = order.kinds,
                       .format = order.format,
                       .command = order.command,
                       .urlName = order.urlVariable,
                       .addedAt = now};
    const bool isUnset =
        !order.urlVariable.empty() && context.environment.value(toQString(order.urlVariable)).isEmpty();
    if (!order.urlVariable.empty() && !isUnset) {
        std::ignore = webhookOf(context, target);
    } else if (order.command.empty() && order.urlVariable.empty()) {
        Connection secret = target.secret();
        storeKey(context, secret, orThrow(parseWebhook(order.url)).toEncoded().toStdString());
        target.urlPlace = secret.keyPlace;
        target.urlName = secret.keyName;
    }
    Connection unused = target.secret();
    const QScopeGuard erasing([&] { eraseKey(context, unused); });
    LockedTargets locked(file, context.http.isCancelled);
    const auto known = std::ranges::find(locked.targets, order.name, &AlertTarget::name);
    const bool isNew = known == locked.targets.end();
    const Connection replaced = isNew ? Connection() : known->secret();
    if (!isNew && known->isForTeam == order.isForTeam) {
        target.addedAt = known->addedAt;
        target.told = known->told;
        target.deliveries = known->deliveries;
    }
    (isNew ? locked.targets.emplace_back() : *known) = std::move(target);
    locked.save();
    unused = replaced;
    return (isNew ? "Added the target " : "Changed the target ") + quote(order.name) + "." +
           (isUnset ? " " + order.urlVariable + " is not set here. It must be wherever alerts are sent from."
                    : "");
}

std::string removeTarget(const AlertFile& file, const ConnectorContext& context, const std::string& name) {
    LockedTargets locked(file, context.http.isCancelled);
    const Connection secret = targetNamed(locked.targets, name).secret();
    std::erase_if(locked.targets, [&](const AlertTarget& each) { return each.name == name; });
    locked.save();
    return "Removed the target " + quote(name) + "." +
           (eraseKey(context, secret) ? ""
                                      : " Its URL could not be erased from " + keyPlaceText(secret) + ".");
}

AlertTarget& targetNamed(std::vector<AlertTarget>& targets, const std::string& name) {
    orThrow(checkTargetName(name));
    std::vector<std::string> names;
    for (AlertTarget& target : targets) {
        if (target.name == name) {
            return target;
        }
        names.push_back(target.name);
    }
    throw Failure("There is no target " + quote(name) + "." + didYouMean(name, names));
}

QUrl webhookOf(const ConnectorContext& context, const AlertTarget& target) {
    if (target.urlPlace != KeyPlace::Environment) {
        return orThrow(parseWebhook(storedUrlOf(context, target)));
    }
    const std::string text = context.environment.value(toQString(target.urlName)).toStdString();
    if (text.empty()) {
        throw Failure("The environment variable " + target.urlName +
                      " is not set. Put the webhook's URL in it.");
    }
    return orThrow(parseWebhook(text));
}

} // namespace meterbook
