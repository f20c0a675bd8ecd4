#pragma once

#include <QObject>

namespace meterbook::test {

/// Keys' calls and events beside agents' and providers' totals.
class MeterTotalsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void anEventIsPricedAsItsSessionsTotalIs_data();
    static void anEventIsPricedAsItsSessionsTotalIs();
    static void eventsWithOneIdKeepToTheirOwnSessions();
    static void anEventsCacheWritesLastAsLongAsItsTotals();
    static void aRuleTakesATotalBackFromAnothersEvent();
    static void aTotalKeepsItsPayerOnceItsRuleIsGone();
};

} // namespace meterbook::test
