#include "core/plugins/http/wire.h"

#include "core/base/error.h"

#include <fcntl.h>
#include <openssl/x509_vfy.h>
#include <poll.h>

namespace meterbook {

Alarm::Alarm() {
    if (pipe2(m_pipe.data(), O_CLOEXEC) != 0) {
        throw Failure("too many files are open.");
    }
}

Alarm::~Alarm() {
    for (const int end : m_pipe) {
        close(end);
    }
}

void Alarm::raise() {
    if (!m_isRaised.exchange(true)) {
        std::ignore = write(m_pipe[1], "!", 1);
    }
}

WireError Alarm::await(int file, short events, WireClock::time_point deadline) const {
    constexpr std::int64_t longestPollMillis = 60'000;
    for (;;) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - WireClock::now()).count();
        if (left <= 0) {
            return asio::error::timed_out;
        }
        std::array<pollfd, 2> watched{{{file, events, 0}, {m_pipe[0], POLLIN, 0}}};
        if (poll(watched.data(), watched.size(), static_cast<int>(std::min(left, longestPollMillis))) > 0) {
            return watched[1].revents != 0 ? asio::error::operation_aborted : WireError();
        }
    }
}

std::size_t TimedSocket::read_some(asio::mutable_buffer into, WireError& error) {
    // Waiting comes first, since there is seldom anything to read yet.
    std::size_t size = 0;
    do {
        error = alarm->await(socket.native_handle(), POLLIN, deadline);
        size = error ? 0 : socket.read_some(into, error);
    } while (error == asio::error::would_block);
    return size;
}

std::size_t TimedSocket::write_some(asio::const_buffer bytes, WireError& error) {
    std::size_t size = socket.write_some(bytes, error);
    while (error == asio::error::would_block) {
        error = alarm->await(socket.native_handle(), POLLOUT, deadline);
        size = error ? 0 : socket.write_some(bytes, error);
    }
    return size;
}

Wire::Wire(asio::ip::tcp::socket socket, const Alarm& alarm) : m_plain{std::move(socket), &alarm} {
    // A socket that the other side has reset refuses these, and fails at its first use.
    WireError ignored;
    std::ignore = m_plain.socket.non_blocking(true, ignored);
    std::ignore = m_plain.socket.set_option(asio::ip::tcp::no_delay(true), ignored);
}

WireError Wire::connect(const asio::ip::tcp::endpoint& endpoint) {
    const int file = m_plain.socket.native_handle();
    if (::connect(file, endpoint.data(), static_cast<socklen_t>(endpoint.size())) != 0 &&
        errno != EINPROGRESS) {
        return {errno, boost::system::system_category()};
    }
    if (const WireError error = m_plain.alarm->await(file, POLLOUT, m_plain.deadline)) {
        return error;
    }
    int outcome = 0;
    socklen_t size = sizeof outcome;
    getsockopt(file, SOL_SOCKET, SO_ERROR, &outcome, &size);
    return {outcome, boost::system::system_category()};
}

WireError Wire::acceptTls(asio::ssl::context& tls) {
    WireError error;
    return m_tls.emplace(m_plain, tls).handshake(asio::ssl::stream_base::server, error);
}

WireError Wire::startTls(asio::ssl::context& tls, const std::string& host) {
    SSL* const session = m_tls.emplace(m_plain, tls).native_handle();
    const bool isAddress = X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(session), host.c_str()) == 1;
    if (!isAddress &&
        (SSL_set1_host(session, host.c_str()) != 1 || SSL_set_tlsext_host_name(session, host.c_str()) != 1)) {
        return asio::error::invalid_argument;
    }
    WireError error;
    return m_tls->handshake(asio::ssl::stream_base::client, error);
}

std::size_t Wire::readSome(asio::mutable_buffer into, WireError& error) {
    const std::size_t size = m_tls ? m_tls->read_some(into, error) : m_plain.read_some(into, error);
    if (error == asio::ssl::error::stream_truncated) {
        error = asio::error::eof; // Many peers just close. HTTP's framing tells if that cut a message.
    }
    return size;
}

WireError Wire::writeAll(std::string_view bytes, std::chrono::milliseconds patience) {
    WireError error;
    while (!bytes.empty() && !error) {
        setDeadline(WireClock::now() + patience);
        const asio::const_buffer rest(bytes.data(), bytes.size());
        bytes.remove_prefix(m_tls ? m_tls->write_some(rest, error) : m_plain.write_some(rest, error));
    }
    return error;
}

bool Wire::isQuiet() {
    pollfd watched{m_plain.socket.native_handle(), POLLIN, 0};
    return poll(&watched, 1, 0) == 0;
}

void Wire::linger() {
    WireError error;
    std::ignore = m_plain.socket.shutdown(asio::socket_base::shutdown_send, error);
    setDeadline(WireClock::now() + std::chrono::seconds(2));
    for (std::array<char, 16'384> dropped{}; !error;) {
        m_plain.read_some(asio::buffer(dropped), error);
    }
}

} // namespace meterbook
