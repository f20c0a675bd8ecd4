#pragma once

#include <QObject>

namespace meterbook::test {

class MeterApiTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void eventsAreStoredOnce();
    static void oneBadEventRefusesItsBatch_data();
    static void oneBadEventRefusesItsBatch();
    static void anEventNeitherRepeatsNorCheapensAForwardedCall();
    static void filesOfEventsAreImported();
    static void aKeySeesItsOwnAccountAlone();
    static void aDesktopFollowsARemoteMeter();
    static void aFollowerKeepsMetersApart();
    static void aFollowerSeesWhatChangesAtTheMeter();
};

} // namespace meterbook::test
