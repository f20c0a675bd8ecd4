#pragma once

#include <QObject>

namespace meterbook::test {

class TeamAlertsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void aMemberHearsOfTheTeamsBudgetAndOfAnOutage();
};

} // namespace meterbook::test
