#pragma once

#include "core/base/error.h"
#include "core/base/instant.h"

#include <QTimeZone>

#include <vector>

namespace meterbook {

/// A time zone whose offsets are looked up once, so that it is cheap to ask for every request.
class Zone {
public:
    struct Span {
        Instant from;
        std::chrono::seconds offset;
    };

    /// UTC.
    Zone();

    /// An IANA name such as "Europe/Berlin", or a fixed offset such as "+05:30".
    [[nodiscard]] static Result<Zone> named(std::string_view name);
    [[nodiscard]] static Zone withOffset(std::chrono::minutes offset);
    [[nodiscard]] static Zone system();

    [[nodiscard]] const std::string& name() const { return m_name; }

    /// Changes when the zone's rules do, as after an update of the system's time zone data.
    [[nodiscard]] std::string fingerprint() const;

    [[nodiscard]] std::chrono::seconds offsetAt(Instant instant) const;
    /// Its offsets, in order, for all the years in which a request can be.
    [[nodiscard]] std::vector<Span> history() const;
    [[nodiscard]] QDate dateOf(Instant instant) const;
    [[nodiscard]] Instant startOfDay(QDate date) const;

    /// The instant that a written time means here. Its own offset, if it has one, wins.
    [[nodiscard]] Instant resolve(const WrittenTime& time) const;

    /// Reads a date, or a date and time, that a person typed.
    [[nodiscard]] Result<Instant> parseTime(std::string_view text) const;

    /// The local hour with its offset, such as "2026-10-25T02:00+01:00".
    [[nodiscard]] std::string hourLabel(Instant instant) const;

private:
    explicit Zone(const QTimeZone& zone);

    QTimeZone m_zone;
    std::string m_name;
    std::vector<Span> m_spans;
};

} // namespace meterbook
