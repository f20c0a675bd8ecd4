#pragma once

#include <QObject>

namespace meterbook::test {

class VendorSdksTest : public QObject {
    Q_OBJECT
private Q_SLOTS:
    static void initTestCase();
    static void theyWorkThroughTheMeterUnchanged();
    static void theyAcceptTheServerThatTheConnectorsAreTestedOn();
};

} // namespace meterbook::test
