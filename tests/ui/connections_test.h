#pragma once

#include <QObject>

namespace meterbook::test {

class ConnectionsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aKeyIsAddedTestedAndRemovedOnTheSourcesPage();
    static void theWindowSyncsOnStartAndOnATimer();
    static void aProvidersBalanceShowsOnTheBillingPage();
    static void ratesComeFromAFeedOnRequest();
};

} // namespace meterbook::test
