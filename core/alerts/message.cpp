#include "core/alerts/message.h"

#include "core/text/json_values.h"

#include <QJsonDocument>
#include <QRegularExpression>

namespace meterbook {
namespace {

QString plainTextOf(const Alert& alert, Instant now) {
    constexpr qsizetype longest = 900; // Escaping at most doubles it, and Discord takes 2,000.
    QString text = toQString(printable(alert.text));
    if (text.size() > longest) {
        text = text.left(longest - (text.at(longest - 1).isHighSurrogate() ? 1 : 0)) + "…";
    }
    if (now - alert.raisedAt >= std::chrono::hours(1)) {
        text += " (As of " +
                toQString(formatInstant(std::chrono::floor<std::chrono::seconds>(alert.raisedAt))) + ".)";
    }
    return text;
}

/// Chats find mentions, URLs and bare domains in any text. A space of no width breaks each.
QString withoutLinks(QString text) {
    static const QRegularExpression joint(R"((@|:(?=//)|\.(?=\p{L}{2})|\](?=\()))");
    return text.replace(joint, QString("\\1") + QChar(0x200B));
}

QString slackText(const QString& text) {
    return withoutLinks(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
}

QString discordText(QString text) {
    static const QRegularExpression markup(R"(([\\*_~`|<>\[#]))");
    return withoutLinks(text.replace(markup, R"(\\1)"));
}

/// A TextBlock would read Markdown, and a TextRun does not.
QJsonObject adaptiveCard(const QString& text) {
    const QJsonObject run{{"type", "TextRun"}, {"text", withoutLinks(text)}};
    const QJsonObject block{{"type", "RichTextBlock"}, {"inlines", QJsonArray{run}}};
    return {{"contentType", "application/vnd.microsoft.card.adaptive"},
            {"contentUrl", QJsonValue()},
            {"content", QJsonObject{{"$schema", "http://adaptivecards.io/schemas/adaptive-card.json"},
                                    {"type", "AdaptiveCard"},
                                    {"version", "1.2"},
                                    {"body", QJsonArray{block}}}}};
}

} // namespace

MessageFormat formatOfWebhook(const QUrl& url) {
    const auto isUnder = [host = "." + url.host()](const char* domain) {
        return QString(host).endsWith(domain);
    };
    if ((isUnder(".discord.com") || isUnder(".discordapp.com")) && !url.path().endsWith("/slack")) {
        return MessageFormat::Discord;
    }
    return std::ranges::any_of(std::array{".logic.azure.com", ".logic.azure.us", ".api.powerplatform.com",
                                          ".webhook.office.com"},
                               isUnder)
               ? MessageFormat::Teams
               : MessageFormat::Slack;
}

AlertMessage messageOf(const Alert& alert, MessageFormat format, Instant now) {
    const QString text = plainTextOf(alert, now);
    if (format == MessageFormat::Text) {
        return {"text/plain; charset=utf-8", text.toStdString() + "\n"};
    }
    QJsonObject json{{"text", format == MessageFormat::Json ? text : slackText(text)},
                     {"alert_id", toQString(alert.id)},
                     {"kind", toQString(nameOf(alert.kind))},
                     {"raised_at", timeJson(alert.raisedAt)},
                     {"figures", alert.figures}};
    if (format == MessageFormat::Slack) {
        for (const char* const option : {"mrkdwn", "unfurl_links", "unfurl_media"}) {
            json[option] = false;
        }
    } else if (format == MessageFormat::Discord) {
        constexpr int suppressEmbeds = 4;
        json["content"] = discordText(text);
        json["allowed_mentions"] = QJsonObject{{"parse", QJsonArray()}};
        json["flags"] = suppressEmbeds;
    } else if (format == MessageFormat::Teams) {
        json["type"] = "message";
        json["attachments"] = QJsonArray{adaptiveCard(text)};
    }
    return {"application/json", QJsonDocument(json).toJson(QJsonDocument::Compact).toStdString() + "\n"};
}

} // namespace meterbook
