#pragma once

#include <QObject>

namespace meterbook::test {

class BudgetsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aCheckExitsWithThreeOnceALimitIsPassed();
    static void aSteadyWeekIsForecastExactly();
    static void periodsAndUnitsCountWhatTheySay();
    static void theForecastBeatsTheMonthToDateAverage();
    static void aFilterThatMatchesNothingIsQuestioned();
    static void aBudgetCanFilterByATag();
};

} // namespace meterbook::test
