// Checking a book for alerts, and bringing them to their targets. It needs Qt's application object.
#pragma once

#include "core/alerts/targets.h"
#include "core/base/zone.h"

namespace meterbook {

struct Sending {
    AlertFile file;
    ConnectorContext context;
    Zone zone;
    Instant now;
    bool isDryRun = false; ///< Nothing is sent or remembered.
};

struct SendReport {
    struct Entry {
        std::string target;
        AlertDelivery delivery;
    };

    std::vector<Entry> entries; ///< All that was due, whether it was sent or still waits.
    std::vector<std::string> faults;
    bool needsPassphrase = false;

    SendReport& operator+=(const SendReport& other);
};

// An alert is stored before it is sent, and marked once it has been taken. Senders take turns, so only a
// crash between the two, or an answer that is lost, can repeat one.

/// To the targets of the book itself.
[[nodiscard]] SendReport sendOwnAlerts(const Sending& sending, Book& own);
/// To those of its team, which is pulled first. `openCopy` is called only if there are some.
[[nodiscard]] SendReport sendTeamAlerts(const Sending& sending, Book& own,
                                        const std::function<std::unique_ptr<Book>()>& openCopy);

/// Sends a trial message, and gives a sentence. Throws a Failure if it is not taken.
std::string testTarget(const Sending& sending, const std::string& name);

} // namespace meterbook
