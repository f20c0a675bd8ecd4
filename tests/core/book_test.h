#pragma once

#include <QObject>

namespace meterbook::test {

class BookTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void onlyItsOwnerCanReadANewBook();
    static void otherFilesAreRefusedUntouched();
    static void theBookKeepsTheUsageAndTheCardAndNoText();
    static void keysAreTheSameInEveryRelease();
    static void totalsPassSixtyFourBits();
    static void aTransactionThatIsNotCommittedLeavesNothing();
    static void everyZoneGetsItsOwnDaysWhetherOrNotTheBookKeepsThem();
    static void aCancelledImportGoesOnNextTime();
    static void sessionsAreSummedRightlyInAnyRangeAndZone();
    static void anImportStopsIfItsSourceIsRemovedMeanwhile();
};

} // namespace meterbook::test
