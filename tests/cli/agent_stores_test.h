#pragma once

#include <QObject>

namespace meterbook::test {

class AgentStoresTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void copilotsStoresCountEachCallOnceInAnyOrder();
    static void copilotsLogCountsOnceAsItGrows();
    static void aTraceTakesThePlaceOfAChatsTurn();
    static void openClawsDatabaseOverlapsItsFiles();
    static void antigravityIsDecodedAndLeftAsItWas();
    static void openCodesSubagentsJoinTheirFirstAncestor();
    static void onlyLogsAreFoundInEachSystemsPlaces();
    static void titlesAreNeverPrompts();
    static void agentsWithNoExactCountsSaySo();
};

} // namespace meterbook::test
