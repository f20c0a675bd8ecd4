#pragma once

#include <QObject>

namespace meterbook::test {

class AgentWorkTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aProjectIsWhereItsSessionBegan();
    static void aRepositoryOnThisMachineOwnsItsSubfoldersAndWorktrees();
    static void claudesRequestsSayWhatTheyWereFor();
    static void codexsRequestsSayWhatTheyWereFor();
    static void costsByBranchAndByToolAddUpHoweverTheLogIsRead();
};

} // namespace meterbook::test
