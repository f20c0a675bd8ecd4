#pragma once

#include <QObject>

namespace meterbook::test {

class EstimateTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void workedExamplesComeOutExactly_data();
    static void workedExamplesComeOutExactly();
    static void textIsAnEstimateOfTheInputOnly();
    static void aBodyGivesItsModelAndWorstCase();
    static void aUsersCardKeepsTheMakersRuleForCaching();
    static void peakHoursAreShownAndTheWorstCaseFallsInThem();
    static void aBodysSettingsBearOnItsPrice();
    static void theLimitIsSetAgainstTheTopOfTheRange();
    static void historyGivesPercentilesAndTheHitRate();
    static void otherModelsComeCheapestFirstWithTheirOwnCounts();
    static void cachingAdviceHasItsPremiumAndBreakEven();
    static void longPromptsAreWarnedOf();
    static void twoVersionsShowTheirSharedPrefixAndATimestampItsCost();
    static void inputThatIsNotTextIsRefusedAndNoneIsStored();
    static void wrongCallsAndUnknownModelsGiveNoFigure();
};

} // namespace meterbook::test
