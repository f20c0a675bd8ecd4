// The HTTP client that connectors, the price feed and alerts use.
#pragma once

#include "core/base/waiting.h"

#include <QProcessEnvironment>
#include <QUrl>

#include <memory>
#include <optional>

class QNetworkAccessManager;

namespace meterbook {

struct HttpOptions {
    std::chrono::milliseconds timeout = std::chrono::seconds(30);            ///< For each reply.
    std::chrono::milliseconds firstBackoff = std::chrono::milliseconds(500); ///< It doubles with each try.
    int mostTries = 4;
    QString certificateFile;         ///< Of authorities to trust besides the system's.
    QProcessEnvironment environment; ///< It may name a proxy.
    CancelCheck isCancelled;
};

using HttpHeaders = std::vector<std::pair<std::string, std::string>>;

/// A request failed for good. Its text never holds a header's value.
class HttpFailure : public Failure {
public:
    HttpFailure(const std::string& message, int status,
                std::optional<std::chrono::milliseconds> retryAfter = {})
        : Failure(message), m_status(status), m_retryAfter(retryAfter) {}
    /// 0 if no whole reply came.
    [[nodiscard]] int status() const { return m_status; }
    /// How long the server has asked to be left alone.
    [[nodiscard]] std::optional<std::chrono::milliseconds> retryAfter() const { return m_retryAfter; }

private:
    int m_status;
    std::optional<std::chrono::milliseconds> m_retryAfter;
};

[[nodiscard]] bool isLoopback(const QUrl& url);
/// A URL that a key may be sent to: HTTPS, or plain HTTP on this machine.
[[nodiscard]] Result<QUrl> parseServiceUrl(std::string_view text);

/// Without "/v1" or a slash at its end.
[[nodiscard]] std::string baseUrlText(const QUrl& url);

/// Blocking requests, for use on one thread. It needs Qt's application object.
class HttpClient {
public:
    explicit HttpClient(HttpOptions options);

    /// The body of a 200. It tries again after a 429, a 5xx or a cut reply, and follows a redirect only
    /// within the same origin. `secret` is kept out of what it throws.
    [[nodiscard]] std::string get(QUrl url, const HttpHeaders& headers = {}, const std::string& secret = {});
    /// Returns after a 2xx. It tries again as `get` does, and follows no redirect. The URL is a secret: no
    /// part of it is in what this throws.
    void post(const QUrl& url, const HttpHeaders& headers, const std::string& body);

private:
    HttpOptions m_options;
    std::shared_ptr<QNetworkAccessManager> m_network;
};

} // namespace meterbook
