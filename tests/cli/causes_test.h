#pragma once

#include <QObject>

namespace meterbook::test {

class CausesTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aPeriodIsComparedWithItsLike_data();
    static void aPeriodIsComparedWithItsLike();
    static void aLongerMonthIsNoCause();
    static void aLoopIsNotBlamedOnTheCache();
    static void aLoopNeedsNoSession();
    static void aWeeklyJobIsNoRunaway();
    static void anAgentsSessionsAreNoRunaways();
    static void aFaultIsTracedToItsTagAndHour();
    static void aReleaseIsMeasuredAgainstThoseBeforeIt();
    static void anOlderFaultCountsForWhatItAddsToTheChange();
    static void aFallIsACauseToo();
    static void aMoveToAnotherModelIsNotMoreRequests();
    static void aMoveToAnUnpricedModelIsNotFewerRequests();
    static void sumsHaveCausesToo();
    static void usersWhoComeAndGoAreNoCause();
    static void aCostWithNoTokensIsNoChangeOfPrice();
    static void eachOfTwoStepsHasItsOwnDay();
    static void eachStepHasTheFiguresOfItsOwnDays_data();
    static void eachStepHasTheFiguresOfItsOwnDays();
    static void aRecentStepDoesNotHideAnOlderOne();
    static void aDayThatHasOnlyBegunIsNoWholeDay();
    static void eachOfTwoMovesNamesItsOwnModels();
    static void unpricedRequestsAddNoDollars();
    static void aFaultBeginsOnADayWithRequests();
    static void aShortLogSavesNoDollarTwice();
    static void savingsAddUp();
};

} // namespace meterbook::test
