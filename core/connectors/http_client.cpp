#include "core/connectors/http_client.h"

#include "core/base/strings.h"
#include "core/connectors/outbound_proxy.h"
#include "core/parse/json.h"

#include <QHostAddress>
#include <QNetworkAccessManager>
#include <QNetworkProxyFactory>
#include <QNetworkReply>
#include <QRegularExpression>
#include <QSslConfiguration>

namespace meterbook {
namespace {

constexpr qint64 largestReplyBytes = 64 << 20;

struct HttpReply {
    int status = 0;
    std::string body;
    QUrl location;
    std::optional<std::chrono::milliseconds> retryAfter;
    std::string fault; ///< Set if no whole reply came.
    bool isWorthRetrying = false;
};

/// Retry-After is a number of seconds, or a date.
std::optional<std::chrono::milliseconds> askedWait(const QByteArray& header) {
    bool isNumber = false;
    const double seconds = header.toDouble(&isNumber);
    if (isNumber && seconds >= 0) {
        return std::chrono::milliseconds(std::llround(std::min(seconds, 1e9) * 1000));
    }
    const QDateTime date =
        QDateTime::fromString(QString::fromLatin1(header).replace("GMT", "+0000"), Qt::RFC2822Date);
    return date.isValid()
               ? std::optional(std::chrono::milliseconds(QDateTime::currentDateTimeUtc().msecsTo(date)))
               : std::nullopt;
}

/// The system's settings stand in where the environment names no HTTP proxy. They can name a SOCKS one too.
QNetworkProxy networkProxyFor(const QUrl& url, const QProcessEnvironment& environment) {
    const QNetworkProxy direct(QNetworkProxy::NoProxy);
    const std::optional<QUrl> named = outboundProxy(url, environment).value_or(std::nullopt);
    if (!named) {
        return QNetworkProxyFactory::systemProxyForQuery(QNetworkProxyQuery(url)).value(0, direct);
    }
    return named->isEmpty()
               ? direct
               : QNetworkProxy(QNetworkProxy::HttpProxy, named->host(), static_cast<quint16>(named->port()),
                               named->userName(), named->password());
}

/// One GET, or with a body one POST, which follows no redirect.
HttpReply sendOnce(QNetworkAccessManager& network, const HttpOptions& options, const QUrl& url,
                   const HttpHeaders& headers, const std::optional<QByteArray>& body = {}) {
    network.setProxy(networkProxyFor(url, options.environment));
    QNetworkRequest request(url);
    request.setRawHeader("User-Agent", "Meterbook");
    request.setRawHeader("Accept", "application/json");
    for (const auto& [name, value] : headers) {
        request.setRawHeader(QByteArray::fromStdString(name), QByteArray::fromStdString(value));
    }
    if (!options.certificateFile.isEmpty() && url.scheme() == "https") {
        QSslConfiguration tls = QSslConfiguration::defaultConfiguration();
        tls.addCaCertificates(options.certificateFile);
        request.setSslConfiguration(tls);
    }
    const std::unique_ptr<QNetworkReply> sent(body ? network.post(request, *body) : network.get(request));
    if (!waitUntil([&] { return sent->isFinished() || sent->bytesAvailable() > largestReplyBytes; },
                   options.timeout, options.isCancelled)) {
        return {.fault = "it timed out. Check the network, and try again."};
    }
    if (sent->bytesAvailable() > largestReplyBytes) {
        return {.fault = "its reply is over 64 MiB. Check the URL."};
    }
    HttpReply reply{.status = sent->attribute(QNetworkRequest::HttpStatusCodeAttribute).toInt(),
                    .body = sent->readAll().toStdString(),
                    .location = sent->attribute(QNetworkRequest::RedirectionTargetAttribute).toUrl(),
                    .retryAfter = askedWait(sent->rawHeader("Retry-After"))};
    reply.isWorthRetrying = reply.status == 429 || reply.status == 408 || reply.status >= 500;
    if (sent->error() == QNetworkReply::SslHandshakeFailedError) {
        return {.fault = "its certificate could not be verified, so nothing was sent. For a private "
                         "authority, set SSL_CERT_FILE."};
    }
    if (body && reply.status / 100 == 2) {
        return reply; // It was taken, whatever became of the rest of the answer.
    }
    if (sent->error() == QNetworkReply::RemoteHostClosedError ||
        (reply.status == 200 && sent->error() != QNetworkReply::NoError)) {
        return {.fault = "its reply was cut short. Try again.", .isWorthRetrying = true};
    }
    if (reply.status == 0) {
        // Qt's words can name the URL.
        const bool maySay = !body || sent->error() == QNetworkReply::ConnectionRefusedError;
        return {.fault = "it cannot be reached" + (maySay ? ": " + sent->errorString().toStdString() : "") +
                         ". Check the URL and the network."};
    }
    return reply;
}

constexpr int mostRedirects = 3;
constexpr std::chrono::seconds longestWait(120);

bool isSameOrigin(const QUrl& left, const QUrl& right) {
    const auto origin = [](const QUrl& url) {
        return std::tuple(url.scheme(), url.host(), url.port(url.scheme() == "https" ? 443 : 80));
    };
    return origin(left) == origin(right);
}

/// What a server says is shown only if it repeats no stretch of the secret, as some do in an error.
std::string unlessItTells(const std::string& said, const std::string& secret) {
    const std::size_t stretch = std::min<std::size_t>(secret.size(), 6);
    for (std::size_t i = 0; stretch > 0 && i + stretch <= secret.size(); ++i) {
        if (asciiLower(said).contains(asciiLower(secret.substr(i, stretch)))) {
            return {};
        }
    }
    return said;
}

std::string serversWords(const std::string& body, const std::string& secret) {
    JsonParser parser;
    const Json reply = parser.parse(body).value_or(Json());
    const Json error = reply.firstOf({"error", "detail", "message"});
    const std::string said =
        unlessItTells((error.isObject() ? error.firstOf({"message", "error"}) : error).text(), secret);
    return said.empty() ? "" : " It says: " + toQString(said).left(300).toStdString();
}

std::string describeReply(const HttpReply& reply, const std::string& secret) {
    if (!reply.fault.empty()) {
        return reply.fault;
    }
    const std::string answered = "it answered with status " + std::to_string(reply.status) + ".";
    if (reply.status == 429) {
        return answered + " It is limiting requests" +
               (reply.retryAfter > longestWait
                    ? " for " + std::to_string(reply.retryAfter->count() / 1000) + " seconds"
                    : "") +
               ": try again later.";
    }
    return answered + serversWords(reply.body, secret) +
           (reply.isWorthRetrying ? " The fault is on its side: try again later." : "");
}

/// Waits before the next try, and says whether there is to be one.
bool waitToRetry(const HttpReply& reply, int tries, const HttpOptions& options) {
    if (!reply.isWorthRetrying || tries >= options.mostTries || reply.retryAfter > longestWait) {
        return false;
    }
    const std::chrono::milliseconds backoff = options.firstBackoff * (1 << (tries - 1));
    waitUntil([] { return false; }, std::max(backoff, reply.retryAfter.value_or(backoff)),
              options.isCancelled);
    return true;
}

} // namespace

bool isLoopback(const QUrl& url) {
    return url.host() == "localhost" || QHostAddress(url.host()).isLoopback();
}

Result<QUrl> parseServiceUrl(std::string_view text) {
    QUrl url(toQString(trimmed(text)), QUrl::StrictMode);
    // The text is not repeated, since it may hold a password.
    if (!url.isValid() || url.host().isEmpty() || (url.scheme() != "https" && url.scheme() != "http")) {
        return fail("That is not a URL such as https://proxy.example.com.");
    }
    if (!url.userInfo().isEmpty() || url.hasQuery() || url.hasFragment()) {
        return fail("The URL cannot have a user, a password or a query, since it is kept in the book.");
    }
    if (url.scheme() == "http" && !isLoopback(url)) {
        return fail("A key is never sent over plain HTTP, except on this machine. Use https.");
    }
    return url;
}

std::string baseUrlText(const QUrl& url) {
    static const QRegularExpression ending("(/v1)?/*$");
    return url.toString(QUrl::FullyEncoded).remove(ending).toStdString();
}

HttpClient::HttpClient(HttpOptions options)
    : m_options(std::move(options)), m_network(std::make_shared<QNetworkAccessManager>()) {
    m_network->setRedirectPolicy(QNetworkRequest::ManualRedirectPolicy); // Qt would send the key on.
}

std::string HttpClient::get(QUrl url, const HttpHeaders& headers, const std::string& secret) {
    const std::string host = url.host().toStdString() + ": ";
    orThrow(parseServiceUrl(url.adjusted(QUrl::RemoveQuery).toString(QUrl::FullyEncoded).toStdString()));
    for (int tries = 1, redirects = 0;;) {
        HttpReply reply = sendOnce(*m_network, m_options, url, headers);
        if (reply.status == 200) {
            return std::move(reply.body);
        }
        if (!reply.location.isEmpty()) {
            const QUrl target = url.resolved(reply.location);
            if (!isSameOrigin(url, target) || !target.userInfo().isEmpty() || ++redirects > mostRedirects) {
                throw HttpFailure(host + "it redirects elsewhere, and was not followed. Check the URL.",
                                  reply.status);
            }
            url = target;
            continue;
        }
        if (!waitToRetry(reply, tries++, m_options)) {
            throw HttpFailure(host + describeReply(reply, secret), reply.status);
        }
    }
}

void HttpClient::post(const QUrl& url, const HttpHeaders& headers, const std::string& body) {
    for (int tries = 1;; ++tries) {
        const HttpReply reply =
            sendOnce(*m_network, m_options, url, headers, QByteArray::fromStdString(body));
        if (reply.status / 100 == 2) {
            return;
        }
        if (reply.status / 100 == 3) {
            throw HttpFailure("it redirects elsewhere, and was not followed. Check the URL.", reply.status);
        }
        if (!waitToRetry(reply, tries, m_options)) {
            throw HttpFailure(describeReply(reply, url.toString().toStdString()), reply.status,
                              reply.retryAfter);
        }
    }
}

} // namespace meterbook
