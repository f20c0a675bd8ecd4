#pragma once

#include <QObject>

namespace meterbook::test {

class AccountsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void eachWayOfChargingGivesBilledUpstreamAndMargin();
    static void aBilledCardIgnoresPromotionsPeaksAndTiers();
    static void whatABilledCardLacksIsNeverFree();
    static void aNewAccountTakesItsUninvoicedLabels();
    static void aRuleReachesBackOnlyWhenAskedAndNeverIntoAnInvoice();
    static void aLabelWinsOverRulesAndAProjectOverASource();
    static void aCopyOfALogMovesNothingAndEitherOrderFindsTheSourcesRule();
    static void aChangeFirstReadsWhatIsNewInTheLogs();
    static void aReopenedAccountKeepsItsTerms();
    static void pricesGoByTheRequestsOwnTime();
    static void aSubscriptionIsNeverDebited();
    static void aLowBalanceWarnsOnlyWhenAskedTo();
    static void wrongCallsChangeNothing();
};

} // namespace meterbook::test
