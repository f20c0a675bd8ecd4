#pragma once

#include <QObject>

namespace meterbook::test {

class HoldsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theWorstCaseFollowsTheRequest_data();
    static void theWorstCaseFollowsTheRequest();
    static void aCallThatTheBalanceMayNotCoverIsRefused();
    static void whatHasNoPriceIsNotFreeForAPrepaidAccount();
    static void twoHundredStreamsNeverOverdrawAnAccount_data();
    static void twoHundredStreamsNeverOverdrawAnAccount();
    static void anUpstreamThatChoosesADearerTierOverdrawsNobody();
};

} // namespace meterbook::test
