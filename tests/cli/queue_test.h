#pragma once

#include <QObject>

namespace meterbook::test {

class QueueTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aRepliesEndWaitsUntilItsRecordIsDurable();
    static void callsWaitWhileTheBookIsLocked_data();
    static void callsWaitWhileTheBookIsLocked();
    static void afterTwelveRetriesACallIsADeadLetterThatCanBeReplayed();
    static void aDamagedCallKeepsNoOtherOut();
    static void aCallUnderWayAtAKillBecomesADeadLetter();
    static void stoppingLetsCallsEnd();
    static void everyCompletedCallOutlivesKillsAndLocksOnce();
};

} // namespace meterbook::test
