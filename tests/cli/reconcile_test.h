#pragma once

#include <QObject>

namespace meterbook::test {

class ReconcileTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void twoHundredBasisPointsMatchAndAnythingMoreDoesNot_data();
    static void twoHundredBasisPointsMatchAndAnythingMoreDoesNot();
    static void itIsUpstreamCostWithInternalAccountsAndWithoutSubscriptions();
    static void deepSeeksMonthIsChinas();
    static void aNoteHoldsUntilAFigureChangesAndThereIsOneRowAMonth();
};

} // namespace meterbook::test
