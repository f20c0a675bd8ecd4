#pragma once

#include <QObject>

namespace meterbook::test {

class RunawaysTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theGeneratorsLoopingAgentAloneIsFlagged_data();
    static void theGeneratorsLoopingAgentAloneIsFlagged();
    static void anHourAndADayAreMeasuredAgainstTheirOwnPast();
    static void aSessionIsMeasuredAgainstItsProjectsEarlierOnes();
    static void oneThatGoesOnStaysFlaggedAndAFilterSeesItsOwnPart();
};

} // namespace meterbook::test
