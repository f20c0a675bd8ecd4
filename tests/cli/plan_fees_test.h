#pragma once

#include <QObject>

namespace meterbook::test {

class PlanFeesTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aFeeIsSpendAndItsPlanCoversItsOwnDays();
    static void aLaterPlanEndsTheEarlier();
    static void mendingAPlanLosesAndInventsNoFee();
    static void aCycleIsJudgedOnlyOnWhatTheLogsShow();
    static void aPlanThatTheLogsNameIsOffered();
    static void aFeeIsForeseenAndIsNoTrend();
    static void aTeamHasItsSeatsFeesAndItsMembersCover();
};

} // namespace meterbook::test
