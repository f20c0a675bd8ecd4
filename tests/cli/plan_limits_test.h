#pragma once

#include <QObject>

namespace meterbook::test {

class PlanLimitsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void everyShapeOfCodexsIsRead_data();
    static void everyShapeOfCodexsIsRead();
    static void repeatsAreThinnedAndReplaysAreNoReadings();
    static void lateReadingsAndEarlyResets();
    static void aReachedLimitIsFullUntilItsReset_data();
    static void aReachedLimitIsFullUntilItsReset();
    static void aProjectionNeedsAPace();
    static void sessionsShareTheRisesThatTheyExplain();
    static void aPercentsWorthIsComparedByWeek();
    static void savingsOnAPlanAreInQuota();
    static void anAlertComesOnceForEachThresholdOfAWindow();
};

} // namespace meterbook::test
