#pragma once

#include <QObject>

namespace meterbook::test {

class ImportTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aBrokenLineIsNamedAndTheRestIsRead();
    static void aLineStillBeingWrittenIsPickedUpNextTime();
    static void historyOutlivesRotatedAndDeletedLogs();
    static void onlyWatchedSourcesAreReadBeforeAReport();
    static void aFullerSightingUpdatesTheRequest();
    static void bareUsageTakesItsModelAndTimeFromFlags();
    static void anUndatedRequestKeepsItsFirstTimeUntilARealOneComes();
    static void recordsOwnLabelsWinOverFlags();
    static void foldersAreReadThroughHiddenPartsAndLinksOnce();
    static void aRecordLargerThanOneReadIsWhole();
    static void aBatchedReplyKeepsItsDiscountWhenSeenAgainUnwrapped();
    static void aMissingPathFailsBeforeAnythingIsRead();
    static void aFileThatChangesInAnyWayIsReadRightly();
    static void ofAFileThatGrewOnlyTheNewLinesAreRead();
    static void anEditInTheMiddleOfALogThatGrewCounts_data();
    static void anEditInTheMiddleOfALogThatGrewCounts();
    static void aLogKnownByItsEndsAloneIsReadAgainOnce();
    static void outcomesAddUpTheirDoubts();
    static void aWatchedFileThatIsRotatedKeepsItsLastLines();
};

} // namespace meterbook::test
