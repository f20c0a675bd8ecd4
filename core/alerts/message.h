// An alert as Slack, Teams, Discord or a command takes it.
#pragma once

#include "core/alerts/target.h"

#include <QUrl>

namespace meterbook {

struct AlertMessage {
    std::string contentType;
    std::string body;
};

/// By its host. Slack's form is also that of most other chats.
[[nodiscard]] MessageFormat formatOfWebhook(const QUrl& url);

/// In a chat's format, nothing in the alert's text can become a mention, a link or markup.
[[nodiscard]] AlertMessage messageOf(const Alert& alert, MessageFormat format, Instant now);

} // namespace meterbook
