#pragma once

#include <QObject>

namespace meterbook::test {

class BillingSimulationTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void theBooksBalanceAfterEveryStep_data();
    static void theBooksBalanceAfterEveryStep();
};

} // namespace meterbook::test
