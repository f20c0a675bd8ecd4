#pragma once

#include <QObject>

namespace meterbook::test {

class TeamTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void nothingIsSharedBeforeAPush();
    static void aTeamsBookHasTheSameCauses();
    static void aRequestThatTwoMachinesSawCountsOnce();
    static void theTeamsReportsEqualTheBooksOwn();
    static void whatIsLeftOutNeverArrivesOrIsTakenBack();
    static void aFolderThatIsLeftOutStaysOutOfTheSourceAroundIt();
    static void joiningAgainKeepsWhatIsLeftOutAndTakesBackWhatIsGone();
    static void aCopyOfABookIsABookOfItsOwn();
    static void copiesOfABookThatLeftKeepEachOthersRequests();
    static void anExportOfOthersRequestsIsNotCountedAgain();
    static void changesInTheBookFollow();
    static void textAndMoneyStayExact();
    static void offlineShowsTheLastPullWithItsAge();
    static void aRestoredServerIsPushedToAgain();
    static void thePasswordGoesToTheSecretStoreAlone();
    static void anotherMachineMustProveItsName();
    static void theStoreHasAFormat();
    static void providersTotalsAreSetAgainstEveryonesRequests();
    static void membersBelongToTheTeamsBookAlone();
};

} // namespace meterbook::test
