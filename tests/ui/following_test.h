#pragma once

#include <QObject>

namespace meterbook::test {

/// From the first screen to the requests behind it, by any label or tag.
class FollowingTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theFirstScreenHasTodayThePaceProjectsAndABudgetInDanger();
    static void aSubscribersDayAndMonthAreAtApiPrices();
    static void aChartStacksByATagAndEachSegmentOpens();
    static void eachTileOpensToItsRequests();
    static void aTagsValuesAreSearchedChosenAndRemoved();
    static void theFilterTheStackAndTheColoursOutlastARestart();
    static void exploreGroupsAndSplitsByATag();
};

} // namespace meterbook::test
