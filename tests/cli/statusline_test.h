#pragma once

#include <QObject>

namespace meterbook::test {

class StatuslineTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void itReadsOneSessionIntoTheAgentsOwnSource();
    static void aTranscriptInNoSourceIsPricedAndNotStored();
    static void aWriterHoldsUpNothingAndLosesNoReading();
    static void aRedrawIsNoNewReading();
    static void badInputGivesAShortLine();
    static void installingKeepsTheOtherSettings();
    static void theCostLineCanBeOfOneSource();
};

} // namespace meterbook::test
