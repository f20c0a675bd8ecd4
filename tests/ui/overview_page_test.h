#pragma once

#include <QObject>

namespace meterbook::test {

class OverviewPageTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theTilesAndTableShowTheBook();
    static void theBarsHoldEachMeasureAndEmptyDaysKeepTheirPlace();
    static void theBarsAreDrawnAtTheirHeightOnTheAxis();
    static void aBarOrARowOpensAndCanBecomeTheFilter();
    static void theMenusFilterAndAModelKeepsItsColour();
    static void theKeyboardReadsAndOpensABar();
    static void sortingKeepsTheTotalLastAndTheRowsTheirModels();
    static void whatIsMissingIsSaidAndMarkupStaysText();
    static void everyPageIsWholeInASmallWindowAndNamesItsControls();
    static void aMonthIsComparedWithAMonth();
    static void oldLogsOpenOnAllTime();
    static void modelsPastSevenAreOtherUntilAskedFor();
    static void axesHaveRoundTicks();
    static void spendLeadsAndPlansStandBesideIt();
    static void theFirstRunAsksOnceAboutPrices();
};

} // namespace meterbook::test
