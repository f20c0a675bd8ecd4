#pragma once

#include <QObject>

namespace meterbook::test {

class RollupsTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void everyGrainEqualsTheRowsAfterEveryChange();
};

} // namespace meterbook::test
