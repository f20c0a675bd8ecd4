#pragma once

#include <QObject>

namespace meterbook::test {

class TeamReportTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    static void itHasEveryMembersSpendAndSaysHowOldItIs();
};

} // namespace meterbook::test
