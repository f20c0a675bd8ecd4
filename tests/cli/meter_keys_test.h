#pragma once

#include <QObject>

namespace meterbook::test {

class MeterKeysTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void onlyAKeyThatMayReportDoesSo();
    static void anUpgradeLetsTheKeysThatHaveReportedGoOn();
    static void theOperatorsLogWinsInAnyOrder_data();
    static void theOperatorsLogWinsInAnyOrder();
    static void anEventTakesNoRequestFromTheAccountThatHasIt();
    static void oneSendersClaimFreesNoOther();
    static void anEventTakesNothingFromWhatAnotherIsBilledBeyondTheLogs_data();
    static void anEventTakesNothingFromWhatAnotherIsBilledBeyondTheLogs();
    static void aCallComesOutOfWhatNobodyIsBilledFor();
    static void aKeysSessionLabelTakesNothingFromAnothersTotal();
    static void anEventLeavesWhatTheProviderChargedForOthers();
    static void aFollowerDropsAnEventThatALogHasTaken();
    static void anHonestEventCountsOnceAndKeepsItsStatedCost();
    static void oneAccountsTroubleKeepsBackNoOtherInvoice();
    static void aKeyLearnsNeitherCostsNorOthersVolume();
    static void theUpstreamsRateLimitsAreTheOperatorsToShow();
    static void aKeyExpiresAndKeepsToItsRateAndModels();
    static void aBudgetStopsAKeyOfAnyAccount_data();
    static void aBudgetStopsAKeyOfAnyAccount();
};

} // namespace meterbook::test
