#pragma once

#include <QObject>

namespace meterbook::test {

/// Agents' totals beside other members' calls.
class TeamTotalsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void aTotalAddsWhatAnothersLogLacksInEitherOrder();
    static void aTotalsOwnerNeedsNoFinance();
    static void aTotalTopsUpAnothersCall();
    static void runsInTwoBooksCountOnce();
    static void aSharedTotalOutlastsItsFirstOwner();
    static void aTotalHoldsAnothersEvent();
    static void aTeamsRuleKeepsATotalFromAnothersEvent();
    static void noMemberLowersAnothersTotal();
    static void namingASessionShowsNoKeys();
    static void aRecountMendsATotalBesideAnEvent();
};

} // namespace meterbook::test
