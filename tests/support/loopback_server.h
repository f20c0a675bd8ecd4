#pragma once

#include "tests/support/workspace.h"

#include <QSslServer>
#include <QUrlQuery>

#include <chrono>
#include <functional>

namespace meterbook::test {

struct SeenRequest {
    QString method;
    QString target;
    QString path;
    QUrlQuery query;
    QMap<QString, QString> headers; ///< By their names in lower case.
    std::chrono::steady_clock::time_point time;
    QByteArray body;

    [[nodiscard]] QString value(const QString& name) const {
        return query.queryItemValue(name, QUrl::FullyDecoded);
    }
};

struct ServedReply {
    enum class Delivery : std::uint8_t { Whole, Cut, Never };

    int status = 200;
    QString body;
    QString header; ///< One more, such as "Retry-After: 1".
    Delivery delivery = Delivery::Whole;
    QString streamEnd; ///< If it is set, the reply is a stream of events: the body, and then this.
};

/// An HTTP server on a free port of 127.0.0.1. It answers while the thread that made it runs an event loop.
class LoopbackServer {
public:
    /// With TLS, if the PEM files of a certificate and its key are given.
    explicit LoopbackServer(const std::string& certificate = {}, const std::string& privateKey = {});

    [[nodiscard]] std::string url() const;

    /// Ends the streams that are held, and holds no more.
    void releaseStreams();

    bool holdsStreams = false; ///< Each then stops before its end.
    std::function<ServedReply(const SeenRequest&)> answer;
    mutable std::vector<SeenRequest> requests;

private:
    void serve(QTcpSocket& socket);

    bool m_hasTls;
    std::unique_ptr<QTcpServer> m_server;
    std::vector<std::function<void()>> m_heldEnds;
};

/// A self-signed certificate for a name such as "IP:127.0.0.1", with its key in "key.pem".
std::string makeCertificate(const Workspace& space, const QString& name);

} // namespace meterbook::test
