#include "core/alerts/unattended.h"

#include "core/connectors/rates_update.h"
#include "core/connectors/sync.h"

namespace meterbook {
namespace {

bool hasKeyHere(const ConnectorContext& context, const Connection& connection) try {
    return !loadKey(context, connection).empty();
} catch (const Failure&) {
    return false;
}

bool isSyncDue(const ConnectorContext& context, const Connection& connection, Instant now) {
    if (!connection.triedAt || connection.hasFailed) {
        return true;
    }
    // Cron may lack a key that the window has. That is a failure only once the window has stopped syncing.
    const auto age = now - *connection.triedAt;
    return age >= std::chrono::days(1) ||
           (age >= std::chrono::minutes(55) && hasKeyHere(context, connection));
}

} // namespace

std::vector<std::string> syncWhatIsDue(Book& book, const ConnectorContext& context, const Zone& zone,
                                       Instant now) {
    for (const Connection& connection : loadConnections(book)) {
        if (isSyncDue(context, connection, now)) {
            std::ignore = syncConnection(book, context, connection, {}, zone, now);
        }
    }
    try {
        updateRatesIfDue(book, context, now);
        return {};
    } catch (const Failure& failure) {
        return {"Today's prices could not be fetched. " + std::string(failure.what())};
    }
}

} // namespace meterbook
