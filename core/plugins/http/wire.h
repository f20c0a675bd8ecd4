#pragma once

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>

#include <array>
#include <chrono>
#include <optional>

namespace meterbook {

namespace asio = boost::asio;
using WireError = boost::system::error_code;
using WireClock = std::chrono::steady_clock;

/// Once raised, it ends every wait that watches it.
class Alarm {
public:
    Alarm();
    ~Alarm();
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;

    void raise();
    [[nodiscard]] bool isRaised() const { return m_isRaised; }
    /// Waits until the file is ready for these events of poll(), and otherwise says why not.
    [[nodiscard]] WireError await(int file, short events, WireClock::time_point deadline) const;

private:
    std::array<int, 2> m_pipe{};
    std::atomic<bool> m_isRaised = false;
};

// NOLINTBEGIN(readability-identifier-naming): Asio and Beast ask for these names.

/// A blocking socket with a deadline, which Asio's own lacks.
struct TimedSocket {
    using executor_type = asio::ip::tcp::socket::executor_type;
    using lowest_layer_type = asio::ip::tcp::socket::lowest_layer_type;

    executor_type get_executor() { return socket.get_executor(); }
    lowest_layer_type& lowest_layer() { return socket.lowest_layer(); }
    std::size_t read_some(asio::mutable_buffer into, WireError& error);
    std::size_t write_some(asio::const_buffer bytes, WireError& error);

    asio::ip::tcp::socket socket;
    const Alarm* alarm = nullptr;
    WireClock::time_point deadline;
};

/// One connection, with or without TLS.
class Wire {
public:
    Wire(asio::ip::tcp::socket socket, const Alarm& alarm);
    Wire(const Wire&) = delete;
    Wire& operator=(const Wire&) = delete;
    ~Wire() = default;

    void setDeadline(WireClock::time_point deadline) { m_plain.deadline = deadline; }
    void setAlarm(const Alarm& alarm) { m_plain.alarm = &alarm; }

    [[nodiscard]] WireError connect(const asio::ip::tcp::endpoint& endpoint);
    [[nodiscard]] WireError acceptTls(asio::ssl::context& tls);
    /// Verifies that the certificate is the host's.
    [[nodiscard]] WireError startTls(asio::ssl::context& tls, const std::string& host);

    /// Fills some of the first buffer.
    template <typename Buffers>
    std::size_t read_some(const Buffers& into, WireError& error) {
        return readSome(*asio::buffer_sequence_begin(into), error);
    }
    /// Beast checks that this is declared, and never calls it.
    template <typename Buffers>
    std::size_t read_some(const Buffers& into);
    /// `patience` starts again whenever the other side takes something.
    [[nodiscard]] WireError writeAll(std::string_view bytes, std::chrono::milliseconds patience);

    /// Whether the other side has neither closed it nor sent anything.
    [[nodiscard]] bool isQuiet();
    /// Drops what still comes for a moment, since closing on unread bytes could wipe out the reply.
    void linger();

private:
    std::size_t readSome(asio::mutable_buffer into, WireError& error);

    TimedSocket m_plain;
    std::optional<asio::ssl::stream<TimedSocket&>> m_tls;
};

// NOLINTEND(readability-identifier-naming)

} // namespace meterbook
