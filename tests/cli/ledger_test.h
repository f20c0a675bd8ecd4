#pragma once

#include <QObject>

namespace meterbook::test {

class LedgerTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aRequestIsDebitedOnceAndThenByTheDifference();
    static void aDebitFollowsItsRequestToAnEarlierMonth();
    static void aTopupKeepsToItsLimits();
    static void aReferenceIsPostedOnce();
    static void aRefundIsAtMostWhatIsLeftOfItsTopup();
    static void theSignupBonusComesOnceEvenAfterReopening();
    static void anAdjustmentNeedsAReason();
    static void theDatabaseRefusesToChangeTheLedgerOrAnInvoice();
};

} // namespace meterbook::test
