#pragma once

#include <QObject>

namespace meterbook::test {

class VersionsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void aSecondTableIsToldByItsRows_data();
    static void aSecondTableIsToldByItsRows();
    static void theLaterFileWinsInAnyOrderAndItsRemovalRestoresTheEarlier();
    static void anAnswerHoldsForLaterVersionsOfTheSameFiles();
    static void aRowWithAnIdIsCorrectedAndNoOtherTableDeletesIt();
    static void equalLinesAreOneRequestOnlyInCopies();
    static void aLogKeepsWhatIsTrimmedOffAndFollowsAnEdit();
    static void anUndatedRowWidensNoSpan_data();
    static void anUndatedRowWidensNoSpan();
    static void undatedSheetsOfTheSameSubjectsAreAskedAbout();
    static void linesAtTheSameTimesAreNoRotation_data();
    static void linesAtTheSameTimesAreNoRotation();
    static void aLogThatIsRotatedTwiceLosesNothing();
    static void eachRequestKnowsItsFileAndLine();
    static void aRateBelongsToItsMonth();
    static void aDamagedArchiveGivesNothing();
    static void aLongLabelIsRefused();
    static void aCopyOfAnEarlierVersionMayUndoItsCorrection();
    static void aCorrectionKeepsItsTablesAccount();
    static void noInvoiceIsIssuedWhileAQuestionIsOpen();
    static void tablesThatWereLabelledApartAddUp();
    static void aCellThatBrokeInACorrectionDeletesNothing();
    static void aLaterLineGivesTheLabelsThatTheFirstLacks();
    static void aTableThatHasGainedItsDatesIsAskedAbout();
    static void anUndatedMonthReplacesNoOtherUnasked();
    static void aRelaysCallsInOneSecondAreNoDispute();
    static void aCopyWithItsCountsClearedIsNoDispute();
    static void copiesOfALineThatDifferCountOnceAndAreDoubtful();
    static void aTableWithNewLabelsAndCostsIsKnownByItsCountsOrItsTimes();
};

} // namespace meterbook::test
