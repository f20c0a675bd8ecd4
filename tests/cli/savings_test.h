#pragma once

#include <QObject>

namespace meterbook::test {

class SavingsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theSameTokensArePricedOnTheNextCheaperModel();
    static void aRegionsSurchargeIsNoSaving();
    static void aFallenHitRateIsWorthTheTokensThatItLost();
    static void onlyWritesThatExpiredUnreadCount();
    static void anOutputCapCutsWhatLiesPastTheNinetyFifthPercentile();
    static void peakRequestsArePricedInTheCheapestHours();
};

} // namespace meterbook::test
