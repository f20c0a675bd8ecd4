#pragma once

#include <QObject>

namespace meterbook::test {

class AlertsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void eachThresholdIsSentOnceWithItsFigures();
    static void aThresholdThatWasReachedJustBeforeMidnightIsStillSent();
    static void aForecastOverTheLimitIsSentOnce();
    static void aNewTargetHearsOfNewRunawaysAlone();
    static void eachLoopIsToldOnceEvenInAFirstWeek();
    static void aLowBalanceAlertsAgainAfterATopUpHasRunOut();
    static void manyUnpricedModelsAreFoldedAndOldOnesLeftOut();
    static void itSyncsHourlyAndTellsOfEachSpellOfFailure();
    static void whatIsNotTakenIsTriedAgain_data();
    static void whatIsNotTakenIsTriedAgain();
    static void aLongRetryAfterHoldsAcrossRuns();
    static void aBrokenTargetHoldsUpNoOtherAndIsGivenUpAfterAWeek();
    static void sendersAtOnceSendItOnceAndAKilledOneLosesNothing();
    static void aCommandGetsLabelsAsTheyAreOnItsInput();
    static void aStoredUrlIsInNoFileOrOutput();
    static void eachChatGetsItsOwnFormWithLabelsAsText();
    static void aWebhookIsReachedThroughTheOutboundProxy();
};

} // namespace meterbook::test
