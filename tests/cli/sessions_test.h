#pragma once

#include <QObject>

namespace meterbook::test {

class SessionsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aSessionCanBeRecognised();
    static void aRangeNarrowsTheCostAndNotTheStart();
    static void sortsSearchesAndLimits();
    static void plansAndGapsShow();
    static void aPauseCostsWhatRewritingTakesBeyondReading();
    static void aCacheWithFreeWritesIsMissedToo();
    static void aSwitchACompactionOrASubagentIsNoPause();
    static void unrelatedCallsAndSumsHaveNoMisses();
    static void eachShareAddsUpToTheSession();
    static void titlesStayTextAndStayAtHome();
    static void theDemoHasEveryKindOfEvent();
};

} // namespace meterbook::test
