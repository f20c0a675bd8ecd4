#pragma once

#include <QObject>

namespace meterbook::test {

class TeamWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void aMemberJoinsChoosesWhatToShareAndLeaves();
    static void theSwitchShowsTheTeamDownToOneRequest();
    static void theTeamsChartsStackAndOpenByASharedTag();
    static void reportsThatDisagreeAreWarnedOf();
    static void aQuestionOnMembersFilesIsAnsweredWithOneClick();
    static void anInvoiceIsIssuedOnlyAtTheAmountThatWasSeen();
    static void financeChangesTheTeamsBookAndNotItsOwn();
};

} // namespace meterbook::test
