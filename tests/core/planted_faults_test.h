#pragma once

#include <QObject>

namespace meterbook::test {

class PlantedFaultsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theLargestCauseIsTheLargestFault();
    static void aMonthWithNoFaultSeldomHasASignificantCause();
};

} // namespace meterbook::test
