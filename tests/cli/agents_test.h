#pragma once

#include <QObject>

namespace meterbook::test {

class AgentsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theDefaultBookFindsTheAgentsWithNothingToConfigure();
    static void aNamedBookHoldsOnlyWhatItIsGiven();
    static void theAgentsOwnVariablesMoveTheirFolders();
    static void aSubscriptionIsShownAtApiPricesAndNeverBilled();
    static void aRemovedAgentStaysRemoved();
    static void costShowsTheLatestSessionUnlessOneIsNamed();
    static void passingOverLongLinesHidesNoRequestAndNoCutReply();
};

} // namespace meterbook::test
